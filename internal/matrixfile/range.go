package matrixfile

import (
	"fmt"
)

// fromRange reads the block that the user picked, with the labels beside it.
func (r *reader) fromRange(g *grid) (*Table, error) {
	a := r.area
	f := &frame{grid: g, area: area{g.rowFrom(a.top + 1), g.rowFrom(a.bottom + 1), a.left, a.right}}
	if f.height() == 0 {
		return nil, fmt.Errorf("--range %s holds no cells", r.Range)
	}
	widest := 0
	for i := range g.rows.n {
		widest = max(widest, g.fields(i))
	}
	if err := a.within(g.number(g.rows.n-1), widest); err != nil {
		return nil, err
	}
	if err := checkFill(f.height()*f.width(), g.filled); err != nil {
		return nil, err
	}
	if r.Format == Triplets || r.Format == LabelledTriplets {
		return r.readTriplets(f, f.firstColumns())
	}
	l := &layout{frame: f}
	for j := a.left; j < a.right; j++ {
		l.cols = append(l.cols, j)
	}
	r.findLabelsBeside(l)
	return r.readDense(l)
}

// findLabelsBeside takes the nearest row of words above the block and the
// nearest column of words to its left.
func (r *reader) findLabelsBeside(l *layout) {
	row, col := l.top-1, l.left-1
	for row >= 0 && !namesAll(l.tally(area{row, row + 1, l.left, l.right}), l.width()) {
		row--
	}
	for col >= 0 && !namesAll(l.columnTally(col), l.height()) {
		col--
	}
	row, col = l.numericLabels(row, col)
	if r.Format == Labelled || r.Format == HeaderOnly {
		row = max(row, min(0, l.top-1))
	}
	if r.Format == Labelled || r.Format == LabelsOnly {
		col = max(col, min(0, l.left-1))
	}
	if row >= 0 && r.Format != Numbers && r.Format != LabelsOnly {
		if l.header = []int{row}; l.lacksCorner(row) {
			l.shift = 1
		}
	}
	if col >= 0 && r.Format != Numbers && r.Format != HeaderOnly && l.columnTally(col).filled() > 0 {
		l.labelCols = []int{col}
	}
}

// numericLabels lets numbers serve where no words were found (-1), if the
// corner above the labels is not a number too.
func (l *layout) numericLabels(row, col int) (headerRow, labelCol int) {
	if l.top == 0 || l.left == 0 {
		return row, col
	}
	if above := l.top - 1; row < 0 {
		corner := l.kind(above, max(col, 0))
		ids, _ := l.identifiers(area{above, l.top, l.left, l.right})
		if corner == kindBlank && ids != nil || corner != kindNumber && (above == 0 || l.gapAbove(above) || areYears(ids)) {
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
