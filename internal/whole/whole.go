// Package whole rounds a table to whole numbers and keeps its sums.
//
// Take the floor of every cell. Each line then needs a whole number of its cells rounded up, and the
// fractions show that a flow of that size exists. So a whole one does too (Bacharach, 1966).
package whole

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/formats/table"
)

// near is how close to a whole number a value must be to count as one. A solver's result has such errors.
const near = 1e-6

// Round makes each of t's cells its floor or its ceiling, and each line's sum the floor or the
// ceiling of the sum given. If the cells' own sums are too far from those, it reports false and changes nothing.
func Round(t *table.Table, rowSums, colSums []float64) bool {
	for _, snap := range []float64{near, 0} {
		n := newNetwork(t, rowSums, colSums, snap)
		if !n.match() {
			continue
		}
		for k, v := range t.Real {
			t.Real[k], _ = split(v, snap)
		}
		for _, c := range n.cells {
			if c.up && c.position >= 0 {
				t.Real[c.position]++
			}
		}
		return true
	}
	return false
}

func split(v, snap float64) (floor, fraction float64) {
	if math.Abs(v-math.Round(v)) <= snap {
		return math.Round(v) + 0, 0 // adding 0 turns -0 into 0
	}
	return math.Floor(v), v - math.Floor(v)
}

// cell is one that could go either way. It joins two lines.
type cell struct {
	row, col int32
	position int32 // in the table, or -1 for a cell in a spare line
	fraction float32
	up       bool
}

// network numbers the rows, a spare row, the columns and a spare column in that order.
// The spare lines take what a sum lacks of its ceiling, which makes every sum whole.
type network struct {
	rows  int // with the spare one
	cells []cell
	need  []int // by line: how many more of its cells must go up
}

func newNetwork(t *table.Table, rowSums, colSums []float64, snap float64) *network {
	n := &network{rows: t.Rows + 1, need: make([]int, t.Rows+t.Cols+2)}
	n.cells = make([]cell, 0, len(t.Real)+len(n.need))
	spareRow, spareCol := t.Rows, len(n.need)-1
	add := func(row, col, position int, value, snap float64) {
		floor, fraction := split(value, snap)
		n.need[row] -= int(floor)
		n.need[col] -= int(floor)
		if fraction > 0 {
			n.cells = append(n.cells, cell{int32(row), int32(col), int32(position), float32(fraction), false})
		}
	}
	// raise asks a line for the ceiling of its sum, and returns what that adds.
	raise := func(line int, sum float64) (lack float64) {
		floor, fraction := split(sum, near+1e-14*math.Abs(sum))
		n.need[line] += int(floor + math.Ceil(fraction))
		return math.Ceil(fraction) - fraction
	}
	lack := 0.0
	for i, sum := range rowSums {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			add(i, n.rows+t.Column(k), k, t.Real[k], snap)
		}
		spare := raise(i, sum)
		add(i, spareCol, -1, spare, 0)
		lack += spare
	}
	for j, sum := range colSums {
		add(spareRow, n.rows+j, -1, raise(n.rows+j, sum), 0)
	}
	add(spareRow, spareCol, -1, raise(spareCol, lack), 0)
	for line, need := range n.need { // the spare row makes the two totals agree
		if line >= n.rows {
			n.need[spareRow] += need
		} else if line != spareRow {
			n.need[spareRow] -= need
		}
	}
	return n
}

// match rounds up the largest fractions first, and then mends the lines that are left short.
func (n *network) match() bool {
	if slices.Min(n.need) < 0 {
		return false
	}
	const grades = 256
	byGrade := group(grades, func(add func(grade, item int32)) {
		for k, c := range n.cells {
			add(int32((1-c.fraction)*(grades-1)), int32(k))
		}
	})
	for _, k := range byGrade.items {
		if c := &n.cells[k]; n.need[c.row] > 0 && n.need[c.col] > 0 {
			c.up = true
			n.need[c.row]--
			n.need[c.col]--
		}
	}
	s := search{network: n}
	s.cellsOf = group(len(n.need), func(add func(line, item int32)) {
		// A row takes its largest fraction first, and a column gives up its smallest.
		for at, k := range byGrade.items {
			last := byGrade.items[len(byGrade.items)-1-at]
			add(n.cells[k].row, k)
			add(n.cells[last].col, last)
		}
	})
	for slices.Max(n.need) > 0 {
		if !s.augment() {
			return false
		}
	}
	return true
}
