package cells

import (
	"errors"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
)

// area is a rectangle of a grid, without its bottom and right edges.
type area struct{ top, bottom, left, right int }

// frame is the part of a grid that holds the table: no titles, no footnotes.
type frame struct {
	*Grid
	area         // the rows below the header, and all columns
	header []int // rows of words above the numbers
	shift  int   // 1 when the header lacks a field for the row labels, as R writes it
	names  int   // a row below the header that names the columns of labels, or 0
	start  int   // the rows before this one are titles
}

// tally counts cells by kind.
type tally [kindWord + 1]int

func (g *Grid) tally(a area) (t tally) {
	for i := a.top; i < a.bottom; i++ {
		from, to := g.span(i)
		for k := from + a.left; k < min(from+a.right, to); k++ {
			t[g.kindOf(g.cells.at(k))]++
		}
	}
	return t
}

func (t tally) filled() int { return t[kindNumber] + t[kindMissing] + t[kindWord] }

// extent returns the columns from row i's first filled cell to its last.
func (g *Grid) extent(i int) (left, right int) {
	from, to := g.span(i)
	for g.cells.at(to-1) == blank {
		to--
	}
	for g.cells.at(from+left) == blank {
		left++
	}
	return left, to - from
}

func (f *frame) fitColumns(top int) {
	f.left, f.right = f.extent(top)
	for i := top + 1; i < f.bottom; i++ {
		left, right := f.extent(i)
		f.left = min(f.left, left)
		f.right = max(f.right, right)
	}
}

func (f *frame) height() int { return f.bottom - f.top }
func (f *frame) width() int  { return f.right - f.left }

// rowTally counts the cells of row i after its first.
func (f *frame) rowTally(i int) tally { return f.tally(area{i, i + 1, f.left + 1, f.right}) }

func (f *frame) columnTally(j int) tally { return f.tally(area{f.top, f.bottom, j, j + 1}) }

// heading returns the label above column j in the lowest header row that names it.
func (f *frame) heading(j int) string {
	if f.names > 0 && f.at(f.names, j) != blank {
		return f.label(f.names, j)
	}
	for _, i := range slices.Backward(f.header) {
		if s := f.label(i, j-f.shift); s != "" && !isUnits(s) || i == f.header[0] {
			return s
		}
	}
	return ""
}

func findFrame(g *Grid) (*frame, error) {
	if g.rows.n == 0 {
		return nil, errors.New("the file holds no table")
	}
	start := g.belowTitles()
	f := &frame{Grid: g, area: area{top: start, bottom: g.aboveFootnotes(start)}, start: start}
	f.fitColumns(start)
	for f.top < f.bottom && !f.isData(f.top) {
		f.top++
	}
	if f.top == f.bottom {
		i := f.bottom - 1
		j := min(f.left+1, f.right-1)
		return nil, message.Errorf("found no rows of numbers; %s holds %s",
			g.cellName(i, j), message.Quote(g.label(i, j)))
	}
	f.findHeader()
	for f.height() > 1 && f.isFootnote(f.bottom-1) {
		f.bottom--
	}
	first := slices.Min(append(slices.Clone(f.header), f.top))
	f.fitColumns(first)
	shortHeader := len(f.header) == 1 && f.lacksCorner(first)
	if shortHeader && f.startsWithNames() {
		f.shift = 1
	}
	return f, nil
}

// startsWithNames tells a header without a corner from rows in which a number holds the separator.
func (f *frame) startsWithNames() bool {
	first := newSample(f).column(0)
	return f.separator == Spaces || f.kind(f.top, 0) == kindWord || first.counts() ||
		f.separator == '\t' && first.areIDs() || f.isQuoted(area{f.top, f.bottom, 0, 1})
}

// lacksCorner reports whether row i is one field short of the first row of numbers.
func (f *frame) lacksCorner(i int) bool {
	n := f.fields(i)
	return f.separator != 0 && f.at(i, 0) != blank && f.fields(f.top) == n+1 && f.at(f.top, n) != blank
}

// isNameRow holds for a row with words in its first few columns, and nothing else.
func (f *frame) isNameRow(i int) bool {
	left, right := f.extent(i)
	return left == f.left && right < f.right && f.tally(area{i, i + 1, left, right})[kindWord] == right-left
}

// isCaption holds for a title, or a name and a value, in a wider table.
func (f *frame) isCaption(i int) bool {
	left, right := f.extent(i)
	if f.kind(i, left) != kindWord || left > f.left {
		return false
	}
	if right-f.left <= 2 && right < f.right {
		return true
	}
	return f.separator != 0 && f.fields(i) < f.right-1 && f.rowTally(i)[kindWord] > 0
}

func (f *frame) isData(i int) bool {
	first := f.kind(i, f.left)
	rest := f.rowTally(i)
	switch {
	case f.isCaption(i):
		return false
	case rest[kindWord] == 0:
		return first == kindNumber || rest[kindNumber] > 0 || first != kindBlank && rest[kindMissing] > 0
	case rest[kindNumber] == 0: // a value before its labels, unless it is a year in the corner
		return first == kindNumber && f.rowTally(f.bottom - 1)[kindWord] > 0
	}
	// Words among numbers: long form, a row with a flaw, or a title set apart.
	return first != kindWord || !f.standsApart(i)
}

// standsApart reports whether blank rows, after a few captions at most,
// divide row i from something of another shape.
func (f *frame) standsApart(i int) bool {
	for k := i + 1; k < min(f.bottom, i+10); k++ {
		if f.gapAbove(k) {
			return f.fields(k) != f.fields(i) || f.separator == Spaces || f.namesColumns(k)
		}
		if !f.isCaption(k) {
			break
		}
	}
	return false
}

// findHeader looks upward from the first row of numbers. Captions between it
// and the header are rows with few values.
func (f *frame) findHeader() {
	numbers := f.top
	isAside := func(i int) bool { return f.isCaption(i) || f.isNameRow(i) && !f.spansTable(i) }
	i := f.top - 1
	for ; i >= f.start && (isAside(i) && !f.spansTable(i) || f.lacksValues(i, numbers)); i-- {
		if !isAside(i) {
			f.top = i
		}
	}
	if i < f.start || !f.spansTable(i) && !f.namesGroups(i) {
		for f.top > f.start && f.continuesUpward(f.top) {
			f.top--
		}
		return
	}
	f.top = i + 1
	f.header = []int{i}
	for ; i > f.start && !f.gapAbove(i) && !f.isCaption(i-1) && !f.isMergedTitle(i-1) && len(f.header) < 4 &&
		f.width() > 1; i-- {
		f.header = slices.Insert(f.header, 0, i-1)
	}
}

// namesGroups holds for a row that ends early because its last name spans columns, above a lower level of numbers.
func (f *frame) namesGroups(i int) bool {
	if f.at(i, f.left) != blank || f.gapAbove(i+1) || i+2 >= f.bottom {
		return false
	}
	below := f.rowProfile(i+1, f.left+1)
	return below.inYears() && !below.isDistinct() || f.isNameRow(i+2) && below.isWhole()
}

// isMergedTitle holds for one text in a cell that spans the whole table.
func (f *frame) isMergedTitle(i int) bool {
	return f.separator == 0 && f.width() > 2 && f.rowProfile(i, f.left).distinct == 1
}

// continuesUpward reports whether the caption above row i is a row with one value.
func (f *frame) continuesUpward(i int) bool {
	t := f.rowTally(i - 1)
	longEnough := f.separator == 0 || f.fields(i-1) >= f.fields(i)-1
	return !f.gapAbove(i) && t[kindNumber] > 0 && t[kindWord] == 0 && longEnough
}

// spansTable reports whether row i can be a header.
func (f *frame) spansTable(i int) bool {
	_, right := f.extent(i)
	t := f.rowTally(i)
	if f.width() == 1 || f.width() == 2 && f.separator == Spaces && f.kind(f.top, f.left) != kindNumber {
		return t[kindNumber] == 0 && !f.gapAbove(i+1) && t.filled() == f.width()-1
	}
	return t[kindNumber] == 0 && t.filled() > 0 && right >= f.right-1 &&
		(right == f.right || !f.gapAbove(i+1) || !f.isCaption(i))
}

// lacksValues keeps a flawed first row, such as "North,Rail,n/a" or
// "North,$12,$15", out of the header, so that its flaw is reported.
func (f *frame) lacksValues(i, numbers int) bool {
	if f.at(i, f.left) == blank || f.fields(i) < f.fields(numbers) && f.separator != 0 {
		return false
	}
	underHeader := i > f.start && !f.gapAbove(i) && f.namesColumns(i-1)
	if underHeader && !isUnits(f.label(i, f.left)) && !naming.IsKey(f.label(i, f.left)) {
		return true
	}
	for j := f.left; j < f.right; j++ {
		if f.kind(numbers, j) == kindNumber && f.kind(i, j) != kindMissing {
			return false
		}
	}
	return f.tally(area{i, i + 1, f.left, f.right})[kindMissing] > 0
}

// namesColumns reports whether row i gives every column a name of its own.
func (f *frame) namesColumns(i int) bool {
	var names []string
	for j := f.left + min(1, f.width()-1); j < f.right; j++ {
		names = append(names, f.label(i, j))
	}
	return f.width() > 1 && !slices.Contains(names, "") && naming.Repeated(names) == nil &&
		f.rowTally(i)[kindNumber] == 0
}

func isUnits(s string) bool {
	return strings.HasPrefix(strings.ToLower(s), "unit") && len(s) < len("united") || strings.IndexAny(s, "([") == 0
}
