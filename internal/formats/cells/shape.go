package cells

import (
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// checkShape refuses what only guessing could make a rectangle of.
func checkShape(job *reading.Job, f *frame) error {
	if f.separator == 0 {
		if i, j, found := f.strayCell(); found {
			return message.Errorf("%s lies far from the rest of the table; clear it, or pick the numbers with %v",
				f.cellName(i, j), message.Range)
		}
	}
	for i := f.top; i < f.bottom && f.separator != 0; i++ {
		if f.isShort(job, i) {
			return f.raggedError(i)
		}
	}
	return table.CheckFill(f.height()*f.width(), f.filled)
}

// isShort reports whether row i of a text file lacks fields, other than in a lower triangle.
func (f *frame) isShort(job *reading.Job, i int) bool {
	inTriangle := job.Symmetric && f.fields(i)-f.left <= i-f.top+2
	return f.separator != 0 && f.fields(i) < f.right && !inTriangle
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
	long := f.start
	for long < f.bottom-1 && f.fields(long) < f.right {
		long++
	}
	return message.Errorf("%s has %s, but %s has %d; all need the same number, except in a lower triangle with %v",
		f.rowName(short), message.Count(f.fields(short), "field", "fields"), f.rowName(long), f.fields(long),
		message.Symmetric)
}
