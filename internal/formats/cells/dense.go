package cells

import (
	"errors"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func readDense(job *reading.Job, l *layout) (*table.Table, error) {
	if l.height() == 0 || len(l.cols) == 0 {
		return nil, errors.New("the table has labels but no numbers")
	}
	job.Describef("a table")
	job.Account.Preview = l.preview(func(i, j int) reading.Role {
		switch {
		case slices.Contains(l.header, i):
			return reading.RoleHeader
		case i < l.top || i >= l.bottom:
			return reading.RoleSkipped
		case slices.Contains(l.cols, j):
			return reading.RoleNumber
		}
		return reading.RoleLabel
	})
	values := newValueReader(job, l.Grid, l.top, l.bottom, l.cols)
	t := table.NewDense(l.height(), len(l.cols), false)
	for i := range t.Rows {
		if err := job.Err(); err != nil {
			return nil, err
		}
		for j, col := range l.cols {
			margin := job.Margins && (i == t.Rows-1 || j == t.Cols-1)
			if margin && l.kind(l.top+i, col) != kindNumber && i == t.Rows-1 && j == t.Cols-1 {
				continue
			}
			if margin && l.at(l.top+i, col) == blank {
				return nil, message.Errorf("%s is empty, but %v needs a target there",
					l.cellName(l.top+i, col), message.Margins)
			}
			v, err := values.read(l.top+i, col)
			if err != nil {
				return nil, l.withAdvice(err, l.top+i, col)
			}
			t.Set(i*t.Cols+j, v)
		}
	}
	if job.Symmetric {
		values.finish(t.Rows * (t.Rows - 1) / 2)
	} else {
		values.finish(0)
	}
	addLabels(job, t, l)
	return t, nil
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

func addLabels(job *reading.Job, t *table.Table, l *layout) {
	if l.labelCols != nil {
		t.RowLabels = make([]string, t.Rows)
		for i := range t.RowLabels {
			t.RowLabels[i] = l.joinLabels(func(j int) string { return l.label(l.top+i, j) })
		}
	} else if k := slices.IndexFunc(l.bareRows, l.surrounds); k >= 0 {
		job.Notef("skipped line %d, which holds only separators; if it is a row of zeros, write them out",
			l.LineOf(l.bareRows[k]))
	}
	if l.header != nil {
		t.ColLabels = columnLabels(job, l)
		t.Corner = l.joinLabels(l.heading)
	}
	checkLabels(job, "row", t.RowLabels)
	checkLabels(job, "column", t.ColLabels)
}

// surrounds reports whether the row with this number lies between the first and the last row of numbers.
func (l *layout) surrounds(number int) bool {
	return number > l.number(l.top) && number < l.number(l.bottom-1)
}

func (l *layout) joinLabels(part func(col int) string) string {
	var parts []string
	for _, j := range l.labelCols {
		if s := part(j); s != "" {
			parts = append(parts, s)
		}
	}
	return strings.Join(parts, " / ")
}

// columnLabels takes, of several header rows, the first that tells all
// columns apart. Failing that it joins them, spreading group names rightward.
func columnLabels(job *reading.Job, l *layout) []string {
	joined := make([]string, len(l.cols))
	for _, i := range l.header {
		labels := make([]string, len(l.cols))
		group := ""
		for k, j := range l.cols {
			labels[k] = l.label(i, j-l.shift)
			if labels[k] != "" {
				group = labels[k]
			}
			joined[k] = strings.TrimSpace(joined[k] + " " + group)
		}
		if len(l.header) == 1 {
			return labels
		}
		if !slices.Contains(labels, "") && naming.Repeated(labels) == nil {
			job.Notef("the header has %d rows, and the column labels are from %s; %v picks another block",
				len(l.header), l.rowName(i), message.Range)
			l.header = []int{i}
			return labels
		}
	}
	job.Notef("the header's %d rows were joined into the column labels; %v picks another block",
		len(l.header), message.Range)
	return joined
}

func checkLabels(job *reading.Job, side string, labels []string) {
	if job.Margins && labels != nil {
		labels = labels[:len(labels)-1]
	}
	if i := slices.Index(labels, ""); i >= 0 {
		job.Notef("%s %d of the table has no label and was read as data; %v picks another block",
			side, i+1, message.Range)
	} else if names := naming.Repeated(labels); names != nil {
		job.Notef("more than one %s is labelled %s; they were kept apart", side, message.QuoteList(names))
	}
}
