// Package sparse holds a matrix in dense or compressed-row storage, and the
// product kernels that every solver spends its time in.
package sparse

import (
	"slices"
)

// Matrix is immutable once built, so goroutines may share it.
type Matrix struct {
	Rows, Cols int
	Start      []int32 // row i is Val[Start[i]:Start[i+1]]
	Val        []float64
	Width      int // the most that a row's last column is beyond its first

	// col has one index per value. A dense matrix stores 0…Cols-1 just once.
	col    []int32
	dense  bool
	banded bool // most entries are in rows of adjacent columns
	parts  []part
	tiles  func() *tiles // nil unless products go by them
}

// NewDense wraps values stored row by row.
func NewDense(rows, cols int, val []float64) *Matrix {
	m := &Matrix{Rows: rows, Cols: cols, Val: val, Width: cols - 1, dense: true}
	m.Start = make([]int32, rows+1)
	m.col = make([]int32, cols)
	for i := range m.Start {
		m.Start[i] = int32(i * cols)
	}
	for j := range m.col {
		m.col[j] = int32(j)
	}
	m.parts = partition(m)
	return m
}

// NewCSR wraps compressed rows whose columns ascend and are in range.
func NewCSR(rows, cols int, start, col []int32, val []float64) *Matrix {
	if len(val) == rows*cols {
		return NewDense(rows, cols, val)
	}
	m := &Matrix{Rows: rows, Cols: cols, Start: start, Val: val, col: col}
	adjacent := 0
	for i := range rows {
		js, _ := m.Row(i)
		if _, ok := run(js); ok {
			adjacent += len(js)
		}
		if len(js) > 0 {
			m.Width = max(m.Width, int(js[len(js)-1]-js[0]))
		}
	}
	m.banded = 2*adjacent > len(val)
	m.parts = partition(m)
	m.tiles = lazyTiles(m)
	return m
}

// Dense reports whether every entry is stored.
func (m *Matrix) Dense() bool { return m.dense }

// Vectorised reports whether most entries lie side by side, where a product is quickest.
func (m *Matrix) Vectorised() bool { return m.dense || m.banded }

// Columns returns the column of each value, unless the matrix is dense.
func (m *Matrix) Columns() []int32 { return m.col }

// Row returns the columns and values of row i.
func (m *Matrix) Row(i int) ([]int32, []float64) {
	from, to := m.Start[i], m.Start[i+1]
	if m.dense {
		return m.col, m.Val[from:to]
	}
	return m.col[from:to], m.Val[from:to]
}

// With returns the same pattern holding other values.
func (m *Matrix) With(val []float64) *Matrix {
	other := *m
	other.Val = val
	other.tiles = lazyTiles(&other)
	return &other
}

// SharesPattern reports whether one of the two came from the other by With.
func (m *Matrix) SharesPattern(other *Matrix) bool { return &m.Start[0] == &other.Start[0] }

// Pattern returns ones on the same pattern, for a few products only.
func (m *Matrix) Pattern() *Matrix {
	other := *m
	other.Val = slices.Repeat([]float64{1}, len(m.Val))
	other.tiles = nil
	return &other
}

// Select returns the entries that keep accepts, among the given rows and
// columns, which are renumbered in order. A nil list means all of them.
func (m *Matrix) Select(rows, cols []int32, keep func(i, j int32, v float64) bool) *Matrix {
	if rows == nil {
		rows = Identity(m.Rows)
	}
	if cols == nil {
		cols = Identity(m.Cols)
	}
	renumber := slices.Repeat([]int32{-1}, m.Cols)
	for k, j := range cols {
		renumber[j] = int32(k)
	}
	// Counting first keeps a mostly empty table from being held twice.
	start := make([]int32, len(rows)+1)
	for k, i := range rows {
		start[k+1] = start[k]
		js, vs := m.Row(int(i))
		for p, j := range js {
			if renumber[j] >= 0 && keep(i, j, vs[p]) {
				start[k+1]++
			}
		}
	}
	col := make([]int32, 0, start[len(rows)])
	val := make([]float64, 0, start[len(rows)])
	for _, i := range rows {
		js, vs := m.Row(int(i))
		for p, j := range js {
			if renumber[j] >= 0 && keep(i, j, vs[p]) {
				col = append(col, renumber[j])
				val = append(val, vs[p])
			}
		}
	}
	return NewCSR(len(rows), len(cols), start, col, val)
}

// Identity returns 0, 1, …, n-1.
func Identity(n int) []int32 {
	index := make([]int32, n)
	for i := range index {
		index[i] = int32(i)
	}
	return index
}
