package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
	"github.com/matscale/matscale/internal/safelog"
)

// Entries describes a matrix, dense or in compressed rows.
type Entries struct {
	Rows, Cols int

	// Row i holds Values[RowStart[i]:RowStart[i+1]] in the columns that Col
	// gives, ascending. With both nil, Values holds every entry, row by row.
	RowStart, Col []int32
	Values        []float64

	// Log says that Values are logarithms, with -Inf for zero. Such entries
	// may lie far outside the range of a float64.
	Log bool
}

// Matrix is an immutable non-negative matrix. Zeros are no part of its pattern.
type Matrix struct {
	stored *sparse.Matrix
	logs   bool
}

// maxLog keeps sums of logarithms, and their products with targets, finite.
const maxLog = 1e15

// NewMatrix checks e and builds its matrix. It may keep e's slices, which must
// not change afterwards.
func NewMatrix(e Entries) (*Matrix, error) {
	stored, err := e.storage()
	if err != nil {
		return nil, err
	}
	zero := 0.0
	lowest, highest := 0.0, math.MaxFloat64
	if e.Log {
		zero = math.Inf(-1)
		lowest, highest = -maxLog, maxLog
	}
	zeros := false
	for k, v := range e.Values {
		if v == zero {
			zeros = true
		} else if !(v >= lowest && v <= highest) {
			next, _ := slices.BinarySearch(stored.Start, int32(k+1))
			i := next - 1
			js, _ := stored.Row(i)
			j := js[k-int(stored.Start[i])]
			return nil, fmt.Errorf("entry (%d, %d) is %g, outside %g to %g", i, j, v, lowest, highest)
		}
	}
	if zeros {
		stored = stored.Select(nil, nil, func(_, _ int32, v float64) bool { return v != zero })
	}
	return &Matrix{stored, e.Log}, nil
}

func checkSize(rows, cols int, entries int64) error {
	const most = math.MaxInt32 / 2
	switch {
	case rows < 1 || cols < 1:
		return fmt.Errorf("a matrix needs at least one row and one column, not %d×%d", rows, cols)
	case rows > most || cols > most || entries > most:
		return fmt.Errorf("a matrix may have at most %d rows, columns and entries", most)
	}
	return nil
}

func (e Entries) storage() (*sparse.Matrix, error) {
	if err := checkSize(e.Rows, e.Cols, int64(len(e.Values))); err != nil {
		return nil, err
	}
	switch {
	case e.RowStart == nil && len(e.Values) != e.Rows*e.Cols:
		return nil, fmt.Errorf("a dense %d×%d matrix needs %d values, not %d",
			e.Rows, e.Cols, e.Rows*e.Cols, len(e.Values))
	case e.RowStart == nil:
		return sparse.NewDense(e.Rows, e.Cols, e.Values), nil
	case len(e.RowStart) != e.Rows+1 || e.RowStart[0] != 0 || !slices.IsSorted(e.RowStart) ||
		int(e.RowStart[e.Rows]) != len(e.Values) || len(e.Col) != len(e.Values):
		return nil, errors.New("RowStart must rise from 0 to the length of Col and Values, with one step per row")
	}
	for i := range e.Rows {
		previous := int32(-1)
		for _, j := range e.Col[e.RowStart[i]:e.RowStart[i+1]] {
			if j <= previous || int(j) >= e.Cols {
				return nil, fmt.Errorf("row %d: column %d is out of order or out of range", i, j)
			}
			previous = j
		}
	}
	return sparse.NewCSR(e.Rows, e.Cols, e.RowStart, e.Col, e.Values), nil
}

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.stored.Rows, m.stored.Cols }

// Nonzeros returns the number of entries in the pattern.
func (m *Matrix) Nonzeros() int { return len(m.stored.Val) }

// Entries returns the pattern and its values. The slices are the matrix's own,
// and must not be changed.
func (m *Matrix) Entries() Entries {
	e := Entries{Rows: m.stored.Rows, Cols: m.stored.Cols, Values: m.stored.Val, Log: m.logs}
	if !m.stored.Dense() {
		e.RowStart, e.Col = m.stored.Start, m.stored.Columns()
	}
	return e
}

// log returns the logarithm of a stored value.
func (m *Matrix) log(v float64) float64 {
	if m.logs {
		return v
	}
	return safelog.Of(v)
}

// putLogs writes the logarithms of some rows' entries to their places in dst, and returns that part.
func (m *Matrix) putLogs(dst []float64, from, to int) []float64 {
	first, end := m.stored.Start[from], m.stored.Start[to]
	part := dst[first:end]
	copy(part, m.stored.Val[first:end])
	if !m.logs {
		vector.Log(part)
	}
	return part
}

// scale returns the entries Aᵢⱼ·exp(logRows[i] + logCols[j]). Each takes one
// exponential, so that no factor need fit a float64.
func (m *Matrix) scale(logRows, logCols []float64) *sparse.Matrix {
	scaled := m.stored.With(make([]float64, m.Nonzeros()))
	scaled.RowRanges(func(from, to int) {
		all := m.putLogs(scaled.Val, from, to)
		for i := from; i < to; i++ {
			js, row := scaled.Row(i)
			for k, j := range js {
				row[k] += logRows[i] + logCols[j]
			}
		}
		vector.Exp(all)
	})
	return scaled
}

// filter returns the entries that keep accepts among the given rows and columns.
func (m *Matrix) filter(rows, cols []int32, keep func(i, j int32) bool) *Matrix {
	return &Matrix{m.stored.Select(rows, cols, func(i, j int32, _ float64) bool { return keep(i, j) }), m.logs}
}
