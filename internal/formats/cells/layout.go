package cells

import (
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// layout says where a dense table keeps its numbers and its labels.
type layout struct {
	*frame
	cols      []int // the columns of numbers
	labelCols []int
}

// ToTable finds the table or the triplets in a grid, and reads them. It uses the grid up.
func ToTable(job *reading.Job, g *Grid) (*table.Table, error) {
	if job.Area != nil {
		return fromRange(job, g)
	}
	f, err := findFrame(job, g)
	if err != nil {
		return nil, err
	}
	if columns, ok := findTriplets(job, f); ok {
		return readTriplets(job, f, columns)
	}
	if err := checkShape(job, f); err != nil {
		return nil, err
	}
	settleHeader(job, f)
	l := &layout{frame: f}
	findColumns(job, l)
	return readDense(job, l)
}

// checkShape refuses what only guessing could make a rectangle of.
func checkShape(job *reading.Job, f *frame) error {
	if f.separator == 0 {
		if i, j, found := f.strayCell(); found {
			return message.Errorf("%s lies far from the rest of the table; clear it, or pick the numbers with %v",
				f.cellName(i, j), message.Range)
		}
	}
	for i := f.top; i < f.bottom && f.separator != 0; i++ {
		inTriangle := job.Symmetric && f.fields(i)-f.left <= i-f.top+2
		if f.fields(i) < f.right && !inTriangle {
			return f.raggedError(i)
		}
	}
	return table.CheckFill(f.height()*f.width(), f.filled)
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
		if usedBy[j] == 0 {
			continue
		}
		if j-last > farCols {
			return usedBy[j] - 1, j, true
		}
		last = j
	}
	return 0, 0, false
}

func (f *frame) raggedError(short int) error {
	long := 0
	for f.fields(long) < f.right {
		long++
	}
	return message.Errorf("%s has %s, but %s has %d; all need the same number, except in a lower triangle with %v",
		f.rowName(short), message.Count(f.fields(short), "field", "fields"), f.rowName(long), f.fields(long),
		message.Symmetric)
}
