package matrixfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

func (r *reader) readDense(l *layout) (*Table, error) {
	if l.height() == 0 || len(l.cols) == 0 {
		return nil, errors.New("the table has labels but no numbers")
	}
	values := r.newValueReader(l.grid, l.top, l.bottom, l.cols)
	t := newDense(l.height(), len(l.cols), false)
	for i := range t.Rows {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		for j, col := range l.cols {
			margin := r.Margins && (i == t.Rows-1 || j == t.Cols-1)
			if margin && l.kind(l.top+i, col) != kindNumber && i == t.Rows-1 && j == t.Cols-1 {
				continue
			}
			if margin && l.at(l.top+i, col) == blank {
				return nil, fmt.Errorf("%s is empty, but --margins needs a target there", l.cellName(l.top+i, col))
			}
			v, err := values.read(l.top+i, col)
			if err != nil {
				return nil, l.withAdvice(err, l.top+i, col)
			}
			t.set(i*t.Cols+j, v)
		}
	}
	if r.Symmetric {
		values.finish(t.Rows * (t.Rows - 1) / 2)
	} else {
		values.finish(0)
	}
	r.label(t, l)
	return t, nil
}

func (l *layout) withAdvice(err error, i, j int) error {
	switch {
	case !errors.Is(err, errNotNumber) || l.kind(i, j) != kindWord:
		return err
	case i == l.top && l.header == nil, j == l.cols[0] && l.labelCols == nil:
		return fmt.Errorf("%w; if it is a label, leave it out of --range, or give --format header, labels or header+labels", err)
	}
	return fmt.Errorf("%w; correct it, or pick the numbers with --range", err)
}

func (r *reader) label(t *Table, l *layout) {
	if l.labelCols != nil {
		t.RowLabels = make([]string, t.Rows)
		for i := range t.RowLabels {
			t.RowLabels[i] = l.joinLabels(func(j int) string { return l.label(l.top+i, j) })
		}
	} else if k := slices.IndexFunc(l.bareRows, func(n int) bool { return n > l.number(l.top) && n < l.number(l.bottom-1) }); k >= 0 {
		r.notes.add(fmt.Sprintf("skipped line %d, which holds only separators; if it is a row of zeros, write them out", l.lineOf(l.bareRows[k])))
	}
	if l.header != nil {
		t.ColLabels = r.columnLabels(l)
		t.Corner = l.joinLabels(l.heading)
	}
	r.checkLabels("row", t.RowLabels)
	r.checkLabels("column", t.ColLabels)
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
func (r *reader) columnLabels(l *layout) []string {
	joined := make([]string, len(l.cols))
	for _, i := range l.header {
		labels, group := make([]string, len(l.cols)), ""
		for k, j := range l.cols {
			if labels[k] = l.label(i, j-l.shift); labels[k] != "" {
				group = labels[k]
			}
			joined[k] = strings.TrimSpace(joined[k] + " " + group)
		}
		if len(l.header) == 1 {
			return labels
		}
		if !slices.Contains(labels, "") && repeated(labels) == nil {
			r.notes.add(fmt.Sprintf("the header has %d rows, and the column labels are from %s; --range picks another block", len(l.header), l.rowName(i)))
			l.header = []int{i}
			return labels
		}
	}
	r.notes.add(fmt.Sprintf("the header's %d rows were joined into the column labels; --range picks another block", len(l.header)))
	return joined
}

func (r *reader) checkLabels(side string, labels []string) {
	if r.Margins && labels != nil {
		labels = labels[:len(labels)-1]
	}
	if i := slices.Index(labels, ""); i >= 0 {
		r.notes.add(fmt.Sprintf("%s %d of the table has no label and was read as data; --range picks another block", side, i+1))
	} else if names := repeated(labels); names != nil {
		r.notes.add("more than one " + side + " is labelled " + quoteList(names) + "; they were kept apart")
	}
}

// repeated lists the names that occur more than once.
func repeated(names []string) (found []string) {
	seen := make(map[string]int, len(names))
	for _, name := range names {
		if seen[name]++; seen[name] == 2 {
			found = append(found, name)
		}
	}
	return found
}
