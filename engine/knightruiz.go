package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// knightRuiz is the inexact Newton method of Knight and Ruiz, "A fast
// algorithm for matrix balancing" (2013). With S the scaled matrix,
// M = [0 S; Sᵀ 0] and t the targets, CG solves
//
//	(M + diag M1)·y = M1 + t
//
// for the factors y of rows and columns together. It starts from exact rows, and
// is measured by the same error as the rest. Choose it to compare with the
// method that is usual for Hi-C maps.
type knightRuiz struct {
	*Run

	// rows holds each row's sum over its target. Unlike the other solvers,
	// this one does not keep the rows exact.
	rows     []float64
	residual float64
	forcing  float64
}

// Each iteration's factors stay in this range.
const knightRuizLow, knightRuizHigh = 0.1, 3.0

// newKnightRuiz is line 1.
func newKnightRuiz(r *Run) solver { return &knightRuiz{Run: r, rows: ones(len(r.obj.r)), forcing: 0.1} }

func (s *knightRuiz) clone(r *Run) (solver, int) {
	c := *s
	c.Run = r
	c.rows = slices.Clone(s.rows)
	return &c, 8 * len(c.rows)
}

func (s *knightRuiz) describe(v Vars) Vars { return v }

func (s *knightRuiz) work() float64 { return 0 }

func (s *knightRuiz) run() {
	d := len(s.rows)
	targets := slices.Concat(s.obj.r, s.obj.c)
	delta := make([]float64, len(s.at.x))
	sums := make([]float64, len(targets))
	for s.next() { // line 2
		times := s.obj.bipartite(s.at, s.rows)
		times(sums, ones(len(sums)))
		residual := floats.Distance(targets, sums, 2)
		if s.residual > 0 { // line 5
			ratio := residual / s.residual
			s.forcing = max(min(0.9*ratio*ratio, 0.1), min(0.5*s.options.Epsilon/residual, 0.5))
		}
		s.residual = residual

		y, e := s.solveCG(times, sums, targets, s.forcing*residual) // line 3
		if !s.live() {
			return
		}
		for j := range delta {
			delta[j] = math.Log(y[d+j])
		}
		if e.Vars.InnerSteps == 0 {
			s.end(Stalled)
			return
		}
		e.Delta = delta
		s.emit(e)

		next := s.obj.step(s.at, 1, delta) // line 4
		for i := range s.rows {
			growth := next.dots[i] / s.at.dots[i] * math.Exp(next.frame.rowShift.of(i)-s.at.frame.rowShift.of(i))
			s.rows[i] = clamp(s.rows[i]*y[i]*growth, 1/maxDot, maxDot)
		}
		s.moveTo(next)
		e.Kind, e.Line = KindIterate, 4
		e.Vars.StepLength = 1
		s.finish(e, true)
	}
}

// bipartite returns the product with [0 S; Sᵀ 0], where S is the scaled matrix
// at p with each row multiplied by rows[i].
func (o *objective) bipartite(p *point, rows []float64) func(dst, u []float64) {
	d := len(rows)
	factor := make([]float64, d)
	for i := range factor {
		factor[i] = rows[i] * o.r[i] / p.dots[i]
	}
	return func(dst, u []float64) {
		p.frame.k.MulVec(dst[:d], floats.MulTo(o.byCol, p.v, u[d:]))
		p.frame.k.MulTransVec(&o.work, dst[d:], floats.MulTo(o.byRow, factor, u[:d]))
		floats.Mul(dst[:d], factor)
		floats.Mul(dst[d:], p.v)
		o.passes += 2
	}
}

// solveCG solves the Newton system for the factors y, from y = 1, and
// stops at the edge of their range.
func (s *knightRuiz) solveCG(
	times func(dst, u []float64), sums, targets []float64, tolerance float64,
) ([]float64, Event) {
	n := len(sums)
	y := ones(n)
	residual := floats.SubTo(make([]float64, n), targets, sums)
	p, q, z := make([]float64, n), make([]float64, n), make([]float64, n)
	precondition := func() float64 {
		for k, sum := range sums {
			z[k] = residual[k] / max(sum, tinySum*targets[k])
		}
		return floats.Dot(residual, z)
	}
	record, residuals := s.recordResiduals()
	e := Event{Kind: KindSolve, Line: 3}
	first := precondition()
	copy(p, z)
	for rz := first; e.Vars.InnerSteps < 100*n && s.live(); {
		times(q, p)
		for k, sum := range sums {
			q[k] += max(sum, tinySum*targets[k]) * p[k]
		}
		length := rz / floats.Dot(p, q)
		if !(length > 0) {
			break
		}
		e.Vars.InnerSteps++
		if room := roomAlong(y, p); room <= length {
			floats.AddScaled(y, room, p)
			break
		}
		floats.AddScaled(y, length, p)
		floats.AddScaled(residual, -length, q)
		previous := rz
		rz = precondition()
		if record != nil {
			record(math.Sqrt(rz / first))
		}
		if !(rz > tolerance*tolerance) {
			break
		}
		floats.AddScaledTo(p, z, rz/previous, p)
	}
	e.Residuals = *residuals
	return y, e
}

// roomAlong returns how far y can move along p and stay in range.
func roomAlong(y, p []float64) float64 {
	room := math.MaxFloat64
	for k, direction := range p {
		wall := knightRuizHigh
		if direction < 0 {
			wall = knightRuizLow
		}
		if direction != 0 && (wall-y[k])/direction < room {
			room = (wall - y[k]) / direction
		}
	}
	return room
}
