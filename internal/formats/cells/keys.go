package cells

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/naming"
)

// mostFields is how many columns are searched for the keys and the values of a long form.
const mostFields = 64

// survey sorts the columns of a possible long form by what they can be.
type survey struct {
	*sample
	numbered bool    // the first column names the lines, as R and pandas add it
	keys     [][]int // classifications: a column each, or a code with its name
	amounts  []int
}

func newSurvey(f *frame) *survey {
	s := &survey{sample: newSample(f)}
	first := s.column(f.left)
	unnamed := slices.Contains([]string{"", "unnamed: 0", "index", "id"}, f.name(f.left))
	s.numbered = f.header != nil && f.width() > 3 && unnamed && first.isDistinct()
	for j := f.left; j < min(f.right, f.left+mostFields); j++ {
		if s.numbered && j == f.left {
			continue
		}
		p := s.column(j)
		if p.isAmounts() {
			s.amounts = append(s.amounts, j)
		}
		isConstant := p.distinct == 1 && p.n > 1 && f.width() > 3 && (f.header != nil || p.isWords())
		switch last := len(s.keys) - 1; {
		case isConstant, !p.isWhole() && !s.isNames(j), naming.IsAmount(f.name(j)) && p.isAmounts() &&
			f.name(j) != "target":
		case last >= 0 && s.restates(s.keys[last], j):
			s.keys[last] = append(s.keys[last], j)
		default:
			s.keys = append(s.keys, []int{j})
		}
	}
	return s
}

// isNames holds for a column of words, unlike one of occasional remarks.
func (s *survey) isNames(j int) bool {
	p := s.column(j)
	return (p.isWords() || p.tally[kindWord] > 1 && !p.hasFractions()) && (p.isFull() || j == s.left || s.width() == 3)
}

func (s *survey) hasNames(key []int) bool { return slices.ContainsFunc(key, s.isNames) }

// restates reports whether column j adds no classification to the key before it: it is its name, or lies within it.
func (s *survey) restates(key []int, j int) bool {
	before := key[len(key)-1]
	areNames := s.isNames(before) && s.isNames(j)
	if s.width() < 4 || s.width() == 4 && !areNames || before != j-1 || j == s.right-1 {
		return false
	}
	a, b, both := s.distinct(key...), s.distinct(j), s.distinct(append(slices.Clip(key), j)...)
	if areNames {
		return s.column(before).isFull() && both == max(a, b) && both < len(s.picks)
	}
	return s.isNames(before) != s.isNames(j) && both == a && both == b && both < len(s.picks)
}

// keyOf returns the classification that column j is part of.
func (s *survey) keyOf(j int) []int {
	for _, key := range s.keys {
		if slices.Contains(key, j) {
			return key
		}
	}
	return []int{j}
}

// namedPair finds the keys by their headings.
func (s *survey) namedPair() (row, col []int, best naming.Pair) {
	var names []string
	for j := s.left; j < min(s.right, s.left+mostFields) && s.header != nil; j++ {
		names = append(names, s.name(j))
	}
	for a, first := range names {
		for b, second := range names {
			pair := naming.PairOf(first, second)
			// I and J may just as well be two of the sectors of a table.
			if pair > best && (first != "i" || a == 0 && s.width() == 3 || a == 1 && s.width() == 4 && s.numbered) {
				row, col, best = []int{s.left + a}, []int{s.left + b}, pair
			}
		}
	}
	if best != naming.NoPair && best < naming.Positions && !slices.Equal(s.keyOf(row[0]), s.keyOf(col[0])) {
		return s.keyOf(row[0]), s.keyOf(col[0]), best
	}
	return row, col, best
}

// likeliestKeys lists the classifications that come before the values, and any further ones in words.
func (s *survey) likeliestKeys() [][]int {
	keys := slices.DeleteFunc(slices.Clone(s.keys), func(key []int) bool {
		return !s.hasNames(key) && len(s.amounts) > 0 && key[0] == s.amounts[len(s.amounts)-1]
	})
	named := slices.DeleteFunc(slices.Clone(keys), func(key []int) bool { return !s.hasNames(key) })
	if len(named) > 1 {
		return named
	}
	return keys[:min(len(keys), 2)]
}

// thirdKey returns a classification that tells apart lines with the same row and column, or nil.
func (s *survey) thirdKey(c entryFields) []int {
	pairs := s.distinct(c.keys()...)
	for _, key := range s.keys {
		isFree := !slices.Contains(key, c.value) && !slices.Contains(c.keys(), key[0])
		isClass := s.hasNames(key) || s.crossing(c.row, c.col, key) > 0.6
		if isFree && isClass && s.repeats(key...) && s.distinct(slices.Concat(c.keys(), key)...) > pairs {
			return key
		}
	}
	return nil
}

// areRegions recognises two genomic intervals, each a chromosome, a start and an end.
func (s *survey) areRegions() bool {
	isRegion := func(j int) bool {
		starts, ends := s.column(j+1).wholes, s.column(j+2).wholes
		if len(starts) != len(s.picks) || len(ends) != len(starts) {
			return false
		}
		for k, start := range starts {
			if start >= ends[k] {
				return false
			}
		}
		return s.column(j).isWords() || s.name(j+1) == "start1" || s.name(j+1) == "start2"
	}
	return s.width() >= 7 && isRegion(s.left) && isRegion(s.left+3)
}

// withSeriesHeader takes a first line such as "sex,age,0" for the header: pandas heads nameless values with 0.
func (f *frame) withSeriesHeader() *frame {
	if f.header != nil || f.height() < 3 || f.width() < 3 || f.width() > 5 {
		return f
	}
	below := newSample(f.deepened(1))
	for j := f.left; j < f.right-1; j++ {
		isCorner := j == f.left && f.at(f.top, j) == blank && f.width() > 3
		if f.kind(f.top, j) != kindWord && !isCorner || below.recurs(f.top, j) {
			return f
		}
	}
	fromOne := f.at(f.top, f.left) == blank && f.label(f.top+1, f.left) != "0"
	if f.label(f.top, f.right-1) == "0" && !fromOne || f.width() == 3 &&
		below.crossing([]int{f.left}, []int{f.left + 1}) == 1 {
		return below.frame
	}
	return f
}

// withoutGrandTotal takes a last line such as "Total,,1509" for a footnote.
func (f *frame) withoutGrandTotal() *frame {
	last := f.bottom - 1
	if f.height() < 2 || f.width() < 3 || !f.isTotal(last, f.left) || f.at(last, f.left+1) != blank {
		return f
	}
	above := *f
	above.bottom = last
	return &above
}
