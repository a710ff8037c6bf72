package setup

import (
	"iter"
	"math"
	"math/cmplx"

	"github.com/matscale/matscale/engine"
)

// These give the lines of the user's own table, where Problem has held cells taken out and lines pooled.

// Target returns a line's target as the user would write it. Lines with none give their joint one.
func (s *Setup) Target(side Side, k int) float64 {
	rows, cols := s.Problem.Targets()
	return s.root(ofSide(side, rows, cols)[s.Leader(side, k)] + s.HeldIn(side, k))
}

// Sum returns the sum, or the norm, that a line has in m.
func (s *Setup) Sum(m *engine.Scaled, side Side, k int) float64 {
	if len(s.pool.lines) < 2 || !s.Unknown(side, k) {
		return s.root(ofSide(side, m.RowSums, m.ColSums)[k] + s.HeldIn(side, k))
	}
	sum := s.HeldIn(side, k)
	if side == Rows {
		for j, at := range s.Row(k) {
			sum += s.entryIn(m, k, j, at)
		}
		return s.root(sum)
	}
	for i := range s.Table.Rows {
		if at, stored := s.Table.Find(i, k); stored && !s.isLeftOut(at) {
			sum += s.entryIn(m, i, k, at)
		}
	}
	return s.root(sum)
}

// ScaledRow is m.Row with the pooled lines apart.
func (s *Setup) ScaledRow(m *engine.Scaled, i int) iter.Seq2[int, float64] {
	if len(s.pool.lines) < 2 {
		return m.Row(i)
	}
	return func(yield func(int, float64) bool) {
		for j, k := range s.Row(i) {
			if v := math.Abs(s.entryIn(m, i, j, k)); v != 0 && !yield(j, v) {
				return
			}
		}
	}
}

// entryIn returns cell (i, j), at position k, as the engine counts it.
func (s *Setup) entryIn(m *engine.Scaled, i, j, k int) float64 {
	log := m.LogRowFactors[s.Leader(Rows, i)] + m.LogColFactors[s.Leader(Cols, j)]
	v := s.scale(k, log/s.Power())
	if s.Spec.Norm == 0 && s.source.hasTargets() {
		return real(v)
	}
	return math.Pow(cmplx.Abs(v), s.Power())
}
