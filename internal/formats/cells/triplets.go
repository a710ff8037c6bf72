package cells

import (
	"errors"
	"runtime"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// placer gives the entries of a long-form file their rows and columns.
type placer interface {
	// place reads the keys of row i of the grid.
	place(i int) (row, col int, err error)
	// finish sets the table's shape, and corrects the places once all are known.
	finish(t *table.Table, batches []*table.Batch)
}

func (l *longForm) read(job *reading.Job, rows, cols int) (*table.Table, error) {
	if l.refused {
		return nil, l.errThreeWay()
	}
	l.noteReading(job)
	if err := l.checkTriplets(); err != nil {
		return nil, err
	}
	bins := l.fitContactMap(job)
	var p placer = &indexPlacer{job, l, table.MaxDimension}
	if l.counting == reading.LabelledTriplets {
		p = newLabelPlacer(job, l)
	}
	batches, err := readEntries(job, l.frame, l.entryFields, p)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Rows: max(rows, bins), Cols: max(cols, bins)}
	if l.size != nil {
		t.Rows, t.Cols = l.size[0], l.size[1]
		if err := table.CheckSparseSize(t.Rows, t.Cols, l.height()); err != nil {
			return nil, err
		}
	}
	p.finish(t, batches)
	if l.value < 0 && l.given { // lines are counted, so repeats are expected
		t.Assemble(batches, table.General)
	} else if err := job.Assemble(t, batches, table.General); err != nil {
		return nil, err
	}
	if !job.Symmetric && slices.Equal(t.RowLabels, t.ColLabels) && t.IsTriangle() {
		job.Notef("all entries lie in one triangle; if that is half of a symmetric matrix, give %v", message.Symmetric)
	}
	return t, nil
}

func (l *longForm) errThreeWay() error {
	joined := entryFields{l.keys(), l.third, l.value}
	return message.Errorf("this table has three classifications or more (%s, %s and %s), and a matrix has two; "+
		"%v adds up over the rest, and %v joins two of them",
		l.columnNames(l.row), l.columnNames(l.col), l.columnNames(l.third),
		message.Columns.To(l.spell(l.entryFields)), message.Columns.To(l.spell(joined)))
}

// noteReading tells of the lines and the columns that are left out, unless the user chose them.
func (l *longForm) noteReading(job *reading.Job) {
	if l.size != nil {
		job.Notef("%s was read as the size of the matrix and its number of entries", l.rowName(l.top-1))
	} else if !l.picked {
		l.noteSurroundings(job)
	}
	if len(l.header) > 1 {
		job.Notef("the entries were taken to start at %s, below a header of several rows", l.rowName(l.top))
	}
	if !l.given && l.row[0] > l.col[0] {
		swapped := entryFields{l.col, l.row, l.value}
		job.Notef("the headings suggest that %s gives the rows, though it comes second; for the file's order, give %v",
			l.columnNames(l.row), message.Columns.To(l.spell(swapped)))
	}
	var unused []int
	for j := l.left; j < l.right && !l.given; j++ {
		isNumbering := j == l.left && l.header != nil && l.name(j) == ""
		if j != l.value && !slices.Contains(l.keys(), j) && !isNumbering {
			unused = append(unused, j)
		}
	}
	switch {
	case l.third != nil:
		job.Notef("%s is a third classification, and the values were added up over it; %v picks others",
			l.columnNames(l.third), message.Columns)
	case unused != nil:
		job.Notef("left out %s; %v picks the row, the column and the value",
			strings.ReplaceAll(l.columnNames(unused), " + ", ", "), message.Columns)
	}
}

func (l *longForm) checkTriplets() error {
	keys := l.keys()
	switch {
	case l.width() < 2:
		return errors.New("triplets need a row, a column and a value on each line, but there is only one field")
	case l.height() == 0:
		return errors.New("the table has a header but no entries")
	case len(keys) > 2 && l.counting != reading.LabelledTriplets:
		return message.BadOptionf("columns that are joined make labels, not the indices of %v",
			message.Format.To(string(l.counting)))
	}
	for i := l.top; i < l.bottom; i++ {
		if l.separator != 0 && l.fields(i) < l.right {
			return l.raggedError(i)
		}
		for _, j := range keys {
			if l.at(i, j) == blank {
				return message.Errorf("%s lacks its row or its column; remove it, or pick the entries with %v and %v",
					l.rowName(i), message.Range, message.Format.To("triplets"))
			}
		}
	}
	return nil
}

// readEntries consumes the grid.
func readEntries(job *reading.Job, f *frame, c entryFields, p placer) (batches []*table.Batch, err error) {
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

var asNames = message.Textf("if the numbers are names, give %v", message.Format.To("labelled-triplets"))

// indexPlacer takes the keys for positions.
type indexPlacer struct {
	job   *reading.Job
	form  *longForm
	least int
}

func (p *indexPlacer) place(i int) (row, col int, err error) {
	if row, err = p.index(i, p.form.row[0]); err == nil {
		col, err = p.index(i, p.form.col[0])
	}
	return row, col, err
}

func (p *indexPlacer) index(i, j int) (int, error) {
	f := p.form
	n, ok := f.whole(i, j)
	if !ok {
		return 0, message.Errorf("%s: %s is not an index; %s", f.cellName(i, j), message.Quote(f.label(i, j)), asNames)
	}
	if n < f.base() {
		return 0, message.Errorf("%s: there is no index 0 under %v", f.cellName(i, j),
			message.Format.To(string(f.counting)))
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
	t.ZeroBased = p.form.base() == 0
	base := int32(t.Base())
	for _, b := range batches {
		for k := range b.Re {
			b.Row[k] -= base
			b.Col[k] -= base
		}
		t.Rows = max(t.Rows, int(slices.Max(b.Row))+1)
		t.Cols = max(t.Cols, int(slices.Max(b.Col))+1)
	}
	if p.job.Evidence.Map == nil && p.least > 10 && 2*p.least > max(t.Rows, t.Cols) {
		p.job.Notef("the smallest index is %d, so the rows and columns before it are empty; %s", p.least, asNames)
	}
}
