package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// findColumns tells the columns of labels from those of numbers.
func findColumns(job *reading.Job, l *layout) {
	j := l.left
	if hasRowLabels(job, l.frame) {
		l.labelCols = []int{j}
		for j++; j < l.right-1 && l.isWordColumn(j); j++ {
			l.labelCols = append(l.labelCols, j)
		}
		if len(l.labelCols) > 1 {
			job.Notef("columns %s to %s were joined into the row labels; %v picks another block",
				reading.ColumnName(l.left), reading.ColumnName(j-1), message.Range)
		}
	}
	for ; j < l.right; j++ {
		switch {
		case l.header != nil && l.heading(j) == "" && l.columnTally(j).filled() == 0:
			// A spacer between groups of columns.
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j) && l.labelCols == nil:
			l.labelCols = []int{j}
			job.Notef("the text in column %s was read as the row labels; %v picks another block",
				reading.ColumnName(j), message.Range)
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j):
			job.Notef("left out column %s (%s), which holds text; %v picks another block",
				reading.ColumnName(j), message.Quote(l.heading(j)), message.Range)
		default:
			l.cols = append(l.cols, j)
		}
	}
}

// isWordColumn holds for words that are not numbers with a unit, such as $12.
func (f *frame) isWordColumn(j int) bool {
	words := 0
	for i := f.top; i < f.bottom; i++ {
		switch f.kind(i, j) {
		case kindNumber:
			return false
		case kindWord:
			s := f.label(i, j)
			if !strings.ContainsAny(s, "0123456789") || strings.ToLower(s[:1]) != strings.ToUpper(s[:1]) {
				words++
			}
		default:
		}
	}
	return words > 0 && (f.height() > 1 || f.header != nil)
}

func hasRowLabels(job *reading.Job, f *frame) bool {
	switch job.Format {
	case reading.Numbers, reading.HeaderOnly:
		return false
	case reading.LabelsOnly, reading.Labelled:
		return true
	default:
	}
	if f.width() == 1 {
		return false
	}
	first := f.columnTally(f.left)
	corner := f.heading(f.left)
	switch {
	case first[kindWord] > first[kindNumber], f.header != nil && (corner == "" || isKeyName(corner)):
		return true
	case f.header == nil:
		return false
	case f.rowTally(f.header[len(f.header)-1])[kindWord] == 0 || f.headsItsRows():
		return true
	}
	return isColumnOfIdentifiers(job, f)
}

// headsItsRows reports whether the header repeats the first column.
func (f *frame) headsItsRows() bool {
	for k := range f.height() {
		if f.label(f.top+k, f.left) != f.heading(f.left+1+k) {
			return false
		}
	}
	return true
}

// isColumnOfIdentifiers decides on a first column of numbers under a heading.
func isColumnOfIdentifiers(job *reading.Job, f *frame) bool {
	ids, ok := f.identifiers(area{f.top, f.bottom, f.left, f.left + 1})
	if !ok || len(ids) == f.height() && (f.height() == f.width() || f.height() == 1) {
		return false
	}
	column := "the first column (" + message.Quote(f.heading(f.left)) + ")"
	if len(ids) < f.height() || areYears(ids) || len(ids) > 2 && f.isCounter(f.left) {
		job.Notef("%s was read as row labels; if it is data, give %v", column, message.Format.To("header"))
		return true
	}
	if len(ids) > 2 && slices.IsSorted(ids) || f.height() == f.width()-1 {
		job.Notef("%s was read as data; if it holds row labels, give %v", column, message.Format.To("header+labels"))
	}
	return false
}
