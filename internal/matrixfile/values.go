package matrixfile

import (
	"slices"
	"sort"
)

func newDense(rows, cols int, isComplex bool) *Table {
	t := &Table{Rows: rows, Cols: cols, Real: make([]float64, rows*cols)}
	if isComplex {
		t.Imag = make([]float64, rows*cols)
	}
	return t
}

func (t *Table) value(k int) complex128 {
	if t.Imag == nil {
		return complex(t.Real[k], 0)
	}
	return complex(t.Real[k], t.Imag[k])
}

// set makes the table complex at the first value that needs it.
func (t *Table) set(k int, v complex128) {
	t.Real[k] = real(v)
	if t.Imag == nil && imag(v) != 0 {
		t.Imag = make([]float64, len(t.Real))
	}
	if t.Imag != nil {
		t.Imag[k] = imag(v)
	}
}

func (t *Table) rowOf(k int) int {
	return sort.Search(t.Rows, func(i int) bool {
		_, to := t.Span(i)
		return to > k
	})
}

// find returns the position of entry (i, j), if it is stored.
func (t *Table) find(i, j int) (k int, ok bool) {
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

// entry is a stored value and its place.
type entry struct {
	i, j int
	v    complex128
}

// stored yields the stored values row by row.
func (t *Table) stored(yield func(entry) bool) {
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			if !yield(entry{i, t.Column(k), t.value(k)}) {
				return
			}
		}
	}
}

// block copies the values in an area into a dense table with no labels.
func (t *Table) block(a area) *Table {
	b := newDense(a.bottom-a.top, a.right-a.left, t.Imag != nil)
	for e := range t.stored {
		if e.i >= a.top && e.i < a.bottom && e.j >= a.left && e.j < a.right {
			b.set((e.i-a.top)*b.Cols+e.j-a.left, e.v)
		}
	}
	return b
}
