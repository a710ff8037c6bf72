package matrixfile

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
)

// placer gives the entries of a long-form file their rows and columns.
type placer interface {
	// place reads the first two fields of row i of the grid.
	place(i int) (row, col int, err error)
	// finish sets the table's shape, and corrects the places once all are known.
	finish(t *Table, batches []*batch)
}

func (r *reader) readTriplets(f *frame, c tripletColumns) (*Table, error) {
	if err := f.checkTriplets(c); err != nil {
		return nil, err
	}
	var p placer = &indexPlacer{r, f, c, maxDimension}
	if r.namesLines(f, c) {
		p = &labelPlacer{r, f, c, newNumbering(), newNumbering()}
	}
	batches, err := r.readEntries(f, c, p)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	p.finish(t, batches)
	if err := r.assemble(t, batches, general); err != nil {
		return nil, err
	}
	if !r.Symmetric && slices.Equal(t.RowLabels, t.ColLabels) && t.isTriangle() {
		r.notes.add("all entries lie in one triangle; if that is half of a symmetric matrix, give --symmetric")
	}
	return t, nil
}

func (f *frame) checkTriplets(c tripletColumns) error {
	if f.width() < 2 {
		return errors.New("triplets need a row, a column and a value on each line, but there is only one field")
	}
	for i := f.top; i < f.bottom; i++ {
		if f.separator != 0 && f.fields(i) < f.right {
			return f.raggedError(i)
		}
		if f.at(i, c.row) == blank || f.at(i, c.col) == blank {
			return fmt.Errorf("%s lacks its row or its column; remove it, or pick the entries with --range and --format triplets", f.rowName(i))
		}
	}
	return nil
}

// readEntries consumes the grid.
func (r *reader) readEntries(f *frame, c tripletColumns, p placer) (batches []*batch, err error) {
	const lines = 1 << 20
	values := r.newValueReader(f.grid, f.top, f.bottom, []int{c.value})
	for first := f.top; first < f.bottom; first += lines {
		end := min(first+lines, f.bottom)
		b := newBatch(end - first)
		for i := first; i < end; i++ {
			row, col, err := p.place(i)
			v := complex128(1)
			if err == nil && c.value >= 0 {
				v, err = values.read(i, c.value)
			}
			if err != nil {
				return nil, err
			}
			b.add(row, col, v)
		}
		batches = append(batches, b)
		if f.height() > lines {
			// Left to itself, the collector would let the grid and the entries both peak.
			f.releaseAbove(end - 1)
			runtime.GC()
		}
	}
	values.finish(0)
	return batches, r.ctx.Err()
}

// namesLines reports whether the first two fields are labels. One word among
// indices is a flaw, to be reported as such.
func (r *reader) namesLines(f *frame, c tripletColumns) bool {
	isWords := func(j int) bool {
		t := f.columnTally(j)
		return t[kindWord] > 1 || t[kindWord]+t[kindMissing] > t[kindNumber]
	}
	return r.Format == LabelledTriplets || f.heading(c.row) == rowLabelHeading || f.texts != nil && (isWords(c.row) || isWords(c.col))
}

const asNames = "if the numbers are names, give --format labelled-triplets"

// indexPlacer counts from 0 if any index is 0, and otherwise from 1.
type indexPlacer struct {
	*reader
	frame   *frame
	columns tripletColumns
	least   int
}

func (p *indexPlacer) place(i int) (row, col int, err error) {
	if row, err = p.index(i, p.columns.row); err == nil {
		col, err = p.index(i, p.columns.col)
	}
	return row, col, err
}

func (p *indexPlacer) index(i, j int) (int, error) {
	f := p.frame
	n, ok := f.whole(i, j)
	if !ok {
		return 0, fmt.Errorf("%s: %s is not an index; %s", f.cellName(i, j), quote(f.label(i, j)), asNames)
	}
	if limit := min(maxDimension, freeDimension+perEntry*f.height()); n > limit {
		return 0, fmt.Errorf("%s: index %d is beyond the limit of %d for a file of %s; %s, or --format table for a table",
			f.cellName(i, j), n, limit, count(f.height(), "entry"), asNames)
	}
	p.least = min(p.least, n)
	return n, nil
}

func (p *indexPlacer) finish(t *Table, batches []*batch) {
	t.ZeroBased = p.least == 0
	base := int32(t.base())
	for _, b := range batches {
		for k := range b.re {
			b.row[k] -= base
			b.col[k] -= base
		}
		t.Rows, t.Cols = max(t.Rows, int(slices.Max(b.row))+1), max(t.Cols, int(slices.Max(b.col))+1)
	}
	if p.least > 10 && 2*p.least > max(t.Rows, t.Cols) {
		p.notes.add(fmt.Sprintf("the smallest index is %d, so the rows and columns before it are empty; %s", p.least, asNames))
	}
}
