package matrixfile

import (
	"fmt"
)

// layout says where a dense table keeps its numbers and its labels.
type layout struct {
	*frame
	cols      []int // the columns of numbers
	labelCols []int
}

func (r *reader) fromGrid(g *grid) (*Table, error) {
	if r.area != nil {
		return r.fromRange(g)
	}
	f, err := r.findFrame(g)
	if err != nil {
		return nil, err
	}
	if columns, ok := r.findTriplets(f); ok {
		return r.readTriplets(f, columns)
	}
	if err := r.checkShape(f); err != nil {
		return nil, err
	}
	r.settleHeader(f)
	l := &layout{frame: f}
	r.findColumns(l)
	return r.readDense(l)
}

// checkShape refuses what only guessing could make a rectangle of.
func (r *reader) checkShape(f *frame) error {
	if f.separator == 0 {
		if i, j, found := f.strayCell(); found {
			return fmt.Errorf("%s lies far from the rest of the table; clear it, or pick the numbers with --range", f.cellName(i, j))
		}
	}
	for i := f.top; i < f.bottom && f.separator != 0; i++ {
		inTriangle := r.Symmetric && f.fields(i)-f.left <= i-f.top+2
		if f.fields(i) < f.right && !inTriangle {
			return f.raggedError(i)
		}
	}
	return checkFill(f.height()*f.width(), f.filled)
}

// strayCell finds a cell of a worksheet beyond many empty rows or columns.
func (f *frame) strayCell() (row, col int, found bool) {
	const farRows, farCols = 1000, 100
	usedBy := make([]int, f.right) // one more than a row that fills the column
	for i := range f.bottom {
		if i > f.top && f.number(i)-f.number(i-1) > farRows {
			col, _ = f.extent(i)
			return i, col, true
		}
		for j := f.left; j < min(f.right, f.fields(i)); j++ {
			if f.at(i, j) != blank {
				usedBy[j] = i + 1
			}
		}
	}
	for j, last := f.left, f.left; j < f.right; j++ {
		if usedBy[j] > 0 && j-last > farCols {
			return usedBy[j] - 1, j, true
		} else if usedBy[j] > 0 {
			last = j
		}
	}
	return 0, 0, false
}

func (f *frame) raggedError(short int) error {
	long := 0
	for f.fields(long) < f.right {
		long++
	}
	return fmt.Errorf("%s has %s, but %s has %d; all need the same number, except in a lower triangle with --symmetric",
		f.rowName(short), count(f.fields(short), "field"), f.rowName(long), f.fields(long))
}
