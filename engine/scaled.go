package engine

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Scaled is the matrix that column factors give, in the caller's units and
// numbering, with the row factors that make its rows exact. Its slices must not be changed.
type Scaled struct {
	LogRowFactors, LogColFactors []float64
	RowSums, ColSums             []float64

	problem *Problem
	k       *frame
	rows    []float64 // entry = rows[i]·Kᵢⱼ·cols[j], in the core's numbering
	cols    []float64
}

// Scale returns the matrix at x, such as an Event's X. A nil x means zeros.
// An empty row gets the factor 1.
func (p *Problem) Scale(x []float64) (*Scaled, error) {
	if x == nil {
		x = make([]float64, len(p.c))
	}
	if len(x) != len(p.c) {
		return nil, fmt.Errorf("%d log factors for %d columns", len(x), len(p.c))
	}
	x = p.cols.pick(x)
	if k := slices.IndexFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); k >= 0 {
		return nil, fmt.Errorf("column %d has the log factor %g", p.cols.index[k], x[k])
	}
	o := newObjective(p.core)
	at := o.at(x)
	s := &Scaled{problem: p, k: at.frame, rows: make([]float64, len(o.r)), cols: at.v}
	logRows := o.logRowFactors(at)
	for i, dot := range at.dots {
		if logRows[i] += math.Log(p.unit); dot == 0 {
			logRows[i] = 0
			continue
		}
		s.rows[i] = o.r[i] / dot
	}
	s.LogRowFactors, s.LogColFactors = p.rows.spread(logRows, math.Inf(-1)), p.cols.spread(x, math.Inf(-1))
	if slices.Contains(at.dots, 0) { // an empty row spoils the sweep's own sums
		s.addUp(o)
	} else {
		s.RowSums, s.ColSums = p.r, p.cols.spread(floats.ScaleTo(at.sums, p.unit, at.sums), 0)
	}
	return s, nil
}

// ScaleColumns returns the matrix with column j multiplied by exp(delta[j]) and
// the rows left as they fall: what RAS holds at a KindColumns event.
func (s *Scaled) ScaleColumns(delta []float64) *Scaled {
	p, next := s.problem, *s
	next.LogColFactors = slices.Clone(s.LogColFactors)
	for j := range min(len(delta), len(p.c)) {
		next.LogColFactors[j] += delta[j]
	}
	next.k, next.cols = newFrame(p.core.a, p.cols.pick(next.LogColFactors)), slices.Repeat([]float64{1}, len(s.cols))
	next.rows = p.rows.pick(s.LogRowFactors)
	for i, log := range next.rows {
		next.rows[i] = math.Exp(log - math.Log(p.unit) + next.k.rowShift[i])
	}
	next.addUp(newObjective(p.core))
	return &next
}

func (s *Scaled) addUp(o *objective) {
	s.k.k.MulVec(o.byRow, s.cols)
	s.k.k.MulTransVec(&o.work, o.byCol, s.rows)
	for i, factor := range s.rows {
		o.byRow[i] = o.byRow[i] * factor * s.problem.unit
	}
	for j, factor := range s.cols {
		o.byCol[j] = o.byCol[j] * factor * s.problem.unit
	}
	s.RowSums, s.ColSums = s.problem.rows.spread(o.byRow, 0), s.problem.cols.spread(o.byCol, 0)
}

// Row yields the column and value of each entry of row i's pattern. An entry
// below about 1e-100 of its row's sum may read as 0.
func (s *Scaled) Row(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		row, on := i, true
		if !s.problem.rows.all() {
			row, on = slices.BinarySearch(s.problem.rows.index, int32(i))
		}
		if !on {
			return
		}
		js, ks := s.k.k.Row(row)
		factor, unit, cols := s.rows[row], s.problem.unit, s.problem.cols
		for k, j := range js {
			value := ks[k] * s.cols[j] * factor * unit
			if !cols.all() {
				j = cols.index[j]
			}
			if !yield(int(j), value) {
				return
			}
		}
	}
}
