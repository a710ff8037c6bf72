package sparse

import "slices"

// Many large matrices are meshes whose lines are numbered in no useful order. Each entry
// then costs a trip to memory, until neighbours are given neighbouring numbers.

const (
	minReorder = 1 << 15 // columns; below this, a vector stays in cache anyway
	wideFront  = 12      // a search whose front holds this part of all lines brings nothing together
)

// LocalOrder returns the rows and the columns in a better order, or nil for a side that
// is best left. It gives up early on a matrix that no order would help.
func (m *Matrix) LocalOrder() (rows, cols []int32) {
	far := int32(m.Cols / 32)
	middle := func(i int) int32 {
		if js, _ := m.Row(i); len(js) > 0 {
			return js[len(js)/2]
		}
		return 0
	}
	inOrder := func(i int, _ []int32) bool {
		const back = 200 // rows; a nearer one may have the same columns, however scattered
		step := middle(i) - middle(max(i-back, 0))
		return max(step, -step) < far
	}
	switch {
	case m.Cols < minReorder || m.Rows < minReorder || m.dense:
	case m.mostRows(inOrder):
	case m.mostRows(func(_ int, js []int32) bool { return js[len(js)-1]-js[0] < far }): // only the rows are astray
		if m.Symmetry().Holds { // which is worth more
			break
		}
		return Bucket(m.Cols, m.Rows, middle).items, nil
	case m.Rows == m.Cols && m.mostRows(func(i int, js []int32) bool { return slices.Contains(js, int32(i)) }):
		return m.orderAlike()
	case !m.looksLikeMesh(): // which spares a random pattern the search
	case m.SymmetricPattern():
		return m.orderAlike()
	default:
		return m.orderApart()
	}
	return nil, nil
}

// mostRows tries a sample of the rows that have entries.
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

// looksLikeMesh tries the first few rows. In a mesh, two rows that share a column often share another,
// and in a random pattern hardly ever. A chain or a honeycomb has no such pair, but has short rows.
func (m *Matrix) looksLikeMesh() bool {
	const shortRow, rowsTried, enoughMet, often = 3.5, 8000, 512, 1.0 / 8
	if float64(len(m.Val)) < shortRow*float64(m.Rows) {
		return true
	}
	latest := make([]uint16, m.Cols) // by column: the last row that had it, counted from 1
	met, metAgain := 0, 0
	for i := uint16(1); i < rowsTried && met < enoughMet; i++ {
		js, _ := m.Row(int(i - 1))
		var other uint16
		for _, j := range js {
			switch latest[j] {
			case 0:
			case other:
				metAgain++
			default:
				other = latest[j]
				met++
			}
			latest[j] = i
		}
	}
	return float64(metAgain) > often*float64(met)
}

// orderAlike is for a matrix whose row i belongs with column i, and so leads to the rows of its columns.
func (m *Matrix) orderAlike() (rows, cols []int32) {
	order, _ := BreadthFirst(m.Rows, m.Rows/wideFront, func(i int32, _ []int32) []int32 {
		js, _ := m.Row(int(i))
		return js
	})
	return order, order
}

// orderApart searches the graph in which column j is vertex j, and the rows follow.
func (m *Matrix) orderApart() (rows, cols []int32) {
	first, vertices := int32(m.Cols), m.Cols+m.Rows
	byColumn := m.rowsByColumn(first)
	order, _ := BreadthFirst(vertices, vertices/wideFront, func(v int32, _ []int32) []int32 {
		if v < first {
			return byColumn.Of(int(v))
		}
		js, _ := m.Row(int(v - first))
		return js
	})
	if order == nil {
		return nil, nil
	}
	rows, cols = make([]int32, 0, m.Rows), make([]int32, 0, m.Cols)
	for _, v := range order {
		if v < first {
			cols = append(cols, v)
		} else {
			rows = append(rows, v-first)
		}
	}
	return rows, cols
}

// rowsByColumn numbers the rows from first.
func (m *Matrix) rowsByColumn(first int32) Buckets {
	row := int32(0)
	columnOf := func(entry int) int32 { return m.col[entry] }
	rowOf := func(entry int) int32 {
		for int(m.Start[row+1]) <= entry {
			row++
		}
		return first + row
	}
	return BucketAs(m.Cols, len(m.col), columnOf, rowOf)
}
