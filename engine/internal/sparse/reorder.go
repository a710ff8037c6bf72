package sparse

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
)

// Many large matrices are meshes whose lines are numbered in no useful order. Each entry
// then costs a trip to memory, until neighbours are given neighbouring numbers.

// minReorder is the columns below which a vector stays in cache anyway.
const minReorder = 1 << 15

// LocalOrder returns the rows and the columns in a better order, or nil for a side that
// is best left. It knows two cases, and gives up early on any other.
func (m *Matrix) LocalOrder() (rows, cols []int32) {
	far := int32(m.Cols / 32)
	middle := func(i int) int32 {
		if js, _ := m.Row(i); len(js) > 0 {
			return js[len(js)/2]
		}
		return 0
	}
	switch {
	case m.Cols < minReorder || m.Rows < minReorder || m.dense:
	case m.mostRows(func(i int, _ []int32) bool { return max(middle(i)-middle(i-1), middle(i-1)-middle(i)) < far }):
	case m.mostRows(func(_ int, js []int32) bool { return js[len(js)-1]-js[0] < far }): // only the rows are astray
		if m.Symmetry().Holds { // which is worth more
			break
		}
		return Bucket(m.Cols, m.Rows, middle).items, nil
	case m.Rows == m.Cols && m.mostRows(func(i int, js []int32) bool { return slices.Contains(js, int32(i)) }):
		// Row i leads to the rows of its columns. A wide front would bring nothing together.
		order, _ := BreadthFirst(m.Rows, m.Rows/12, func(i int32, _ []int32) []int32 {
			js, _ := m.Row(int(i))
			return js
		})
		return order, order
	}
	return nil, nil
}

// mostRows tries a sample of the rows that have entries, but never the first.
func (m *Matrix) mostRows(holds func(i int, js []int32) bool) bool {
	balance := 0
	for i := 1; i < m.Rows; i += m.Rows/101 + 1 {
		if js, _ := m.Row(i); len(js) > 0 && holds(i, js) {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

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
