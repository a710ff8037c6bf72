package cells

import (
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// rangeCandidates reads the block that the user picked: as a table with the labels beside it, or as a long form.
func rangeCandidates(job *reading.Job, g *Grid) ([]*candidate, error) {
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
	long, err := longRange(job, *f)
	if err != nil {
		return nil, err
	}
	l := &layout{frame: f, picked: true}
	for j := a.Left; j < a.Right; j++ {
		l.cols = append(l.cols, j)
	}
	findLabelsBeside(job, l)
	return append(long.countings(4*implausible), &candidate{arrangement: l, score: 4 * implausible}), nil
}

// longRange finds the headings for Options.Columns above the block, or in its first row.
func longRange(job *reading.Job, f frame) (l longForm, err error) {
	l = longForm{entryFields: f.firstFields(), picked: true, given: job.Columns != ""}
	if l.given {
		if f.height() > 1 && f.rowProfile(f.top, f.left).tally[kindWord] == f.width() &&
			f.rowTally(f.top + 1)[kindNumber] > 0 {
			f.top++
		}
		if f.top > 0 && f.rowProfile(f.top-1, f.left).tally[kindNumber] == 0 {
			f.header = []int{f.top - 1}
		}
		l.entryFields, err = f.parseColumns(job.Columns)
	}
	l.sample = newSample(&f)
	return l, err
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
		heads := l.rowProfile(above, l.left)
		standsOut := above == 0 || l.gapAbove(above) || heads.areYears()
		if corner == kindBlank && heads.areIDs() || corner != kindNumber && standsOut {
			row = above
		}
	}
	if col < 0 && row >= 0 && (l.kind(row, 0) == kindBlank || l.left == 1 || naming.IsKey(l.label(row, 0))) {
		col = 0
	}
	return row, col
}

// namesAll reports whether a line of n cells is mostly words.
func namesAll(t tally, n int) bool { return t[kindWord] > 0 && 2*(t[kindWord]+t[kindMissing]) > n }
