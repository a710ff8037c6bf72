package matrixfile

import (
	"bufio"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/matscale/matscale/internal/words"
)

// formulaStarts are the characters with which a spreadsheet starts a formula.
const formulaStarts = "=+-@＝＋－＠"

func needsGuard(label string) bool {
	return strings.IndexAny(strings.TrimLeft(label, "' "), formulaStarts) == 0
}

// guard puts an apostrophe before a formula. One that already has apostrophes
// gets another, so that unguard is its exact inverse.
func guard(label string) string {
	if needsGuard(label) {
		return "'" + label
	}
	return label
}

func unguard(label string) string {
	if strings.HasPrefix(label, "'") && needsGuard(label) {
		return label[1:]
	}
	return label
}

// records writes CSV or TSV.
type records struct {
	w         *bufio.Writer
	separator byte
	line      []byte
}

func newRecords(w *bufio.Writer, format Format) *records {
	if format == TSV {
		return &records{w: w, separator: '\t'}
	}
	return &records{w: w, separator: ','}
}

// encode quotes any separator, not only the one in use: a spreadsheet in
// another locale would split there and might find a formula.
func encode(label string) string {
	s := guard(strings.TrimSpace(words.Printable(label)))
	if strings.ContainsAny(s, `",;|`) || strings.ContainsFunc(s, unicode.IsSpace) || strings.IndexAny(s, "#%`<{[") == 0 {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

func (r *records) fields(fields ...string) {
	for _, field := range fields {
		r.line = append(append(r.line, field...), r.separator)
	}
}

func (r *records) value(v complex128) { r.line = append(appendValue(r.line, v), r.separator) }

func (r *records) end() {
	r.line[len(r.line)-1] = '\n'
	put(r.w, r.line)
	r.line = r.line[:0]
}

// names returns the encoded labels of one side, with indices where there are none.
func (t *Table) names(labels []string, n int) []string {
	names := make([]string, n)
	for i := range names {
		if labels != nil {
			names[i] = encode(labels[i])
		}
		if names[i] == "" {
			names[i] = strconv.Itoa(i + t.base())
		}
	}
	return names
}

func (r *records) table(t *Table) {
	if t.RowStart != nil {
		r.triplets(t)
		return
	}
	var rowNames []string
	if t.RowLabels != nil || t.needsNumbering() {
		rowNames = t.names(t.RowLabels, t.Rows)
		r.fields(encode(t.safeCorner()))
	}
	if t.ColLabels != nil || rowNames != nil {
		r.fields(t.names(t.ColLabels, t.Cols)...)
		r.end()
	}
	for i := range t.Rows {
		if rowNames != nil {
			r.fields(rowNames[i])
		}
		for j := range t.Cols {
			r.value(t.value(i*t.Cols + j))
		}
		r.end()
	}
}

func allWords(labels []string) bool {
	return labels != nil && !slices.ContainsFunc(labels, func(s string) bool { return s == "" || textKind(s) != kindWord })
}

func hasTripletHeadings(labels []string) bool {
	names := keys(labels, strings.ToLower)
	return slices.ContainsFunc(tripletHeadings, func(pair [2]string) bool {
		return slices.Contains(names, pair[0]) && slices.Contains(names, pair[1])
	})
}

// needsNumbering reports whether a table with no row labels would read back as
// something else: as triplets, or with its first column taken for labels.
func (t *Table) needsNumbering() bool {
	wholeColumn := func(j int) bool {
		for i := range t.Rows {
			if !isIndex(t.Real[i*t.Cols+j]) {
				return false
			}
		}
		return true
	}
	if t.ColLabels != nil {
		return !allWords(t.ColLabels) || isKeyName(t.ColLabels[0]) || hasTripletHeadings(t.ColLabels) || wholeColumn(0)
	}
	return t.Cols == 3 && t.Rows != 3 && wholeColumn(0) && wholeColumn(1)
}

// safeCorner keeps the corner unless only an empty one marks the labels as such.
func (t *Table) safeCorner() string {
	years := make([]int, len(t.ColLabels))
	for j, label := range t.ColLabels {
		years[j], _ = parseDigits([]byte(label))
	}
	switch {
	case !allWords([]string{t.Corner}), hasTripletHeadings(append([]string{t.Corner}, t.ColLabels...)):
	case t.Cols == 2 && (!allWords(t.RowLabels) || repeated(t.RowLabels) != nil):
	case (allWords(t.RowLabels) || isKeyName(t.Corner)) && (allWords(t.ColLabels) || areYears(years)):
		return t.Corner
	}
	return ""
}

// triplets adds explicit zeros where the entries alone would not tell the
// shape, the index base or the order of the labels.
func (r *records) triplets(t *Table) {
	rows, cols := t.names(t.RowLabels, t.Rows), t.names(t.ColLabels, t.Cols)
	labelled := t.RowLabels != nil || t.ColLabels != nil
	if labelled {
		r.fields(rowLabelHeading, colLabelHeading, "value")
	} else {
		r.fields("row", "col", "value")
	}
	r.end()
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
			write(i, t.Column(k), t.value(k))
		}
	}
	for named < t.Cols {
		if !labelled {
			named = t.Cols - 1
		}
		write(t.Rows-1, named, 0)
	}
}
