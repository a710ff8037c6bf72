// Package whole rounds a table to whole numbers and keeps its sums.
//
// Take the floor of every cell. Each line then needs a whole number of its cells rounded up, and the
// fractions show that a flow of that size exists. So a whole one does too (Bacharach, 1966).
package whole

import (
	"cmp"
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
	slices.SortStableFunc(n.cells, func(a, b cell) int { return cmp.Compare(b.fraction, a.fraction) })
	s := search{network: n, cellsOf: make([][]int32, len(n.need)), via: make([]int32, len(n.need))}
	for k, c := range n.cells {
		s.cellsOf[c.row] = append(s.cellsOf[c.row], int32(k))
		s.cellsOf[c.col] = append(s.cellsOf[c.col], int32(k))
		if n.need[c.row] > 0 && n.need[c.col] > 0 {
			n.cells[k].up = true
			n.need[c.row]--
			n.need[c.col]--
		}
	}
	for _, cells := range s.cellsOf[n.rows:] { // a column gives up its smallest fraction first
		slices.Reverse(cells)
	}
	for row := range int32(n.rows) {
		for n.need[row] > 0 {
			if !s.augment(row) {
				return false
			}
		}
	}
	return true
}

// search finds paths that go from a row by a cell that is down, and from a column by one that is up.
type search struct {
	*network
	cellsOf [][]int32
	via     []int32 // by line: 1 + the cell that led to it, or 0
	reached []int32
}

// augment flips the cells of a shortest path from a row to a column that is short.
func (s *search) augment(start int32) bool {
	for _, line := range s.reached {
		s.via[line] = 0
	}
	s.reached = append(s.reached[:0], start)
	for at := 0; at < len(s.reached); at++ {
		line := s.reached[at]
		fromRow := int(line) < s.rows
		for _, k := range s.cellsOf[line] {
			c := s.cells[k]
			next := c.row + c.col - line
			if c.up == fromRow || s.via[next] != 0 || next == start {
				continue
			}
			s.via[next] = 1 + k
			s.reached = append(s.reached, next)
			if fromRow && s.need[next] > 0 {
				s.flip(start, next)
				return true
			}
		}
	}
	return false
}

func (s *search) flip(start, end int32) {
	s.need[start]--
	s.need[end]--
	for line := end; line != start; {
		c := &s.cells[s.via[line]-1]
		c.up = !c.up
		line = c.row + c.col - line
	}
}
