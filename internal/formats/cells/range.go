package cells

import (
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// fromRange reads the block that the user picked, with the labels beside it.
func fromRange(job *reading.Job, g *Grid) (*table.Table, error) {
	a := job.Area
	f := &frame{Grid: g, area: area{g.rowFrom(a.Top + 1), g.rowFrom(a.Bottom + 1), a.Left, a.Right}}
	if f.height() == 0 {
		return nil, message.Errorf("%v %s holds no cells", message.Range, job.Range)
	}
	widest := 0
	for i := range g.rows.n {
		widest = max(widest, g.fields(i))
	}
	if err := a.Within(g.number(g.rows.n-1), widest); err != nil {
		return nil, err
	}
	if err := table.CheckFill(f.height()*f.width(), g.filled); err != nil {
		return nil, err
	}
	if job.Format == reading.Triplets || job.Format == reading.LabelledTriplets {
		return readTriplets(job, f, f.firstColumns())
	}
	l := &layout{frame: f}
	for j := a.Left; j < a.Right; j++ {
		l.cols = append(l.cols, j)
	}
	findLabelsBeside(job, l)
	return readDense(job, l)
}

// findLabelsBeside takes the nearest row of words above the block and the
// nearest column of words to its left.
func findLabelsBeside(job *reading.Job, l *layout) {
	row, col := l.top-1, l.left-1
	for row >= 0 && !namesAll(l.tally(area{row, row + 1, l.left, l.right}), l.width()) {
		row--
	}
	for col >= 0 && !namesAll(l.columnTally(col), l.height()) {
		col--
	}
	row, col = l.numericLabels(row, col)
	if job.Format == reading.Labelled || job.Format == reading.HeaderOnly {
		row = max(row, min(0, l.top-1))
	}
	if job.Format == reading.Labelled || job.Format == reading.LabelsOnly {
		col = max(col, min(0, l.left-1))
	}
	if row >= 0 && job.Format != reading.Numbers && job.Format != reading.LabelsOnly {
		l.header = []int{row}
		if l.lacksCorner(row) {
			l.shift = 1
		}
	}
	if col >= 0 && job.Format != reading.Numbers && job.Format != reading.HeaderOnly &&
		l.columnTally(col).filled() > 0 {
		l.labelCols = []int{col}
	}
}

// numericLabels lets numbers serve where no words were found (-1), if the
// corner above the labels is not a number too.
func (l *layout) numericLabels(row, col int) (headerRow, labelCol int) {
	if l.top == 0 || l.left == 0 {
		return row, col
	}
	if row < 0 {
		above := l.top - 1
		corner := l.kind(above, max(col, 0))
		ids, _ := l.identifiers(area{above, l.top, l.left, l.right})
		standsOut := above == 0 || l.gapAbove(above) || areYears(ids)
		if corner == kindBlank && ids != nil || corner != kindNumber && standsOut {
			row = above
		}
	}
	if col < 0 && row >= 0 && (l.kind(row, 0) == kindBlank || l.left == 1 || isKeyName(l.label(row, 0))) {
		col = 0
	}
	return row, col
}

// namesAll reports whether a line of n cells is mostly words.
func namesAll(t tally, n int) bool { return t[kindWord] > 0 && 2*(t[kindWord]+t[kindMissing]) > n }
