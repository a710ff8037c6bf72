package matrixfile

import (
	"slices"
	"strings"
)

// settleHeader decides whether a first row with numbers in it is the header.
func (r *reader) settleHeader(f *frame) {
	var take bool
	switch r.Format {
	case Numbers, LabelsOnly:
		if f.header != nil {
			f.top, f.header, f.shift = f.header[0], nil, 0
		}
	case HeaderOnly, Labelled:
		take = f.header == nil
	default:
		take = f.height() > 1 && f.width() > 1 && r.isNumericHeader(f)
	}
	if take {
		f.header = append(f.header, f.top)
		f.top++
	}
}

func (r *reader) isNumericHeader(f *frame) bool {
	below := f.tally(area{f.top + 1, f.bottom, f.left, f.left + 1})
	wordsBelow := below[kindWord] > below[kindNumber]
	ids, _ := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right})
	switch corner := f.kind(f.top, f.left); {
	case f.header != nil: // group names above, years below
		return (corner == kindBlank || areYears(ids)) && ids != nil && wordsBelow && !f.isComplete(f.header[len(f.header)-1])
	case corner == kindNumber, corner == kindMissing && !wordsBelow:
		if all, _ := f.identifiers(area{f.top, f.top + 1, f.left, f.right}); areYears(all) || areYears(ids) || f.repeatsFirstColumn() {
			r.notes.add("the first row was read as data; if it is a header, give --format header or --format header+labels")
		}
		return false
	case areYears(ids), corner == kindBlank && wordsBelow, isKeyName(f.label(f.top, f.left)) && f.isComplete(f.top):
		return true
	case wordsBelow:
		return r.isHeaderOverWords(f, ids)
	}
	return r.isHeaderOverNumbers(f, ids)
}

// isHeaderOverNumbers judges a first column of numbers under a corner that is not one.
func (r *reader) isHeaderOverNumbers(f *frame, ids []int) bool {
	column := area{f.top + 1, f.bottom, f.left, f.left + 1}
	below, _ := f.identifiers(column)
	numbered := areConsecutive(ids) && areConsecutive(below) && ids[0] == below[0] && ids[0] <= 1
	row := f.rowTally(f.top)
	switch isBlank := f.at(f.top, f.left) == blank; {
	case isBlank && (!f.isComplete(f.top) || f.tally(column).filled() < f.height()-1):
		return false // empty cells are zeros here, and the corner is one
	case isBlank && !numbered && f.hasBlankDiagonal():
		return false
	case numbered, f.repeatsFirstColumn() && (!isBlank || slices.IsSorted(ids)), !isBlank && row[kindWord] >= row[kindNumber]:
		return true
	case !isBlank && ids == nil && row[kindWord] == 0:
		return false // more likely a flaw in the first cell, which will be reported
	}
	r.notes.add("the first row was read as a header, because its first cell holds no number; if it is data, give --format numbers")
	return true
}

func (f *frame) hasBlankDiagonal() bool {
	for k := range f.height() {
		if f.at(f.top+k, f.left+k) != blank {
			return false
		}
	}
	return f.height() == f.width()
}

// isHeaderOverWords decides between "Mode,1,2" and "North,1,2".
func (r *reader) isHeaderOverWords(f *frame, ids []int) bool {
	row := f.rowTally(f.top)
	if row[kindWord] > 0 && ids == nil {
		// Words above numbers, unlike a second column of labels or a single flaw.
		return row[kindWord] > max(row[kindNumber], f.rowTally(f.top + 1)[kindWord])
	}
	squareAsData, squareBelow := f.height() == f.width()-1, f.height() == f.width()
	if ids != nil && (row[kindWord] > 0 || squareBelow || slices.IsSorted(ids) && !squareAsData) {
		r.notes.add("the numbers in the first row were read as column labels; if they are data, give --format labels")
		return true
	}
	r.notes.add("the first row was read as data; if its numbers are column labels, give --format header+labels")
	return false
}

// repeatsFirstColumn reports whether the first row lists the same names as the first column.
func (f *frame) repeatsFirstColumn() bool {
	if f.height() != f.width() || f.width() < 3 {
		return false
	}
	var names []string
	for k := 1; k < f.width(); k++ {
		if f.at(f.top, f.left+k) != f.at(f.top+k, f.left) {
			return false
		}
		names = append(names, f.label(f.top, f.left+k))
	}
	// A symmetric matrix has this property too, but not a corner that stands out.
	return repeated(names) == nil && (f.kind(f.top, f.left) != kindNumber || len(names) > 2 && !f.isSymmetric())
}

func (f *frame) isSymmetric() bool {
	for i := range f.height() {
		for j := range i {
			if f.at(f.top+i, f.left+j) != f.at(f.top+j, f.left+i) {
				return false
			}
		}
	}
	return true
}

func (f *frame) isComplete(i int) bool { return f.rowTally(i).filled() == f.width()-1 }

func areYears(ids []int) bool {
	if len(ids) < 2 || slices.Min(ids) < 1800 || slices.Max(ids) > 2200 {
		return false
	}
	backward := slices.Clone(ids)
	slices.Reverse(backward)
	return slices.IsSorted(ids) || slices.IsSorted(backward)
}

// isKeyName recognises the heading of a column of labels.
func isKeyName(s string) bool {
	s = strings.ToLower(s)
	s, _, _ = strings.Cut(s, "/") // from/to
	return strings.Contains(s, `\`) || strings.HasSuffix(s, "_id") || strings.HasSuffix(s, " id") || slices.Contains([]string{
		"id", "index", "row", "label", "name", "code", "zone", "taz", "year", "age", "bin", "region", "sector",
		"country", "origin", "from", "group", "category", "unnamed: 0",
	}, s)
}
