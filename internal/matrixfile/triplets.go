package matrixfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// tripletColumns locates the fields of a long-form file. value is -1 for a bare list of pairs.
type tripletColumns struct{ row, col, value int }

// The headings under which Write puts labels, which may well be numbers.
const rowLabelHeading, colLabelHeading = "row_label", "col_label"

// tripletHeadings pairs the usual headings of the row and the column field.
var tripletHeadings = [][2]string{
	{"row", "col"}, {"row", "column"}, {"rows", "cols"}, {"i", "j"}, {"from", "to"}, {"source", "target"},
	{"src", "dst"}, {"origin", "destination"}, {"origin", "dest"}, {"bin1", "bin2"}, {"bin1_id", "bin2_id"},
	{"var1", "var2"}, {rowLabelHeading, colLabelHeading},
}

func (f *frame) firstColumns() tripletColumns {
	if f.width() < 3 {
		return tripletColumns{f.left, f.left + 1, -1}
	}
	return tripletColumns{f.left, f.left + 1, f.left + 2}
}

// namedColumns finds the fields by their headings.
func (f *frame) namedColumns() (c tripletColumns, ok bool) {
	if f.header == nil || f.width() > 6 {
		return c, false
	}
	names := make([]string, f.width())
	for k := range names {
		names[k] = strings.TrimLeft(strings.ToLower(f.heading(f.left+k)), "# ")
	}
	for _, pair := range tripletHeadings {
		row, col := slices.Index(names, pair[0]), slices.Index(names, pair[1])
		// I and J may just as well be two of the sectors of a table.
		if row < 0 || col < 0 || pair[0] == "i" && (row > 0 || f.width() > 3) {
			continue
		}
		for k, name := range names {
			if k != row && k != col && name != "" && f.columnTally(f.left + k)[kindNumber] > 0 {
				return tripletColumns{f.left + row, f.left + col, f.left + k}, true
			}
		}
	}
	return c, false
}

func (r *reader) findTriplets(f *frame) (tripletColumns, bool) {
	forced := r.Format == Triplets || r.Format == LabelledTriplets
	if !forced && (r.Format != Detect && r.Format != XLSX || r.Margins) {
		return tripletColumns{}, false
	}
	c, named := f.namedColumns()
	if !named {
		c = f.firstColumns()
	}
	ok := forced || named || f.width() == 3 && r.looksLikeTriplets(f)
	if ok && f.width() > 3 {
		r.notes.add("read as triplets with the values in column " + columnName(c.value) + ", leaving out the other columns; --format table reads them all")
	}
	return c, ok
}

// looksLikeTriplets judges three columns whose header, if any, does not settle it.
func (r *reader) looksLikeTriplets(f *frame) bool {
	if f.header != nil && f.heading(f.left) == "" {
		return false
	}
	first, second := f.columnTally(f.left), f.columnTally(f.left+1)
	if first.filled() < f.height() || second.filled() < f.height() {
		return false
	}
	firstRepeats := f.hasRepeats(f.left)
	switch {
	case second[kindWord] > second[kindNumber]:
		return true
	case !f.holdsIndices(f.left + 1):
		return false
	case first[kindWord] > first[kindNumber]:
		if !firstRepeats || f.repeatedPair() >= 0 {
			return false
		}
	case f.height() == 3 || f.height() == 1 || !f.holdsIndices(f.left):
		return false
	case f.header != nil && !firstRepeats:
		if !isKeyName(f.heading(f.left)) {
			r.notes.add("read as a table; if each line is a row, a column and a value, give --format triplets")
		}
		return false
	default:
		if i := f.repeatedPair(); i >= 0 {
			r.notes.add("read as a table of 3 columns, because " + f.rowName(i) + " repeats an earlier pair; if each line is a row, a column and a value, give --format triplets")
			return false
		}
	}
	r.notes.add("read as triplets (row, column, value); if it is a table, give --format table")
	return true
}

func (f *frame) holdsIndices(j int) bool {
	for i := f.top; i < f.bottom; i++ {
		if _, ok := f.whole(i, j); !ok {
			return false
		}
	}
	return true
}

func (f *frame) hasRepeats(j int) bool {
	seen := map[cell]bool{}
	for i := f.top; i < f.bottom; i++ {
		if seen[f.at(i, j)] {
			return true
		}
		seen[f.at(i, j)] = true
	}
	return false
}

// repeatedPair returns a row whose first two cells came before, or -1.
func (f *frame) repeatedPair() int {
	key := func(i int) uint64 {
		a, ok := f.whole(i, f.left)
		if !ok {
			a = int(f.at(i, f.left)-firstText) + 1<<31
		}
		b, _ := f.whole(i, f.left+1)
		return uint64(a)<<32 ^ uint64(b)
	}
	// Most large files are in order, which proves the pairs distinct at no cost in memory.
	i := f.top + 1
	for i < f.bottom && key(i-1) < key(i) {
		i++
	}
	if i == f.bottom {
		return -1
	}
	keys := make([]uint64, f.height())
	for k := range keys {
		keys[k] = key(f.top + k)
	}
	slices.Sort(keys)
	for k := 1; k < len(keys); k++ {
		if keys[k] == keys[k-1] {
			for i = f.bottom - 1; key(i) != keys[k]; {
				i--
			}
			return i
		}
	}
	return -1
}

func (r *reader) readTriplets(f *frame, c tripletColumns) (*Table, error) {
	if f.width() < 2 {
		return nil, errors.New("triplets need a row, a column and a value on each line, but there is only one field")
	}
	b, err := r.tripletValues(f, c)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	if r.namesLines(f, c) {
		r.placeByLabel(t, b, f, c)
	} else if err := placeByIndex(t, b, f, c); err != nil {
		return nil, err
	}
	*f.grid = grid{} // a large grid is freed before the rows are built
	if err := r.assemble(t, []*batch{b}, general); err != nil {
		return nil, err
	}
	if !r.Symmetric && slices.Equal(t.RowLabels, t.ColLabels) && t.isTriangle() {
		r.notes.add("all entries lie in one triangle; if that is half of a symmetric matrix, give --symmetric")
	}
	return t, nil
}

func (r *reader) tripletValues(f *frame, c tripletColumns) (*batch, error) {
	values := r.newValueReader(f.grid, f.top, f.bottom, []int{c.value})
	b := newBatch(f.height())
	for i := f.top; i < f.bottom; i++ {
		if f.at(i, c.row) == blank || f.at(i, c.col) == blank || f.separator != 0 && f.fields(i) <= c.value {
			return nil, fmt.Errorf("%s: expected a row, a column and a value", f.rowName(i))
		}
		if f.separator != 0 && f.fields(i) != f.fields(f.top) && f.at(i, f.right-1) != f.at(f.top, f.right-1) && min(f.fields(i), f.fields(f.top)) < f.right {
			return nil, fmt.Errorf("%s has %d fields, but %s has %d", f.rowName(i), f.fields(i), f.rowName(f.top), f.fields(f.top))
		}
		v := complex128(1)
		if c.value >= 0 {
			var err error
			if v, err = values.read(i, c.value); err != nil {
				return nil, err
			}
		}
		b.add(0, 0, v)
	}
	values.finish()
	return b, nil
}

// namesLines reports whether the first two fields are labels. One word among
// indices is a flaw, to be reported as such.
func (r *reader) namesLines(f *frame, c tripletColumns) bool {
	mostlyWords := func(j int) bool {
		t := f.columnTally(j)
		return 4*(t[kindWord]+t[kindMissing]) > f.height()
	}
	return r.Format == LabelledTriplets || f.heading(c.row) == rowLabelHeading || mostlyWords(c.row) || mostlyWords(c.col)
}

func placeByIndex(t *Table, b *batch, f *frame, c tripletColumns) error {
	const advice = "if the numbers are names, give --format labelled-triplets"
	limit := min(maxDimension, freeDimension+perEntry*f.height())
	for k := range b.re {
		for side, j := range [2]int{c.row, c.col} {
			n, ok := f.whole(f.top+k, j)
			if !ok {
				return fmt.Errorf("%s: %s is not an index; %s", f.cellName(f.top+k, j), quote(f.label(f.top+k, j)), advice)
			}
			if n > limit {
				return fmt.Errorf("%s: index %d is beyond the limit of %d for a file of %s; %s, or --format table for a table",
					f.cellName(f.top+k, j), n, limit, count(f.height(), "entry"), advice)
			}
			[2][]int32{b.row, b.col}[side][k] = int32(n)
			t.ZeroBased = t.ZeroBased || n == 0
		}
	}
	for k := range b.re {
		b.row[k] -= int32(t.base())
		b.col[k] -= int32(t.base())
	}
	t.Rows, t.Cols = int(slices.Max(b.row))+1, int(slices.Max(b.col))+1
	return nil
}

// numbering gives labels their positions in order of appearance.
type numbering struct {
	position map[cell]int32
	cells    []cell
}

func (n *numbering) of(c cell) int32 {
	k, ok := n.position[c]
	if !ok {
		k = int32(len(n.cells))
		n.position[c], n.cells = k, append(n.cells, c)
	}
	return k
}

func (n *numbering) labels(g *grid) []string {
	labels := make([]string, len(n.cells))
	for k, c := range n.cells {
		labels[k] = unguard(g.text(c))
	}
	return labels
}

// placeByLabel gives both sides one order when they name the same things, so
// that the diagonal is the diagonal.
func (r *reader) placeByLabel(t *Table, b *batch, f *frame, c tripletColumns) {
	rows, cols := &numbering{position: map[cell]int32{}}, &numbering{position: map[cell]int32{}}
	for k := range b.re {
		b.row[k], b.col[k] = rows.of(f.at(f.top+k, c.row)), cols.of(f.at(f.top+k, c.col))
	}
	isNew := func(c cell) bool { _, ok := rows.position[c]; return !ok }
	if r.Symmetric || len(rows.cells) == len(cols.cells) && !slices.ContainsFunc(cols.cells, isNew) {
		for k, j := range b.col {
			b.col[k] = rows.of(cols.cells[j])
		}
		cols = rows
	}
	t.RowLabels, t.ColLabels = rows.labels(f.grid), cols.labels(f.grid)
	t.Rows, t.Cols = len(t.RowLabels), len(t.ColLabels)
}
