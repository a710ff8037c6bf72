package delimited

import (
	"bufio"
	"slices"
	"strings"
	"unicode"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// records writes CSV or TSV.
type records struct {
	w         *bufio.Writer
	separator byte
	line      []byte
}

func guard(label string) string { return naming.Guard(strings.TrimSpace(words.Printable(label))) }

// quote quotes any separator, not only the one in use: a spreadsheet in
// another locale would split there and might find a formula.
func quote(s string) string {
	if strings.ContainsAny(s, `",;|`) || strings.ContainsFunc(s, unicode.IsSpace) ||
		strings.IndexAny(s, "#%`<{[") == 0 {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

func (r *records) fields(fields ...string) {
	for _, field := range fields {
		r.line = append(append(r.line, field...), r.separator)
	}
}

func (r *records) labels(labels ...string) {
	for _, label := range labels {
		r.fields(quote(label))
	}
}

func (r *records) value(v complex128) { r.line = append(numeral.AppendValue(r.line, v), r.separator) }

func (r *records) end() {
	r.line[len(r.line)-1] = '\n'
	format.Put(r.w, r.line)
	r.line = r.line[:0]
}

func (r *records) matrix(t *table.Table) {
	if t.RowStart != nil {
		r.triplets(t)
		return
	}
	rows, cols := t.WrittenNames(guard)
	border := cells.SafeBorder(t, rows, cols)
	if border.Labels {
		r.labels(guard(border.Corner))
	}
	if border.Labels || t.ColLabels != nil {
		r.labels(cols...)
		r.end()
	}
	for i := range t.Rows {
		if border.Labels {
			r.labels(rows[i])
		}
		for j := range t.Cols {
			r.value(t.Value(i*t.Cols + j))
		}
		r.end()
	}
}

// triplets adds explicit zeros where the entries alone would not tell the
// shape, the index base or the order of the labels.
func (r *records) triplets(t *table.Table) {
	rows, cols := t.WrittenNames(guard)
	labelled := t.RowLabels != nil || t.ColLabels != nil
	if labelled {
		r.fields(naming.RowLabelHeading, colHeading(rows, cols), "value")
	} else {
		r.fields("row", "col", "value")
	}
	r.end()
	rows, cols = naming.Keys(rows, quote), naming.Keys(cols, quote)
	named := 0 // the columns before this one have been accounted for
	write := func(i, j int, v complex128) {
		r.fields(rows[i], cols[j])
		r.value(v)
		r.end()
		named = max(named, j+1)
	}
	for i := range t.Rows {
		from, to := t.Span(i)
		if from == to && (labelled || i == t.Rows-1 || i == 0 && t.ZeroBased) {
			write(i, 0, 0)
		}
		for k := from; k < to; k++ {
			for labelled && named < t.Column(k) {
				write(i, named, 0)
			}
			write(i, t.Column(k), t.Value(k))
		}
	}
	for named < t.Cols {
		if !labelled {
			named = t.Cols - 1
		}
		write(t.Rows-1, named, 0)
	}
}

// colHeading keeps a reader from putting the columns in the rows' order, as it does when both have the same names.
func colHeading(rows, cols []string) string {
	rows, cols = naming.Keys(rows, naming.Key), naming.Keys(cols, naming.Key)
	if len(rows) != len(cols) || slices.Equal(rows, cols) {
		return naming.ColLabelHeading
	}
	slices.Sort(rows)
	slices.Sort(cols)
	if slices.Equal(rows, cols) {
		return naming.OrderedColHeading
	}
	return naming.ColLabelHeading
}
