package flow

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Violation is a set of lines whose entries all lie in crossing lines that
// have too small a total: Hall's condition fails.
type Violation struct {
	Lines, Crossing []int32
}

// Violations returns rows that need more than their columns take, and columns
// that need more than their rows give. Both are empty when the targets can be
// met. Each is judged on the targets themselves, so rounding in the flow can
// never invent one.
func (f *Flow) Violations() (rows, cols Violation) {
	d := int32(f.a.Rows)
	rows = f.violation(func(v int32) bool { return v < d }, 1)
	cols = f.violation(func(v int32) bool { return v >= d }, -1)
	for k := range rows.Crossing {
		rows.Crossing[k] -= d
	}
	for k := range cols.Lines {
		cols.Lines[k] -= d
	}
	return rows, cols
}

// neighbours yields the vertices joined to v, each with the entry between them.
func (f *Flow) neighbours(v int32) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		if int(v) < f.a.Rows {
			js, _ := f.a.Row(int(v))
			for k, j := range js {
				if !yield(int32(f.a.Rows)+j, f.a.Start[v]+int32(k)) {
					return
				}
			}
			return
		}
		f.indexColumns()
		is, entries := f.column(v)
		for k, i := range is {
			if !yield(i, entries[k]) {
				return
			}
		}
	}
}

// violation grows a set from the vertices whose excess has the given sign. A
// needy line brings in every line that it crosses; those bring in the needy
// lines that they serve.
func (f *Flow) violation(needy func(v int32) bool, sign float64) Violation {
	var set []int32
	for v, excess := range f.excess {
		if sign*excess > Tolerance*f.target[v] {
			set = append(set, int32(v))
		}
	}
	if len(set) == 0 {
		return Violation{}
	}
	groups := NewGroups(len(f.excess))
	inside := make([]bool, len(f.excess))
	for _, v := range set {
		inside[v] = true
	}
	for p := 0; p < len(set); p++ {
		v := set[p]
		for u, entry := range f.neighbours(v) {
			if needy(v) || f.along[entry] > Tolerance*max(f.target[v], f.target[u]) {
				groups.Join(u, v)
				if !inside[u] {
					inside[u] = true
					set = append(set, u)
				}
			}
		}
	}

	// Each connected group answers for itself, so that a large one that is
	// short by rounding alone cannot hide a small one that is truly short.
	need, have := make([]sum, len(inside)), make([]sum, len(inside))
	for _, v := range set {
		if needy(v) {
			need[groups.find(v)].add(f.target[v])
		} else {
			have[groups.find(v)].add(f.target[v])
		}
	}
	slices.Sort(set)
	var found Violation
	for _, v := range set {
		switch g := groups.find(v); {
		case need[g].value()*(1-Tolerance) <= have[g].value():
		case needy(v):
			found.Lines = append(found.Lines, v)
		default:
			found.Crossing = append(found.Crossing, v)
		}
	}
	return found
}

// sum is a compensated total. A million plain additions could drift past Tolerance.
type sum struct{ high, low float64 }

func (s *sum) add(v float64) {
	total := s.high + v
	part := total - s.high
	s.low += (s.high - (total - part)) + (v - part)
	s.high = total
}

func (s *sum) value() float64 { return s.high + s.low }

// Total adds the values without accumulating rounding error.
func Total(values []float64) float64 {
	var s sum
	for few := range slices.Chunk(values, min(1+len(values)/256, 32)) { // too few to drift
		s.add(floats.Sum(few))
	}
	return s.value()
}
