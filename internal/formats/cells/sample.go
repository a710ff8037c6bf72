package cells

import (
	"regexp"
	"slices"

	"github.com/matscale/matscale/internal/formats/naming"
)

// sampleRows bounds the cost of weighing a reading, however long the file is.
const sampleRows = 2048

// sample stands for the rows of a frame: the first ones, and others spread evenly to the last.
type sample struct {
	*frame
	picks    []int
	profiles map[int]*profile
	spans    map[int]indexSpan
}

func newSample(f *frame) *sample {
	return &sample{frame: f, picks: slices.Collect(f.sampled), profiles: map[int]*profile{}, spans: map[int]indexSpan{}}
}

// sampled yields the rows of a sample.
func (f *frame) sampled(yield func(int) bool) {
	const half = sampleRows / 2
	n := f.height()
	for k := range min(n, sampleRows) {
		if k >= half && n > sampleRows {
			k = half + int(int64(k-half)*int64(n-1-half)/(half-1))
		}
		if !yield(f.top + k) {
			return
		}
	}
}

func (s *sample) column(j int) *profile {
	if s.profiles[j] == nil {
		line := make([]cell, len(s.picks))
		for k, i := range s.picks {
			line[k] = s.at(i, j)
		}
		s.profiles[j] = s.profile(line)
	}
	return s.profiles[j]
}

// rowProfile sums up row i from column left on.
func (f *frame) rowProfile(i, left int) *profile {
	shift := 0
	if slices.Contains(f.header, i) {
		shift = f.shift
	}
	var line []cell
	for j := left; j < min(f.right, left+sampleRows); j++ {
		line = append(line, f.at(i, j-shift))
	}
	return f.profile(line)
}

// hash stands for the cells of row i in these columns.
func (g *Grid) hash(i int, cols []int) (h uint64) {
	for _, j := range cols {
		h = (h ^ uint64(g.at(i, j))) * 0x9e3779b97f4a7c15
		h ^= h >> 29
		h *= 0xbf58476d1ce4e5b9
		h ^= h >> 32
	}
	return h
}

func countDistinct[T cell | uint64](keys []T) int {
	slices.Sort(keys)
	return len(slices.Compact(keys))
}

// distinct counts the combinations in these columns.
func (s *sample) distinct(cols ...int) int {
	keys := make([]uint64, len(s.picks))
	for k, i := range s.picks {
		keys[k] = s.hash(i, cols)
	}
	return countDistinct(keys)
}

func (s *sample) repeats(cols ...int) bool { return s.distinct(cols...) < len(s.picks) }

// repeatsAnywhere looks at every row, at the cost of a sort.
func (s *sample) repeatsAnywhere(cols ...int) bool {
	keys := make([]uint64, s.height())
	for k := range keys {
		keys[k] = s.hash(s.top+k, cols)
	}
	return countDistinct(keys) < s.height()
}

// crossing is the share of all combinations of the keys that have a line, or 0 unless the keys tell the lines apart
// and each takes several values, more than once.
func (s *sample) crossing(keys ...[]int) float64 {
	if s.repeats(slices.Concat(keys...)...) {
		return 0
	}
	share := float64(s.height())
	for _, key := range keys {
		n := s.distinct(key...)
		if n < 2 || n == len(s.picks) {
			return 0
		}
		share /= float64(n)
	}
	return share
}

// inOrder reports whether the pairs of whole numbers in two columns rise.
func (s *sample) inOrder(major, minor int) bool {
	last := []int{-1, -1}
	for _, i := range s.picks {
		a, _ := s.whole(i, major)
		b, _ := s.whole(i, minor)
		if slices.Compare([]int{a, b}, last) <= 0 {
			return false
		}
		last[0], last[1] = a, b
	}
	return true
}

// profile sums up a row or a column.
type profile struct {
	tally
	n, distinct int
	wholes      []int // in their order
	classes     int   // an open class such as 4+, and a total, at the end
	padded      bool  // a number such as 007
	rising      bool  // each number exceeds the one before
}

var (
	openClass = regexp.MustCompile(`(?i)^(\d+ ?(\+|or more|and over)|(>=?|≥) ?\d+)$`)
	zeroFirst = regexp.MustCompile(`^0\d+$`)
)

func (g *Grid) profile(line []cell) *profile {
	p := &profile{n: len(line), rising: true}
	last := -1.0
	for k, c := range line {
		p.tally[g.kindOf(c)]++
		if v, ok := g.roughly(c); ok {
			p.rising = p.rising && v > last
			p.padded = p.padded || !c.isFloat() && zeroFirst.MatchString(g.text(c))
			last = v
		}
		if n, ok := g.wholeOf(c); ok {
			p.wholes = append(p.wholes, n)
		} else if k >= p.n-2 && (openClass.MatchString(g.text(c)) || k == p.n-1 && naming.IsTotal(g.text(c))) {
			p.classes++
		}
	}
	p.distinct = countDistinct(line)
	return p
}

func (p *profile) isWords() bool    { return p.tally[kindWord] > p.tally[kindNumber] }
func (p *profile) isWhole() bool    { return p.wholes != nil && len(p.wholes)+p.classes == p.n }
func (p *profile) isDistinct() bool { return p.distinct == p.n }
func (p *profile) isFull() bool     { return p.filled() == p.n }
func (p *profile) isAmounts() bool  { return p.tally[kindNumber] > 0 && !p.isWords() }

func (p *profile) hasFractions() bool { return p.tally[kindNumber] > len(p.wholes) }

// areIDs holds for distinct whole numbers.
func (p *profile) areIDs() bool { return p.isWhole() && p.isDistinct() }

// counts holds for 0, 1, 2 and for 1, 2, 3. The sample of a long column has gaps in its second half.
func (p *profile) counts() bool {
	if !p.areIDs() || !p.rising || p.wholes[0] > 1 {
		return false
	}
	last := min(len(p.wholes), sampleRows/2) - 1
	return p.wholes[last]-p.wholes[0] == last
}

// standsApartFrom holds for codes: whole numbers close together, and unlike the values next to them.
func (p *profile) standsApartFrom(next *profile) bool {
	least, most := slices.Min(p.wholes), slices.Max(p.wholes)
	isLong := least >= 10_000 && most < 10*least && (next.wholes == nil || 100*slices.Max(next.wholes) < least)
	isAlike := func(n int) bool { return 2*n > least && n < 2*most }
	return isLong || p.rising && p.n > 2 && least > 100 && 2*most < 3*least &&
		!slices.ContainsFunc(next.wholes, isAlike)
}

// cycles holds for the same rising classes over and over, as in 0, 1, 2, 0, 1, 2.
func (p *profile) cycles() bool {
	period := p.distinct
	return len(p.wholes) == p.n && period > 1 && 2*period <= p.n && slices.IsSorted(p.wholes[:period]) &&
		slices.Equal(p.wholes[period:], p.wholes[:p.n-period])
}

// isOutgrownBy tells classes from small counts, which would be like the values next to them.
func (p *profile) isOutgrownBy(next *profile) bool {
	return next.hasFractions() || next.wholes != nil && slices.Max(next.wholes) > 2*slices.Max(p.wholes)+5
}

func (p *profile) inYears() bool {
	return p.isWhole() && slices.Min(p.wholes) >= 1800 && slices.Max(p.wholes) <= 2200
}

func (p *profile) areYears() bool { return p.areIDs() && areYears(p.wholes) }

func areYears(ids []int) bool {
	if len(ids) < 2 || slices.Min(ids) < 1800 || slices.Max(ids) > 2200 {
		return false
	}
	backward := slices.Clone(ids)
	slices.Reverse(backward)
	return slices.IsSorted(ids) || slices.IsSorted(backward)
}

// isQuoted reports whether the file sets an area's cells in quotes that the numbers below or beside them lack, as R
// does with names.
func (f *frame) isQuoted(a area) bool {
	if f.bottom <= f.top || f.wasQuoted(min(f.bottom, labelRows)-1, min(f.right, 64)-1) || a.top >= labelRows {
		return false
	}
	for i := a.top; i < min(a.bottom, labelRows); i++ {
		for j := a.left; j < min(a.right, 64); j++ {
			if !f.wasQuoted(i, j) {
				return false
			}
		}
	}
	return a.top < a.bottom && a.left < min(a.right, 64)
}
