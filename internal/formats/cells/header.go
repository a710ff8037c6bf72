package cells

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// settleHeader decides whether a first row with numbers in it is the header.
func settleHeader(job *reading.Job, f *frame) {
	var take bool
	switch job.Format {
	case reading.Numbers, reading.LabelsOnly:
		if f.header != nil {
			f.top = f.header[0]
			f.header = nil
			f.shift = 0
		}
	case reading.HeaderOnly, reading.Labelled:
		take = f.header == nil
	default:
		take = f.height() > 1 && f.width() > 1 && isNumericHeader(job, f)
	}
	if take {
		f.header = append(f.header, f.top)
		f.top++
	}
}

func isNumericHeader(job *reading.Job, f *frame) bool {
	below := f.tally(area{f.top + 1, f.bottom, f.left, f.left + 1})
	wordsBelow := below[kindWord] > below[kindNumber]
	ids, _ := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right})
	corner := f.kind(f.top, f.left)
	switch {
	case f.header != nil: // group names above, years below
		return (corner == kindBlank || areYears(ids)) && ids != nil && wordsBelow &&
			!f.isComplete(f.header[len(f.header)-1])
	case corner == kindNumber, corner == kindMissing && !wordsBelow:
		all, _ := f.identifiers(area{f.top, f.top + 1, f.left, f.right})
		if areYears(all) || areYears(ids) || f.repeatsFirstColumn() {
			job.Notef("the first row was read as data; if it is a header, give %v or %v",
				message.Format.To("header"), message.Format.To("header+labels"))
		}
		return false
	case areYears(ids), corner == kindBlank && wordsBelow, isKeyName(f.label(f.top, f.left)) && f.isComplete(f.top):
		return true
	case wordsBelow:
		return isHeaderOverWords(job, f, ids)
	}
	return isHeaderOverNumbers(job, f, ids)
}

// isHeaderOverNumbers judges a first column of numbers under a corner that is not one.
func isHeaderOverNumbers(job *reading.Job, f *frame, ids []int) bool {
	column := area{f.top + 1, f.bottom, f.left, f.left + 1}
	below, _ := f.identifiers(column)
	numbered := areConsecutive(ids) && areConsecutive(below) && ids[0] == below[0] && ids[0] <= 1
	row := f.rowTally(f.top)
	isBlank := f.at(f.top, f.left) == blank
	switch {
	case isBlank && (!f.isComplete(f.top) || f.tally(column).filled() < f.height()-1):
		return false // empty cells are zeros here, and the corner is one
	case isBlank && !numbered && f.hasBlankDiagonal():
		return false
	case numbered, f.repeatsFirstColumn() && (!isBlank || slices.IsSorted(ids)):
		return true
	case !isBlank && row[kindWord] >= row[kindNumber]:
		return true
	case !isBlank && ids == nil && row[kindWord] == 0:
		return false // more likely a flaw in the first cell, which will be reported
	}
	job.Notef("the first row was read as a header, because its first cell holds no number; if it is data, give %v",
		message.Format.To("numbers"))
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
func isHeaderOverWords(job *reading.Job, f *frame, ids []int) bool {
	row := f.rowTally(f.top)
	if row[kindWord] > 0 && ids == nil {
		// Words above numbers, unlike a second column of labels or a single flaw.
		return row[kindWord] > max(row[kindNumber], f.rowTally(f.top + 1)[kindWord])
	}
	squareAsData, squareBelow := f.height() == f.width()-1, f.height() == f.width()
	if ids != nil && (row[kindWord] > 0 || squareBelow || slices.IsSorted(ids) && !squareAsData) {
		job.Notef("the numbers in the first row were read as column labels; if they are data, give %v",
			message.Format.To("labels"))
		return true
	}
	job.Notef("the first row was read as data; if its numbers are column labels, give %v",
		message.Format.To("header+labels"))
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
	return naming.Repeated(names) == nil && (f.kind(f.top, f.left) != kindNumber || len(names) > 2 && !f.isSymmetric())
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
	if strings.Contains(s, `\`) || strings.HasSuffix(s, "_id") || strings.HasSuffix(s, " id") {
		return true
	}
	return slices.Contains(keyNames, s)
}

var keyNames = []string{
	"id", "index", "row", "label", "name", "code", "zone", "taz", "year", "age", "bin", "region", "sector",
	"country", "origin", "from", "group", "category", "unnamed: 0",
}
