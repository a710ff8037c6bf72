package cells

import (
	"cmp"
	"errors"
	"math"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func (l *layout) read(job *reading.Job, _, _ int) (*table.Table, error) {
	if job.Area == nil {
		l.noteSurroundings(job)
		if err := checkShape(job, l.frame); err != nil {
			return nil, err
		}
	}
	if l.height() == 0 || len(l.cols) == 0 {
		return nil, errors.New("the table has labels but no numbers")
	}
	l.noteColumns(job)
	values := newValueReader(job, l.Grid, l.top, l.bottom, l.cols)
	t := table.NewDense(l.height()-len(l.cutRows), len(l.cols), false)
	k := 0
	for i := range l.eachRow {
		if err := cmp.Or(job.Err(), l.readRow(values, i, t, k)); err != nil {
			return nil, err
		}
		k += t.Cols
	}
	if job.Symmetric {
		values.finish(t.Rows * (t.Rows - 1) / 2)
	} else {
		values.finish(0)
	}
	addLabels(job, t, l)
	return t, nil
}

// readRow fills t from position first on.
func (l *layout) readRow(values *valueReader, i int, t *table.Table, first int) error {
	lastRow := first == len(t.Real)-t.Cols
	for k, j := range l.cols {
		margin := values.job.Margins && (lastRow || k == t.Cols-1)
		if margin && l.kind(i, j) != kindNumber && lastRow && k == t.Cols-1 {
			continue
		}
		if margin && l.at(i, j) == blank {
			return message.Errorf("%s is empty, but %v needs a target there; write 0 if that is meant, "+
				"or NA if it is not known", l.cellName(i, j), message.Margins)
		}
		if margin && l.isUnknown(values.job, i, j) {
			t.Real[first+k] = math.NaN()
			continue
		}
		v, err := values.read(i, j)
		if err != nil {
			return l.withAdvice(err, i, j)
		}
		t.Set(first+k, v)
	}
	return nil
}

// noteColumns tells of what is left out, and of labels that may be values gone missing.
func (l *layout) noteColumns(job *reading.Job) {
	for _, j := range l.remarks {
		job.Notef("left out column %s (%s), which holds text; %v picks another block",
			reading.ColumnName(j), message.Quote(l.heading(j)), message.Range)
	}
	for k, j := range l.labelCols {
		isMark := k > 0 && len(l.label(l.top, j)) <= len("(D)") && newSample(l.frame).column(j).distinct == 1
		if j > l.cols[0] || isMark && l.kind(l.top, j) == kindWord {
			job.Notef("the text in column %s was read as row labels; %v picks another block",
				reading.ColumnName(j), message.Range)
		}
	}
	if !l.isTrimmed() || job.Area != nil {
		return
	}
	var cut []string
	for _, i := range l.cutRows {
		cut = append(cut, naming.Join(l.each(func(j int) string { return l.label(i, j) })))
	}
	for _, j := range l.cutCols {
		cut = append(cut, l.heading(j))
	}
	job.Notef("left out %s and %s that have no targets, as totals or subheadings: %s",
		message.Count(len(l.cutRows), "row", "rows"), message.Count(len(l.cutCols), "column", "columns"),
		message.QuoteList(cut))
}

func (l *layout) withAdvice(err error, i, j int) error {
	switch {
	case !errors.Is(err, numeral.ErrNotNumber) || l.kind(i, j) != kindWord:
		return err
	case i == l.top && l.header == nil, j == l.cols[0] && l.labelCols == nil:
		return message.Errorf("%w; if it is a label, leave it out of %v, or give %v",
			err, message.Range, message.Format.To("header", "labels", "header+labels"))
	}
	return message.Errorf("%w; correct it, or pick the numbers with %v", err, message.Range)
}
