package sparse

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
)

// Permute returns the matrix whose k-th row and column are rows[k] and cols[k]. A nil cols leaves them be.
func (m *Matrix) Permute(rows, cols []int32) *Matrix {
	renumber := make([]int32, len(cols))
	for k, j := range cols {
		renumber[j] = int32(k)
	}
	start := make([]int32, m.Rows+1)
	for k, i := range rows {
		start[k+1] = start[k] + m.Start[i+1] - m.Start[i]
	}
	col, val := make([]int32, len(m.Val)), make([]float64, len(m.Val))
	cores.Ranges(m.Rows, func(from, to int) {
		for k := from; k < to; k++ { // with nothing else to do, many rows are on their way from memory at once
			js, vs := m.Row(int(rows[k]))
			copy(col[start[k]:], js)
			copy(val[start[k]:], vs)
		}
		if cols == nil {
			return
		}
		for at := start[from]; at < start[to]; at++ {
			col[at] = renumber[col[at]]
		}
		var room []entry
		for k := from; k < to; k++ {
			sortRow(col[start[k]:start[k+1]], val[start[k]:start[k+1]], &room)
		}
	})
	return NewCSR(m.Rows, m.Cols, start, col, val)
}

type entry struct {
	col int32
	val float64
}

// sortRow sorts entries whose columns all differ. In a short row it counts out
// their places, which takes no branch that could be guessed wrong.
func sortRow(js []int32, vs []float64, room *[]entry) {
	const short = 48
	*room = slices.Grow((*room)[:0], len(js))
	sorted := (*room)[:len(js)]
	if len(js) <= short {
		for k, j := range js {
			sorted[countBelow(js, j)] = entry{j, vs[k]}
		}
	} else {
		for k, j := range js {
			sorted[k] = entry{j, vs[k]}
		}
		slices.SortFunc(sorted, func(a, b entry) int { return int(a.col - b.col) })
	}
	for k, e := range sorted {
		js[k], vs[k] = e.col, e.val
	}
}

func countBelow(js []int32, j int32) (count int) {
	for _, other := range js {
		count += int(uint32(other-j) >> 31)
	}
	return count
}
