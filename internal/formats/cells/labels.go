package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func addLabels(job *reading.Job, t *table.Table, l *layout) {
	t.RowLabels = l.rowLabels()
	if k := slices.IndexFunc(l.bareRows, l.surrounds); k >= 0 && t.RowLabels == nil {
		job.Notef("skipped line %d, which holds only separators; if it is a row of zeros, write them out",
			l.LineOf(l.bareRows[k]))
	}
	if l.header != nil {
		t.ColLabels = l.notedColumnLabels(job)
		t.Corner = naming.Join(l.each(l.heading))
	}
	checkLabels(job, "row", t.RowLabels)
	checkLabels(job, "column", t.ColLabels)
}

// surrounds reports whether the row with this number lies between the first and the last row of numbers.
func (l *layout) surrounds(number int) bool {
	return number > l.number(l.top) && number < l.number(l.bottom-1)
}

// each returns a text for each column of labels.
func (l *layout) each(part func(col int) string) []string {
	parts := make([]string, len(l.labelCols))
	for k, j := range l.labelCols {
		parts[k] = part(j)
	}
	return parts
}

// rowLabels joins the columns of labels. A group that is named only on its first row is carried down.
func (l *layout) rowLabels() (labels []string) {
	if l.labelCols == nil {
		return nil
	}
	above := make([]string, len(l.labelCols))
	for i := l.top; i < l.bottom; i++ {
		parts := l.each(func(j int) string { return l.label(i, j) })
		if k := slices.IndexFunc(parts, func(s string) bool { return s != "" }); k > 0 && !naming.IsTotal(parts[k]) {
			copy(parts[:k], above)
		}
		above = parts
		if !holds(l.cutRows, i) {
			labels = append(labels, naming.Join(parts))
		}
	}
	return labels
}

// columnLabels takes, of several header rows, the first that tells all columns apart. Failing that it joins them,
// and the row is -1.
func (l *layout) columnLabels() (labels []string, row int) {
	if l.header == nil {
		return nil, -1
	}
	for _, i := range l.header {
		labels = make([]string, len(l.cols))
		for k, j := range l.cols {
			labels[k] = l.label(i, j-l.shift)
		}
		if len(l.header) == 1 || !slices.Contains(labels, "") && naming.Repeated(labels) == nil {
			return labels, i
		}
	}
	all := slices.Sorted(slices.Values(slices.Concat(l.cols, l.cutCols)))
	labels = nil
	for k, label := range l.joinHeader(l.header, all) {
		if !holds(l.cutCols, all[k]) {
			labels = append(labels, label)
		}
	}
	return labels, -1
}

// notedColumnLabels tells of a header of several rows, unless a row of names vouches for it.
func (l *layout) notedColumnLabels(job *reading.Job) []string {
	labels, row := l.columnLabels()
	switch {
	case len(l.header) == 1 || l.names > 0:
	case row < 0:
		job.Notef("the header's %d rows were joined into the column labels; %v picks another block",
			len(l.header), message.Range)
	default:
		job.Notef("the header has %d rows, and the column labels are from %s; %v picks another block",
			len(l.header), l.rowName(row), message.Range)
		l.header = []int{row}
	}
	return labels
}

// joinHeader spreads each name rightward, as far as the group above it reaches.
func (f *frame) joinHeader(rows, cols []int) []string {
	joined := make([]string, len(cols))
	for _, i := range rows {
		group, parent := "", ""
		for k, j := range cols {
			label := f.label(i, j-f.shift)
			if label != "" || joined[k] != parent {
				group = label
			}
			parent = joined[k]
			if group != parent || f.kind(i, j-f.shift) == kindNumber { // a merged cell may span the rows
				joined[k] = strings.TrimSpace(parent + " " + group)
			}
		}
	}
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
