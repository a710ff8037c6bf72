package cells

import (
	"regexp"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
)

// labelWeight is the evidence that column j holds labels, if those before it do.
func labelWeight(s *sample, j int) weight {
	named := s.names > 0 && s.at(s.names, j) != blank
	switch {
	case s.width() == 1 || s.height() == 0:
		return -proof
	case j == s.left && s.column(j).isWords():
		return 3 * proof
	case j > s.left && s.isWordColumn(j):
		return wordColumnWeight(s, j)
	case named, s.column(j).isFull() && s.isQuoted(area{s.top, s.bottom, j, j + 1}):
		return proof
	case s.header == nil:
		return -proof + when(j == s.left && s.column(j).padded && s.column(j).areIDs() && !s.column(j+1).padded,
			proof+hint)
	case j == s.left:
		return firstColumnWeight(s)
	}
	return laterColumnWeight(s, j)
}

// wordColumnWeight lets text draw the column before it into the labels, as a name does its code.
func wordColumnWeight(s *sample, j int) weight {
	switch before := s.column(j - 1); {
	case before.hasFractions() && !before.rising:
		return 0
	case s.header == nil:
		return proof + sign
	}
	return proof
}

// firstColumnWeight decides on a first column of numbers under a header.
func firstColumnWeight(s *sample) weight {
	p, corner := s.column(s.left), s.heading(s.left)
	heads := s.rowProfile(s.header[len(s.header)-1], s.left+1)
	switch {
	case corner == "", naming.IsKey(corner):
		return proof
	case s.kind(s.header[0], s.left) == kindNumber && len(s.header) == 1:
		return -proof
	case heads.tally[kindWord] == heads.classes && heads.tally[kindNumber] > 0, heads.tally[kindWord] == 0,
		s.headsItsRows():
		return proof
	case p.isWhole() && (naming.IsIdentifier(corner) || p.padded), p.tally[kindWord] > 1:
		return proof - hint
	case p.areIDs() && p.n > 1:
		return identifierWeight(s, p)
	case p.rising && p.isFull() && p.n > 3:
		return -hint
	case p.isWhole():
		return -sign
	}
	return -proof
}

// identifierWeight judges distinct whole numbers under a heading that says nothing.
func identifierWeight(s *sample, p *profile) weight {
	next := s.column(s.left + 1)
	squareWithout := s.height() == s.width()-1
	switch {
	case p.counts() && p.n > 4:
		return sign
	case p.classes > 0, p.areYears(), p.standsApartFrom(next), p.counts() &&
		(p.n > 2 || p.wholes[0] == 0 || squareWithout):
		return hint
	case p.rising && p.n > 5 && !next.rising:
		return nudge
	case p.rising && (p.n > 2 || s.width() > 2), squareWithout, p.counts():
		return -hint
	}
	return -sign
}

// laterColumnWeight decides on numbers after a column of labels: a code, or a second classification.
func laterColumnWeight(s *sample, j int) weight {
	p, heading := s.column(j), s.heading(j)
	before := make([]int, j-s.left)
	for k := range before {
		before[k] = s.left + k
	}
	switch {
	case heading == "" && p.isFull() && s.heading(s.left) == "" && s.heading(s.right-1) != "":
		return proof
	case s.heading(s.left) == naming.RowLabelHeading, textKind(heading) == kindNumber, j == s.right-2 && !s.isCode(j):
		return -proof
	}
	last := s.header[len(s.header)-1]
	heads := s.rowProfile(last, j+1)
	standsOut := s.kind(last, j) == kindWord && heads.tally[kindNumber] > 0 && heads.tally[kindWord] == heads.classes &&
		!naming.IsTotal(heading)
	crossing := s.crossing(before, []int{j})
	tellsApart := s.repeats(before...) && !s.repeats(append(before, j)...)
	switch {
	case s.heading(s.left) == "":
		return afterNumberingWeight(s, j, standsOut)
	case standsOut && tellsApart, s.isCode(j):
		return proof
	case !p.isWhole() && p.tally[kindWord] < 2:
		return -proof
	case crossing > 0.6 && (naming.IsIdentifier(heading) || !p.isWhole() || p.cycles() && p.n > 8):
		return proof - hint
	case tellsApart && naming.IsIdentifier(heading):
		return hint
	case crossing > 0.6 && p.isOutgrownBy(s.column(j+1)) && (p.cycles() || p.n > 8):
		return proof - hint
	case standsOut, naming.IsIdentifier(heading), tellsApart && !p.isDistinct():
		return -hint
	}
	return -proof
}

// afterNumberingWeight judges numbers after a first column with no heading. That is all the labels, unless it only
// numbers the rows of a data frame.
func afterNumberingWeight(s *sample, j int, standsOut bool) weight {
	p, first := s.column(j), s.column(s.left)
	isFrame := first.counts() && (first.wholes[0] == 0 || s.isQuoted(area{s.top, s.bottom, s.left, s.left + 1}))
	switch {
	case !isFrame || !p.isWhole():
		return -proof
	case p.padded, p.rising && (standsOut || s.isCode(j)):
		return sign
	case j == s.left+1 && p.rising && p.counts() && p.n > 2 && p.isOutgrownBy(s.column(j+1)):
		return nudge
	case standsOut, naming.IsIdentifier(s.heading(j)), p.rising && s.kind(s.header[0], j) == kindWord &&
		s.heading(j) != "V1":
		return -hint
	}
	return -proof
}

// isCode holds for whole numbers that a heading and their own form both mark as names.
func (s *sample) isCode(j int) bool {
	p, heading := s.column(j), s.heading(j)
	if !p.isWhole() || s.height() < 2 {
		return false
	}
	if strings.EqualFold(heading, "year") {
		return p.inYears()
	}
	oneLength := slices.Min(p.wholes) >= 10 && slices.Max(p.wholes) < 100*slices.Min(p.wholes)
	return p.padded || naming.IsCode(heading) && p.isDistinct() && (p.n > 3 || !s.repeats(s.left)) &&
		(oneLength || p.counts() && p.n > 2)
}

// class matches 18-34, 65+, <5, (0,10] and dates, but not numbers with a unit or a mark, such as $12 and 12*.
var class = regexp.MustCompile(`^([(\[].*[,;].*[)\]]|[<>≤≥].*|\d+ ?\+|` +
	`\d[\d.]*( ?[-–/:] ?| to |[QM])\d.*|\d+(st|nd|rd|th))$`)

// isWordColumn holds for a column of text with no number in it.
func (f *frame) isWordColumn(j int) bool {
	words := 0
	for i := range f.sampled {
		switch f.kind(i, j) {
		case kindNumber:
			return false
		case kindWord:
			if words == 0 && isText(f.label(i, j)) {
				words++
			}
		default:
		}
	}
	return words > 0 && (f.height() > 1 || f.header != nil)
}

func isText(s string) bool {
	return !strings.ContainsAny(s, "0123456789") || strings.ToLower(s[:1]) != strings.ToUpper(s[:1]) ||
		class.MatchString(s)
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
