package matrixfile

import (
	"fmt"
	"slices"
	"strings"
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
	const farRows, farCols = 1000, 100
	for i := f.top; i < f.bottom; i++ {
		left, right := f.extent(i)
		if i > f.top && f.separator == 0 && (f.number(i)-f.number(i-1) > farRows || right-left == 1 && f.isAlone(left, farCols)) {
			return fmt.Errorf("%s lies far from the rest of the table; clear it, or pick the numbers with --range", f.cellName(i, left))
		}
		if f.separator != 0 && f.fields(i) < f.right && (!r.Symmetric || f.fields(i) > i-f.top+2+f.left) {
			return f.raggedError(i)
		}
	}
	return checkFill(f.height()*f.width(), f.filled)
}

// isAlone reports whether column j is far to the right of the table's first row.
func (f *frame) isAlone(j, distance int) bool {
	if f.header == nil {
		return false
	}
	_, right := f.extent(f.header[0])
	return j > right+distance
}

func (f *frame) raggedError(short int) error {
	long := 0
	for f.fields(long) < f.right {
		long++
	}
	return fmt.Errorf("%s has %s, but %s has %d; every row needs the same number (a triangle needs --symmetric)",
		f.rowName(short), count(f.fields(short), "field"), f.rowName(long), f.fields(long))
}

// settleHeader decides whether a first row with numbers in it is the header.
func (r *reader) settleHeader(f *frame) {
	var take bool
	switch r.Format {
	case Numbers, LabelsOnly:
		if f.header != nil {
			f.top, f.header, f.shift = f.header[0], nil, 0
		}
	case HeaderOnly, Labelled:
		take = f.header == nil
	default:
		take = f.height() > 1 && f.width() > 1 && r.isNumericHeader(f)
	}
	if take {
		f.header = append(f.header, f.top)
		f.top++
	}
}

func (r *reader) isNumericHeader(f *frame) bool {
	corner, row := f.kind(f.top, f.left), f.rowTally(f.top)
	below := f.tally(area{f.top + 1, f.bottom, f.left, f.left + 1})
	wordsBelow := below[kindWord] > below[kindNumber]
	ids, distinct := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right})
	complete := row.filled() == f.width()-1
	switch {
	case f.header != nil: // group names above, years below
		return corner == kindBlank && complete && distinct && wordsBelow && !f.isComplete(f.header[len(f.header)-1])
	case corner == kindNumber, corner == kindMissing:
		if ids, ok := f.identifiers(area{f.top, f.top + 1, f.left, f.right}); ok && (areYears(ids) || f.repeatsFirstColumn()) {
			r.notes.add("the first row was read as data; if it is a header, give --format header or --format header+labels")
		}
		return false
	case corner == kindBlank && wordsBelow, corner == kindBlank && distinct && f.isNumbered(), distinct && areYears(ids):
		return true
	case corner == kindBlank && (!complete || below.filled() < f.height()-1):
		return false // empty cells are zeros here, and the corner is one
	case corner == kindBlank || !wordsBelow && distinct:
		if corner == kindBlank || !f.repeatsFirstColumn() && !isKeyName(f.label(f.top, f.left)) {
			r.notes.add("the first row and column were read as labels, because the corner holds no number; if they are data, give --format numbers")
		}
		return true
	case !wordsBelow:
		return f.repeatsFirstColumn() || row[kindWord] > 0 && row[kindWord] >= row[kindNumber]
	}
	return r.isHeaderOverLabels(f, ids)
}

// isHeaderOverLabels decides between "Region,1,2" and "North,1,2".
func (r *reader) isHeaderOverLabels(f *frame, ids []int) bool {
	row := f.rowTally(f.top)
	if row[kindWord] > 0 {
		// Words that head columns of numbers, unlike a second column of labels.
		second := f.rowTally(f.top + 1)
		if second[kindWord] >= row[kindWord] {
			return false
		}
		if row[kindWord] > row[kindNumber] || isKeyName(f.label(f.top, f.left)) {
			return true
		}
		return false
	}
	squareAsData, squareBelow := f.height() == f.width()-1, f.height() == f.width()
	if isKeyName(f.label(f.top, f.left)) && row.filled() == f.width()-1 {
		return true
	}
	if ids != nil && (squareBelow || slices.IsSorted(ids) && !squareAsData) {
		r.notes.add("the numbers in the first row were read as column labels; if they are data, give --format labels")
		return true
	}
	r.notes.add("the first row was read as data; if its numbers are column labels, give --format header+labels")
	return false
}

// isNumbered reports whether distinct whole numbers fill the first column below the corner.
func (f *frame) isNumbered() bool {
	ids, ok := f.identifiers(area{f.top + 1, f.bottom, f.left, f.left + 1})
	top, _ := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right})
	consecutive := func(ids []int) bool {
		return len(ids) > 0 && slices.IsSorted(ids) && ids[len(ids)-1]-ids[0] == len(ids)-1
	}
	return ok && consecutive(ids) && consecutive(top) && ids[0] == top[0] || f.repeatsFirstColumn() && slices.IsSorted(top)
}

// repeatsFirstColumn reports whether the first row lists the same names as the first column.
func (f *frame) repeatsFirstColumn() bool {
	if f.height() != f.width() || f.width() < 3 {
		return false
	}
	var names []string
	for k := 1; k < f.width(); k++ {
		if f.at(f.top, f.left+k) != f.at(f.top+k, f.left) {
			return false
		}
		names = append(names, f.label(f.top, f.left+k))
	}
	// A symmetric matrix has this property too, but not a corner that stands out.
	return repeated(names) == nil && (f.kind(f.top, f.left) != kindNumber || len(names) > 2 && !f.isSymmetric())
}

func (f *frame) isSymmetric() bool {
	for i := range f.height() {
		for j := range i {
			if f.at(f.top+i, f.left+j) != f.at(f.top+j, f.left+i) {
				return false
			}
		}
	}
	return true
}

func (f *frame) isComplete(i int) bool { return f.rowTally(i).filled() == f.width()-1 }

func areYears(ids []int) bool {
	if len(ids) < 2 || slices.Min(ids) < 1800 || slices.Max(ids) > 2200 {
		return false
	}
	backward := slices.Clone(ids)
	slices.Reverse(backward)
	return slices.IsSorted(ids) || slices.IsSorted(backward)
}

// isKeyName recognises the heading of a column of labels.
func isKeyName(s string) bool {
	s = strings.ToLower(s)
	return strings.ContainsAny(s, `\/`) && !isMissing(s) || strings.HasSuffix(s, "_id") || strings.HasSuffix(s, " id") || slices.Contains([]string{
		"id", "index", "row", "label", "name", "code", "zone", "taz", "year", "age", "bin", "region", "sector",
		"country", "origin", "from", "group", "category", "unnamed: 0",
	}, s)
}

// findColumns tells the columns of labels from those of numbers.
func (r *reader) findColumns(l *layout) {
	j := l.left
	if r.hasRowLabels(l.frame) {
		for l.labelCols, j = []int{j}, j+1; j < l.right-1 && l.isWordColumn(j); j++ {
			l.labelCols = append(l.labelCols, j)
		}
		if len(l.labelCols) > 1 {
			r.notes.add(fmt.Sprintf("columns %s to %s were joined into the row labels; --range picks another block", columnName(l.left), columnName(j-1)))
		}
	}
	for ; j < l.right; j++ {
		switch {
		case l.header != nil && l.heading(j) == "" && l.columnTally(j).filled() == 0:
			// A spacer between groups of columns.
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j) && l.labelCols == nil:
			l.labelCols = []int{j}
			r.notes.add("the text in column " + columnName(j) + " was read as the row labels; --range picks another block")
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j):
			r.notes.add("left out column " + columnName(j) + " (" + quote(l.heading(j)) + "), which holds text; --range picks another block")
		default:
			l.cols = append(l.cols, j)
		}
	}
}

// isWordColumn holds for words that are not numbers with a unit, such as $12.
func (f *frame) isWordColumn(j int) bool {
	words := 0
	for i := f.top; i < f.bottom; i++ {
		switch f.kind(i, j) {
		case kindNumber:
			return false
		case kindWord:
			if s := f.label(i, j); !strings.ContainsAny(s, "0123456789") || strings.ToLower(s[:1]) != strings.ToUpper(s[:1]) {
				words++
			}
		default:
		}
	}
	return words > 0 && (f.height() > 1 || f.header != nil)
}

func (r *reader) hasRowLabels(f *frame) bool {
	switch r.Format {
	case Numbers, HeaderOnly:
		return false
	case LabelsOnly, Labelled:
		return true
	default:
	}
	if f.width() == 1 {
		return false
	}
	first, corner := f.columnTally(f.left), f.heading(f.left)
	switch {
	case first[kindWord] > first[kindNumber], f.header != nil && (corner == "" || isKeyName(corner)):
		return true
	case f.header == nil:
		return false
	case f.rowTally(f.header[len(f.header)-1])[kindWord] == 0 || f.headsItsRows():
		return true
	}
	return r.isColumnOfIdentifiers(f)
}

// headsItsRows reports whether the header repeats the first column.
func (f *frame) headsItsRows() bool {
	for k := range f.height() {
		if f.label(f.top+k, f.left) != f.heading(f.left+1+k) {
			return false
		}
	}
	return true
}

// isColumnOfIdentifiers decides on a first column of numbers under a heading.
func (r *reader) isColumnOfIdentifiers(f *frame) bool {
	ids, ok := f.identifiers(area{f.top, f.bottom, f.left, f.left + 1})
	if !ok || len(ids) == f.height() && (f.height() == f.width() || f.height() == 1) {
		return false
	}
	column := "the first column (" + quote(f.heading(f.left)) + ")"
	if len(ids) < f.height() || areYears(ids) || len(ids) > 2 && f.isCounter(f.left) {
		r.notes.add(column + " was read as row labels; if it is data, give --format header")
		return true
	}
	if slices.IsSorted(ids) || f.height() == f.width()-1 {
		r.notes.add(column + " was read as data; if it holds row labels, give --format header+labels")
	}
	return false
}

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
// nearest column of words to its left. Numbers serve if the corner is not one.
func (r *reader) findLabelsBeside(l *layout) {
	row, col := l.top-1, l.left-1
	for row >= 0 && !namesAll(l.tally(area{row, row + 1, l.left, l.right}), l.width()) {
		row--
	}
	for col >= 0 && !namesAll(l.columnTally(col), l.height()) {
		col--
	}
	if i, j := max(row, 0), max(col, 0); l.top > 0 && l.left > 0 {
		if row < 0 && l.kind(l.top-1, j) == kindBlank || row < 0 && l.top == 1 && l.kind(0, j) == kindWord {
			row, i = l.top-1, l.top-1
		}
		if col < 0 && row >= 0 && (l.kind(i, 0) == kindBlank || l.left == 1 || isKeyName(l.label(i, 0))) {
			col = 0
		}
	}
	if r.Format == Labelled || r.Format == HeaderOnly {
		row = max(row, min(0, l.top-1))
	}
	if r.Format == Labelled || r.Format == LabelsOnly {
		col = max(col, min(0, l.left-1))
	}
	if row >= 0 && r.Format != Numbers && r.Format != LabelsOnly {
		l.header = []int{row}
	}
	if col >= 0 && r.Format != Numbers && r.Format != HeaderOnly && l.columnTally(col).filled() > 0 {
		l.labelCols = []int{col}
	}
}

// namesAll reports whether a line of n cells is mostly words.
func namesAll(t tally, n int) bool { return t[kindWord] > 0 && 2*(t[kindWord]+t[kindMissing]) > n }
