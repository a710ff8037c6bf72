package cells

import (
	"context"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// Border is what is written around a dense table's numbers.
type Border struct {
	Corner string
	Labels bool // a column of labels or numbers, which also takes a header
}

// SafeBorder returns the plainest border with which a dense table reads back as itself. The names of its lines are
// those that will be written.
func SafeBorder(t *table.Table, rows, cols []string) Border {
	b := Border{Labels: t.RowLabels != nil || needsNumbering(t)}
	if b.Labels {
		b.Corner = safeCorner(t)
	}
	for _, b := range []Border{b, {Labels: true}} {
		if !hasWholeLine(t) && !hasPairHeadings(t) || b.readsBack(t, rows, cols) {
			return b
		}
	}
	return Border{naming.RowLabelHeading, true}
}

// readsBack asks the reader.
func (b Border) readsBack(t *table.Table, rows, cols []string) bool {
	g := NewGrid(',', numeral.AnyMark)
	addRow := func(label string, n int, field func(j int) []byte) {
		if b.Labels {
			g.Add([]byte(label))
		}
		for j := range n {
			g.Add(field(j))
		}
		_ = g.EndRow(g.rows.n + 1) // a table that is too large is not read back below
	}
	if b.Labels || t.ColLabels != nil {
		addRow(b.Corner, t.Cols, func(j int) []byte { return []byte(cols[j]) })
	}
	var space []byte
	for i := range t.Rows {
		addRow(rows[i], t.Cols, func(j int) []byte {
			space = numeral.AppendValue(space[:0], t.Value(i*t.Cols+j))
			return space
		})
	}
	c, err := newContest(&reading.Job{Context: context.Background()}, g)
	if err != nil {
		return false
	}
	l, isTable := c.winner.arrangement.(*layout)
	return isTable && l.height() == t.Rows && len(l.cols) == t.Cols
}

func allWords(labels []string) bool {
	notWord := func(s string) bool { return s == "" || textKind(s) != kindWord || strings.HasSuffix(s, "%") }
	return labels != nil && !slices.ContainsFunc(labels, notWord)
}

func hasPairHeadings(t *table.Table) bool {
	names := naming.Keys(append([]string{t.Corner}, t.ColLabels[:min(len(t.ColLabels), mostFields)]...),
		strings.ToLower)
	return slices.ContainsFunc(names, func(row string) bool {
		return slices.ContainsFunc(names, func(col string) bool { return naming.PairOf(row, col) != naming.NoPair })
	})
}

func isWholeColumn(t *table.Table, j int) bool {
	for i := range t.Rows {
		if !numeral.IsIndex(t.Real[i*t.Cols+j]) {
			return false
		}
	}
	return true
}

// hasWholeLine reports whether the first row or an early column could pass for labels.
func hasWholeLine(t *table.Table) bool {
	for j := range min(t.Cols, mostFields) {
		if isWholeColumn(t, j) {
			return true
		}
	}
	return t.Rows*t.Cols <= sampleRows || !slices.ContainsFunc(t.Real[:t.Cols], func(v float64) bool {
		return !numeral.IsIndex(v)
	})
}

// needsNumbering reports whether a table with no row labels would leave a reader in doubt.
func needsNumbering(t *table.Table) bool {
	if t.ColLabels != nil {
		return !allWords(t.ColLabels) || naming.IsKey(t.ColLabels[0]) || hasPairHeadings(t) || isWholeColumn(t, 0)
	}
	return t.Cols == 3 && t.Rows != 3 && isWholeColumn(t, 0) && isWholeColumn(t, 1)
}

// safeCorner keeps the corner unless only an empty one marks the labels as such.
func safeCorner(t *table.Table) string {
	years := make([]int, len(t.ColLabels))
	for j, label := range t.ColLabels {
		years[j], _ = numeral.ParseDigits([]byte(label))
	}
	switch {
	case !allWords([]string{t.Corner}), hasPairHeadings(t):
	case t.Cols == 2 && (!allWords(t.RowLabels) || naming.Repeated(t.RowLabels) != nil):
	case (allWords(t.RowLabels) || naming.IsKey(t.Corner)) && (allWords(t.ColLabels) || areYears(years)):
		return t.Corner
	}
	return ""
}
