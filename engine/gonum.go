package engine

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// FromMat copies a gonum matrix, whose entries must be finite and not
// negative. A banded matrix, or one with a DoNonZero method, is never
// written out in full.
func FromMat(m mat.Matrix) (*Matrix, error) {
	// A transpose hides the structure of what it wraps.
	inner, transposed := untranspose(m)
	if isNil(inner) {
		return nil, errors.New("the matrix is nil")
	}
	rows, cols := m.Dims()
	if err := checkSize(rows, cols, 0); err != nil {
		return nil, err
	}
	visit := nonzeros(inner)
	if visit == nil {
		return fromDense(m)
	}
	var cells []cell
	visit(func(i, j int, value float64) {
		if transposed {
			i, j = j, i
		}
		cells = append(cells, cell{i, j, value})
	})
	return fromCells(rows, cols, cells)
}

func isNil(m mat.Matrix) bool {
	v := reflect.ValueOf(m)
	return m == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

func untranspose(m mat.Matrix) (inner mat.Matrix, transposed bool) {
	for {
		t, ok := m.(mat.Untransposer)
		if !ok || isNil(m) {
			return m, transposed
		}
		m = t.Untranspose()
		transposed = !transposed
	}
}

// nonzeros returns a function that visits every entry of m that may not be 0,
// or nil if any may.
func nonzeros(m mat.Matrix) func(func(i, j int, value float64)) {
	switch m := m.(type) {
	case mat.NonZeroDoer:
		return m.DoNonZero
	case mat.Banded:
		return func(visit func(i, j int, value float64)) {
			rows, cols := m.Dims()
			below, above := m.Bandwidth()
			for i := range rows {
				for j := max(i-below, 0); j < min(i+above+1, cols); j++ {
					visit(i, j, m.At(i, j))
				}
			}
		}
	}
	return nil
}

func fromDense(m mat.Matrix) (*Matrix, error) {
	rows, cols := m.Dims()
	if err := checkSize(rows, cols, int64(rows)*int64(cols)); err != nil {
		return nil, err
	}
	values := make([]float64, rows*cols)
	for i := range rows {
		mat.Row(values[i*cols:(i+1)*cols], i, m)
	}
	return NewMatrix(Entries{Rows: rows, Cols: cols, Values: values})
}

type cell struct {
	row, col int
	value    float64
}

// fromCells takes cells in any order. Those at one place add up, as they do
// in a matrix of coordinates.
func fromCells(rows, cols int, cells []cell) (*Matrix, error) {
	slices.SortStableFunc(cells, func(a, b cell) int {
		return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.col, b.col))
	})
	e := Entries{Rows: rows, Cols: cols, RowStart: make([]int32, rows+1)}
	for k, c := range cells {
		switch {
		case c.row < 0 || c.row >= rows || c.col < 0 || c.col >= cols:
			return nil, fmt.Errorf("entry (%d, %d) lies outside the %d×%d matrix", c.row, c.col, rows, cols)
		case k > 0 && c.row == cells[k-1].row && c.col == cells[k-1].col:
			e.Values[len(e.Values)-1] += c.value
		default:
			e.Col = append(e.Col, int32(c.col))
			e.Values = append(e.Values, c.value)
			e.RowStart[c.row+1]++
		}
	}
	for i := range rows {
		e.RowStart[i+1] += e.RowStart[i]
	}
	return NewMatrix(e)
}

// Dense returns the scaled matrix in new storage, with all of its zeros, so it
// takes 8·rows·columns bytes however sparse the matrix is. It is empty unless
// the Result came from a run and still has a factor for each line.
func (r Result) Dense() *mat.Dense {
	if r.matrix == nil {
		return new(mat.Dense)
	}
	rows, cols := r.matrix.Dims()
	if len(r.LogRowFactors) != rows || len(r.LogColFactors) != cols {
		return new(mat.Dense)
	}
	scaled := r.scaled()
	if scaled.Dense() {
		return mat.NewDense(rows, cols, scaled.Val)
	}
	dense := mat.NewDense(rows, cols, nil)
	for i := range rows {
		js, values := scaled.Row(i)
		for k, j := range js {
			dense.Set(i, int(j), values[k])
		}
	}
	return dense
}
