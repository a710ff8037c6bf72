package cells

import (
	"errors"
	"runtime"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// placer gives the entries of a long-form file their rows and columns.
type placer interface {
	// place reads the first two fields of row i of the grid.
	place(i int) (row, col int, err error)
	// finish sets the table's shape, and corrects the places once all are known.
	finish(t *table.Table, batches []*table.Batch)
}

func readTriplets(job *reading.Job, f *frame, c tripletColumns) (*table.Table, error) {
	if err := f.checkTriplets(c); err != nil {
		return nil, err
	}
	job.Describef("a long form")
	job.Account.Preview = f.preview(func(i, j int) reading.Role {
		switch {
		case i < f.top:
			return reading.RoleHeader
		case j == c.value:
			return reading.RoleNumber
		}
		return reading.RoleLabel
	})
	other := job.Options
	other.Format = reading.Dense
	job.Account.Others = []reading.Other{{Summary: "a table", Read: other}}
	var p placer = &indexPlacer{job, f, c, table.MaxDimension}
	if namesLines(job, f, c) {
		p = &labelPlacer{job, f, c, newNumbering(), newNumbering()}
	}
	batches, err := readEntries(job, f, c, p)
	if err != nil {
		return nil, err
	}
	t := &table.Table{}
	p.finish(t, batches)
	if err := job.Assemble(t, batches, table.General); err != nil {
		return nil, err
	}
	if !job.Symmetric && slices.Equal(t.RowLabels, t.ColLabels) && t.IsTriangle() {
		job.Notef("all entries lie in one triangle; if that is half of a symmetric matrix, give %v", message.Symmetric)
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
			return message.Errorf("%s lacks its row or its column; remove it, or pick the entries with %v and %v",
				f.rowName(i), message.Range, message.Format.To("triplets"))
		}
	}
	return nil
}

// readEntries consumes the grid.
func readEntries(job *reading.Job, f *frame, c tripletColumns, p placer) (batches []*table.Batch, err error) {
	const lines = 1 << 20
	values := newValueReader(job, f.Grid, f.top, f.bottom, []int{c.value})
	for first := f.top; first < f.bottom; first += lines {
		end := min(first+lines, f.bottom)
		b := table.NewBatch(end - first)
		for i := first; i < end; i++ {
			row, col, err := p.place(i)
			v := complex128(1)
			if err == nil && c.value >= 0 {
				v, err = values.read(i, c.value)
			}
			if err != nil {
				return nil, err
			}
			b.Add(row, col, v)
		}
		batches = append(batches, b)
		if f.height() > lines {
			// Left to itself, the collector would let the grid and the entries both peak.
			f.releaseAbove(end - 1)
			runtime.GC()
		}
	}
	values.finish(0)
	return batches, job.Err()
}

// namesLines reports whether the first two fields are labels. One word among
// indices is a flaw, to be reported as such.
func namesLines(job *reading.Job, f *frame, c tripletColumns) bool {
	isWords := func(j int) bool {
		t := f.columnTally(j)
		return t[kindWord] > 1 || t[kindWord]+t[kindMissing] > t[kindNumber]
	}
	return job.Format == reading.LabelledTriplets || f.heading(c.row) == RowLabelHeading ||
		f.texts != nil && (isWords(c.row) || isWords(c.col))
}

var asNames = message.Textf("if the numbers are names, give %v", message.Format.To("labelled-triplets"))

// indexPlacer counts from 0 if any index is 0, and otherwise from 1.
type indexPlacer struct {
	job     *reading.Job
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
		return 0, message.Errorf("%s: %s is not an index; %s", f.cellName(i, j), message.Quote(f.label(i, j)), asNames)
	}
	if limit := table.MaxIndex(f.height()); n > limit {
		return 0, message.Errorf("%s: index %d is beyond the limit of %d for a file of %s; %s, or %v for a table",
			f.cellName(i, j), n, limit, message.Count(f.height(), "entry", "entries"), asNames,
			message.Format.To("table"))
	}
	p.least = min(p.least, n)
	return n, nil
}

func (p *indexPlacer) finish(t *table.Table, batches []*table.Batch) {
	t.ZeroBased = p.least == 0
	base := int32(t.Base())
	for _, b := range batches {
		for k := range b.Re {
			b.Row[k] -= base
			b.Col[k] -= base
		}
		t.Rows = max(t.Rows, int(slices.Max(b.Row))+1)
		t.Cols = max(t.Cols, int(slices.Max(b.Col))+1)
	}
	if p.least > 10 && 2*p.least > max(t.Rows, t.Cols) {
		p.job.Notef("the smallest index is %d, so the rows and columns before it are empty; %s", p.least, asNames)
	}
}
