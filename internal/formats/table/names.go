package table

import (
	"strconv"

	"github.com/matscale/matscale/internal/formats/message"
)

// lineName names row or column i by its label, or as the file counted it.
func (t *Table) lineName(labels []string, i int) string {
	if labels != nil && labels[i] != "" {
		return message.Quote(labels[i])
	}
	return strconv.Itoa(i + t.Base())
}

// EntryName names a cell for a message.
func (t *Table) EntryName(i, j int) string {
	return "row " + t.lineName(t.RowLabels, i) + ", column " + t.lineName(t.ColLabels, j)
}

// Base is the number of the first row and column.
func (t *Table) Base() int {
	if t.ZeroBased {
		return 0
	}
	return 1
}

// WrittenNames returns each line's label as clean spells it for a file, or its number where that leaves nothing.
func (t *Table) WrittenNames(clean func(label string) string) (rows, cols []string) {
	side := func(labels []string, n int) []string {
		names := make([]string, n)
		for k := range names {
			if labels != nil {
				names[k] = clean(labels[k])
			}
			if names[k] == "" {
				names[k] = strconv.Itoa(k + t.Base())
			}
		}
		return names
	}
	return side(t.RowLabels, t.Rows), side(t.ColLabels, t.Cols)
}
