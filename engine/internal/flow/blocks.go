package flow

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Blocks numbers the diagonal blocks so that every entry (i, j) has
// row[i] ≤ col[j]. The flow must have no violations.
//
// A row leads to each of its columns, and a column back to the rows that send
// it flow; the blocks are that graph's strong components. Flow as small as
// rounding noise is ignored at first, and counted only where a block's own
// targets do not balance without it.
func (f *Flow) Blocks() (count int, row, col []int32) {
	d := int32(f.a.Rows)
	noise := Tolerance * Total(f.target[:d])
	var returns []link
	for i := range d {
		js, _ := f.a.Row(int(i))
		for k, along := range f.along[f.a.Start[i]:f.a.Start[i+1]] {
			if along > noise {
				returns = append(returns, link{i, js[k]})
			}
		}
	}
	for {
		start, rows := byColumn(returns, f.a.Cols)
		count, block := Components(len(f.target), func(v int32) ([]int32, int32) {
			if v < d {
				js, _ := f.a.Row(int(v))
				return js, d
			}
			return rows[start[v-d]:start[v-d+1]], 0
		})
		ties := f.tieUnbalanced(count, block)
		if len(ties) == 0 {
			return count, block[:d:d], block[d:]
		}
		returns = append(returns, ties...)
	}
}

type link struct{ row, col int32 }

func byColumn(links []link, cols int) (start, rows []int32) {
	start = make([]int32, cols+2)
	rows = make([]int32, len(links))
	for _, l := range links {
		start[l.col+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	for _, l := range links {
		rows[start[l.col+1]] = l.row
		start[l.col+1]++
	}
	return start, rows
}

// tieUnbalanced returns, for each block whose targets do not balance, the
// entry across its border that carries the most flow.
func (f *Flow) tieUnbalanced(count int, block []int32) (ties []link) {
	d := f.a.Rows
	supply, demand := make([]sum, count), make([]sum, count)
	for v, b := range block {
		if v < d {
			supply[b].add(f.target[v])
		} else {
			demand[b].add(f.target[v])
		}
	}
	most := slices.Repeat([]float64{math.Inf(1)}, count)
	unbalanced := false
	for b := range count {
		if s, t := supply[b].value(), demand[b].value(); math.Abs(s-t) > Tolerance*max(s, t) {
			most[b] = -1
			unbalanced = true
		}
	}
	if !unbalanced {
		return nil
	}
	best := slices.Repeat([]link{{row: -1}}, count)
	for i := range d {
		js, _ := f.a.Row(i)
		for k, j := range js {
			from, to := block[i], block[d+int(j)]
			along := f.along[int(f.a.Start[i])+k]
			for _, b := range [2]int32{from, to} {
				if from != to && along > most[b] {
					most[b] = along
					best[b] = link{int32(i), j}
				}
			}
		}
	}
	return slices.DeleteFunc(best, func(l link) bool { return l.row < 0 })
}

// DiagonalBlocks is Blocks for the usual square case in which the diagonal
// alone can carry the targets, so that no flow need be found. It reports false
// in any other case.
func DiagonalBlocks(a *sparse.Matrix, r, c []float64) (count int, block []int32, ok bool) {
	if !slices.Equal(r, c) {
		return 0, nil, false
	}
	arcs := func(i int32) ([]int32, int32) {
		js, _ := a.Row(int(i))
		return js, 0
	}
	for i := range int32(a.Rows) {
		js, _ := arcs(i)
		if _, found := slices.BinarySearch(js, i); !found {
			return 0, nil, false
		}
	}
	count, block = Components(a.Rows, arcs)
	return count, block, true
}
