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
		byColumn := sparse.BucketAs(f.a.Cols, len(returns),
			func(k int) int32 { return returns[k].col },
			func(k int) int32 { return returns[k].row },
		)
		count, block := Components(len(f.target), func(v int32) ([]int32, int32) {
			if v < d {
				js, _ := f.a.Row(int(v))
				return js, d
			}
			return byColumn.Of(int(v - d)), 0
		})
		ties := f.tieUnbalanced(count, block)
		if len(ties) == 0 {
			return count, block[:d:d], block[d:]
		}
		returns = append(returns, ties...)
	}
}

type link struct{ row, col int32 }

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
