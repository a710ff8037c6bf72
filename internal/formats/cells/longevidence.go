package cells

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// longCandidates tries each likely pair of keys with each column of values.
func longCandidates(f *frame) (all []*candidate) {
	f = f.withoutGrandTotal()
	s := newSurvey(f)
	row, col, pair := s.namedPair()
	keys := s.likeliestKeys()
	switch j := f.left; {
	case s.areRegions():
		all = s.withValues([]int{j, j + 1, j + 2}, []int{j + 3, j + 4, j + 5},
			func(entryFields) weight { return 2 * proof })
	case pair != naming.NoPair:
		all = s.withValues(row, col, func(c entryFields) weight { return s.weighNamed(c, pair) })
	case len(keys) > 1:
		all = s.withValues(keys[0], keys[1], s.weighUnnamed)
	}
	first := longForm{sample: s.sample, entryFields: f.firstFields()}
	return slices.Concat(s.sized(), all, s.threeWay(all), first.countings(implausible))
}

func (f *frame) firstFields() entryFields {
	c := entryFields{[]int{f.left}, []int{f.left + 1}, f.left + 2}
	if f.width() < 3 {
		c.value = -1
	}
	return c
}

// valuesBeside lists the columns of numbers that are not keys, the likeliest first.
func (s *survey) valuesBeside(keys []int) []int {
	values := slices.DeleteFunc(slices.Clone(s.amounts), func(j int) bool { return slices.Contains(keys, j) })
	slices.SortStableFunc(values, func(a, b int) int { return int(s.weighValues(b) - s.weighValues(a)) })
	return values
}

func (s *survey) weighValues(j int) weight {
	if s.header == nil {
		return 0
	}
	return when(naming.IsAmount(s.heading(j)), proof) +
		when(naming.IsTotal(s.heading(j)), nudge) - when(s.isAside(j), sign)
}

// isAside holds for numbers that describe a line, such as its year, and are no values.
func (s *survey) isAside(j int) bool {
	p := s.column(j)
	return s.header != nil && (p.distinct == 1 && p.n > 1 && !naming.IsAmount(s.heading(j)) || p.inYears() ||
		p.isWhole() && naming.IsIdentifier(s.heading(j)))
}

// withValues weighs the likeliest column of values, and ranks a few others behind it.
func (s *survey) withValues(row, col []int, weigh func(entryFields) weight) (all []*candidate) {
	const most = 4
	values := s.valuesBeside(slices.Concat(row, col))
	if len(values) == 0 {
		return nil
	}
	c := entryFields{row, col, values[0]}
	score := weigh(c)
	for k, value := range values[:min(len(values), most)] {
		c.value = value
		l := longForm{sample: s.sample, entryFields: c, third: s.thirdKey(c)}
		all = append(all, l.countings(score-when(k > 0, sign))...)
	}
	return all
}

// weighNamed trusts the headings, unless they may be those of a table.
func (s *survey) weighNamed(c entryFields, pair naming.Pair) weight {
	hasNames := s.hasNames(c.row) && s.hasNames(c.col)
	first, second := s.name(s.left), s.name(s.left+1)
	switch {
	case first == naming.RowLabelHeading && naming.PairOf(first, second) != naming.Ends:
		return -2 * proof
	case first == "" && !hasNames && !s.isFromAFrame():
		return min(s.weighUnnamed(c), -hint) // an empty corner marks a table
	case pair > naming.Suggested && s.width() <= 6, hasNames:
		return 2 * proof
	}
	isKey := func(key []int) bool { return (s.hasNames(key) || s.column(key[0]).isWhole()) && s.repeats(key...) }
	if isKey(c.row) && isKey(c.col) && (c.row[0] == s.left || c.col[0] == s.left || !s.isNames(s.left) ||
		!s.column(s.left).isDistinct()) {
		return 2 * proof
	}
	return s.weighUnnamed(c)
}

// isFromAFrame reports whether the lines are numbered as R or pandas does it: in quotes, without a heading, from 0,
// or beside the counts of a table.
func (s *survey) isFromAFrame() bool {
	first := s.column(s.left)
	isTable := s.heading(s.right-1) == "Freq" && s.crossing([]int{s.left + 1}, []int{s.left + 2}) == 1
	return s.numbered && (s.shift == 1 || s.isQuoted(area{s.top, s.bottom, s.left, s.left + 1}) ||
		first.counts() && (first.wholes[0] == 0 || isTable))
}

// weighUnnamed judges keys by what they hold.
func (s *survey) weighUnnamed(c entryFields) weight {
	named := naming.IsAmount(s.heading(c.value)) || s.heading(c.value) == "0"
	var w weight
	switch rowNames, colNames := s.hasNames(c.row), s.hasNames(c.col); {
	case s.heading(s.left) == naming.RowLabelHeading, s.numbered && s.isNames(s.left) && !colNames:
		return -2 * proof
	case rowNames && colNames, colNames && s.repeats(c.row...):
		w = proof
	case colNames:
		w = hint
	case rowNames && (!s.repeats(c.row...) || len(c.col) > 1):
		return -2 * proof
	case rowNames && s.repeats(c.keys()...):
		w = -sign + when(named, hint)
	case rowNames && s.height() > 3 && !s.repeats(c.col...) && !named:
		w = -hint
	case rowNames:
		w = hint + when(named, sign) + when(s.crossing(c.row, c.col) == 1, hint)
	default:
		w = s.weighIndices(c, named)
	}
	if s.header != nil && (s.numbered || s.name(s.left) == "") && !s.hasNames(c.col) && !s.hasNames(c.row) {
		w = s.weighUnderEmptyCorner(w, named)
	} else if s.header != nil && s.name(c.row[0]) == "" && !s.hasNames(c.col) {
		w = -proof
	}
	return s.weighWidth(c, w, named)
}

// weighUnderEmptyCorner tells indices beside row numbers from a table of three columns.
func (s *survey) weighUnderEmptyCorner(w weight, named bool) weight {
	switch {
	case !s.numbered:
		return -2 * proof
	case s.isFromAFrame() && named:
		return w
	case s.isFromAFrame():
		return w - closeCall
	}
	return min(w-closeCall, -hint)
}

// weighWidth lowers w where further columns hold values, as those of a table do.
func (s *survey) weighWidth(c entryFields, w weight, named bool) weight {
	others := slices.DeleteFunc(s.valuesBeside(c.keys()), func(j int) bool {
		return j == c.value || s.isAside(j) && (named && s.hasNames(c.col) || s.column(j).distinct == 1 &&
			s.height() > 3 || s.column(j).inYears())
	})
	switch {
	case len(others) == 0:
		return w
	case named && len(others) < 3 && (s.hasNames(c.col) || s.crossing(c.row, c.col) > 0.6 && c.value > c.col[0]):
		return min(w, hint)
	case s.header == nil && len(others) == 1 && w > 0 && !s.hasNames(c.keys()) && s.inOrder(c.row[0], c.col[0]):
		return -hint + when(w >= sign && s.height() > 9, closeCall) // such as counts beside balanced counts
	}
	return min(w, 0) - sign
}

// weighIndices tells pairs of indices from the first two columns of a table of counts.
func (s *survey) weighIndices(c entryFields, named bool) (w weight) {
	i, j := c.row[0], c.col[0]
	a, b := s.column(i), s.column(j)
	if !s.indexSpan(i).whole || !s.indexSpan(j).whole || s.height() == 1 {
		return -proof
	}
	n := s.height()
	rows, cols := s.indexSpan(i).most, s.indexSpan(j).most
	isDense := n > sampleRows || 3*(a.distinct+b.distinct) >= 2*(rows+cols)
	sorted := s.inOrder(i, j) || s.inOrder(j, i)
	grouped := slices.IsSorted(a.wholes) && (!a.isDistinct() || n > 7) || slices.IsSorted(b.wholes) && !b.isDistinct()
	weighted := s.column(c.value).hasFractions()
	repeats := s.repeats(i, j) || n > sampleRows && !grouped && !weighted && s.repeatsAnywhere(i, j)
	switch {
	case repeats && (weighted || named) && n > 3:
		w = nudge - when(named, sign)
	case repeats:
		w = -hint - when(!isDense && !grouped, hint)
	case n == 3:
		w = -sign + when(isDense && grouped, hint)
	case s.header != nil && a.isDistinct(), !isDense && !grouped && a.isDistinct() && b.isDistinct() && !weighted:
		w = -sign + when(isDense && !a.counts() || s.header == nil && n > 3 && max(rows, cols) < 3*n, hint)
	case !isDense && !grouped && !weighted:
		w = -hint
	case n >= 100 && float64(n)*float64(n) >= 40*float64(rows)*float64(cols):
		w = proof - hint // with this many lines, a table of counts would have repeated a pair by chance
	case sorted && grouped && n > 5, weighted && n > 9:
		w = sign
	default:
		w = hint
	}
	return w + when(named, sign)
}

// sized recognises the first line of a Matrix Market file that lacks its banner: rows, columns and entries.
func (s *survey) sized() []*candidate {
	size := s.rowProfile(s.top, s.left).wholes
	if s.header != nil || s.width() != 3 || len(size) != 3 || size[2] != s.height()-1 || s.height() < 4 {
		return nil
	}
	below := *s.frame
	below.top++
	l := &longForm{sample: newSample(&below), entryFields: s.firstFields(), size: size[:2]}
	for k, n := range l.size {
		if r := l.indexSpan(s.left + k); !r.whole || r.least < 1 || r.most > n {
			return nil
		}
	}
	if l.repeats(l.keys()...) {
		return nil
	}
	l.counting = reading.TripletsFrom1
	return []*candidate{{arrangement: l, score: max(s.weighIndices(l.entryFields, false), 0) + hint}}
}

// threeWay puts a refusal in place of a long form whose lines have a third classification, unless its headings
// name the pair. It adds the ways to make a matrix of it, for the targets or the user to choose.
func (s *survey) threeWay(found []*candidate) (all []*candidate) {
	if _, _, pair := s.namedPair(); found == nil || pair != naming.NoPair || s.areRegions() {
		return nil
	}
	l := *found[0].arrangement.(*longForm)
	values := slices.DeleteFunc(s.valuesBeside(slices.Concat(l.keys(), l.third)), s.isAside)
	if l.third == nil && len(values) == 2 {
		l.value = values[1] // the first may be the third classification
		l.third = s.thirdKey(l.entryFields)
		values = values[1:]
	}
	isBare := !s.hasNames(slices.Concat(l.keys(), l.third)) &&
		(s.header == nil || s.name(s.left) == "" && !s.isFromAFrame() ||
			!naming.IsAmount(s.heading(l.value)) && s.crossing(l.row, l.col, l.third) != 1)
	if l.third == nil || len(values) != 1 && !naming.IsAmount(s.heading(l.value)) || isBare ||
		s.heading(s.left) == naming.RowLabelHeading {
		return nil
	}
	for _, c := range found {
		c.score = min(c.score, misfit)
	}
	a, b, c := l.row, l.col, l.third
	for _, keys := range [][3][]int{{a, c, b}, {b, c, a}, {slices.Concat(a, b), c}, {a, slices.Concat(b, c)}} {
		other := longForm{sample: s.sample, entryFields: entryFields{keys[0], keys[1], l.value}, third: keys[2]}
		all = append(all, other.countings(misfit)...)
	}
	l.refused = true
	l.counting = reading.LabelledTriplets
	return append(all, &candidate{arrangement: &l, score: proof})
}
