package table

import (
	"slices"
	"sort"
)

// NewDense returns a dense table of zeros.
func NewDense(rows, cols int, isComplex bool) *Table {
	t := &Table{Rows: rows, Cols: cols, Real: make([]float64, rows*cols)}
	if isComplex {
		t.Imag = make([]float64, rows*cols)
	}
	return t
}

// Value returns the value at position k.
func (t *Table) Value(k int) complex128 {
	if t.Imag == nil {
		return complex(t.Real[k], 0)
	}
	return complex(t.Real[k], t.Imag[k])
}

// Set makes the table complex at the first value that needs it.
func (t *Table) Set(k int, v complex128) {
	t.Real[k] = real(v)
	if t.Imag == nil && imag(v) != 0 {
		t.Imag = make([]float64, len(t.Real))
	}
	if t.Imag != nil {
		t.Imag[k] = imag(v)
	}
}

// RowOf returns the row of the value at position k.
func (t *Table) RowOf(k int) int {
	return sort.Search(t.Rows, func(i int) bool {
		_, to := t.Span(i)
		return to > k
	})
}

// Find returns the position of entry (i, j), or else where it would go in its row.
func (t *Table) Find(i, j int) (k int, ok bool) {
	if i >= t.Rows || j >= t.Cols {
		return 0, false
	}
	from, to := t.Span(i)
	if t.RowStart == nil {
		return from + j, true
	}
	k, ok = slices.BinarySearch(t.Col[from:to], int32(j))
	return from + k, ok
}

// Entry is a stored value and its place.
type Entry struct {
	Row, Col int
	Value    complex128
}

// Stored yields the stored values row by row.
func (t *Table) Stored(yield func(Entry) bool) {
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			if !yield(Entry{i, t.Column(k), t.Value(k)}) {
				return
			}
		}
	}
}

// Block copies the values in a rectangle, less its bottom and right edges,
// into a dense table with no labels.
func (t *Table) Block(top, bottom, left, right int) *Table {
	b := NewDense(bottom-top, right-left, t.Imag != nil)
	for e := range t.Stored {
		if e.Row >= top && e.Row < bottom && e.Col >= left && e.Col < right {
			b.Set((e.Row-top)*b.Cols+e.Col-left, e.Value)
		}
	}
	return b
}

// Triangles reports which sides of the diagonal hold a value that counts.
func (t *Table) Triangles(counts func(complex128) bool) (upper, lower bool) {
	for e := range t.Stored {
		if e.Row != e.Col && counts(e.Value) {
			upper = upper || e.Row < e.Col
			lower = lower || e.Row > e.Col
			if upper && lower {
				break
			}
		}
	}
	return upper, lower
}

// IsTriangle reports whether the nonzeros off the diagonal all lie on one side of it.
func (t *Table) IsTriangle() bool {
	upper, lower := t.Triangles(func(v complex128) bool { return v != 0 })
	return upper != lower
}

// Dense returns a real table with its zeros filled in.
func (t *Table) Dense() *Table {
	if t.RowStart == nil {
		return t
	}
	dense := *t
	dense.RowStart, dense.Col = nil, nil
	dense.Real = make([]float64, t.Rows*t.Cols)
	for e := range t.Stored {
		dense.Real[e.Row*t.Cols+e.Col] = real(e.Value)
	}
	return &dense
}
