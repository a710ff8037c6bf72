package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
)

func allWords(labels []string) bool {
	notWord := func(s string) bool { return s == "" || textKind(s) != kindWord }
	return labels != nil && !slices.ContainsFunc(labels, notWord)
}

func hasTripletHeadings(labels []string) bool {
	names := naming.Keys(labels, strings.ToLower)
	return slices.ContainsFunc(tripletHeadings, func(pair [2]string) bool {
		return slices.Contains(names, pair[0]) && slices.Contains(names, pair[1])
	})
}

// NeedsNumbering reports whether a table with no row labels would read back as
// something else: as triplets, or with its first column taken for labels.
func NeedsNumbering(t *table.Table) bool {
	wholeColumn := func(j int) bool {
		for i := range t.Rows {
			if !numeral.IsIndex(t.Real[i*t.Cols+j]) {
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

// SafeCorner keeps the corner unless only an empty one marks the labels as such.
func SafeCorner(t *table.Table) string {
	years := make([]int, len(t.ColLabels))
	for j, label := range t.ColLabels {
		years[j], _ = numeral.ParseDigits([]byte(label))
	}
	switch {
	case !allWords([]string{t.Corner}), hasTripletHeadings(append([]string{t.Corner}, t.ColLabels...)):
	case t.Cols == 2 && (!allWords(t.RowLabels) || naming.Repeated(t.RowLabels) != nil):
	case (allWords(t.RowLabels) || isKeyName(t.Corner)) && (allWords(t.ColLabels) || areYears(years)):
		return t.Corner
	}
	return ""
}
