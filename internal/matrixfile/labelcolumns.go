package matrixfile

import (
	"fmt"
	"slices"
	"strings"
)

// findColumns tells the columns of labels from those of numbers.
func (r *reader) findColumns(l *layout) {
	j := l.left
	if r.hasRowLabels(l.frame) {
		for l.labelCols, j = []int{j}, j+1; j < l.right-1 && l.isWordColumn(j); j++ {
			l.labelCols = append(l.labelCols, j)
		}
		if len(l.labelCols) > 1 {
			r.notes.add(fmt.Sprintf("columns %s to %s were joined into the row labels; --range picks another block", columnName(l.left), columnName(j-1)))
		}
	}
	for ; j < l.right; j++ {
		switch {
		case l.header != nil && l.heading(j) == "" && l.columnTally(j).filled() == 0:
			// A spacer between groups of columns.
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j) && l.labelCols == nil:
			l.labelCols = []int{j}
			r.notes.add("the text in column " + columnName(j) + " was read as the row labels; --range picks another block")
		case l.header != nil && l.height() > 1 && l.cols != nil && l.isWordColumn(j):
			r.notes.add("left out column " + columnName(j) + " (" + quote(l.heading(j)) + "), which holds text; --range picks another block")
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
			if s := f.label(i, j); !strings.ContainsAny(s, "0123456789") || strings.ToLower(s[:1]) != strings.ToUpper(s[:1]) {
				words++
			}
		default:
		}
	}
	return words > 0 && (f.height() > 1 || f.header != nil)
}

func (r *reader) hasRowLabels(f *frame) bool {
	switch r.Format {
	case Numbers, HeaderOnly:
		return false
	case LabelsOnly, Labelled:
		return true
	default:
	}
	if f.width() == 1 {
		return false
	}
	first, corner := f.columnTally(f.left), f.heading(f.left)
	switch {
	case first[kindWord] > first[kindNumber], f.header != nil && (corner == "" || isKeyName(corner)):
		return true
	case f.header == nil:
		return false
	case f.rowTally(f.header[len(f.header)-1])[kindWord] == 0 || f.headsItsRows():
		return true
	}
	return r.isColumnOfIdentifiers(f)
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
func (r *reader) isColumnOfIdentifiers(f *frame) bool {
	ids, ok := f.identifiers(area{f.top, f.bottom, f.left, f.left + 1})
	if !ok || len(ids) == f.height() && (f.height() == f.width() || f.height() == 1) {
		return false
	}
	column := "the first column (" + quote(f.heading(f.left)) + ")"
	if len(ids) < f.height() || areYears(ids) || len(ids) > 2 && f.isCounter(f.left) {
		r.notes.add(column + " was read as row labels; if it is data, give --format header")
		return true
	}
	if len(ids) > 2 && slices.IsSorted(ids) || f.height() == f.width()-1 {
		r.notes.add(column + " was read as data; if it holds row labels, give --format header+labels")
	}
	return false
}
