package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// knightRuizState carries the method from one iteration to the next.
type knightRuizState struct {
	// rows holds each row's sum over its target. Unlike the other solvers,
	// this one does not keep the rows exact.
	rows     []float64
	residual float64
	forcing  float64
}

// Each iteration's factors stay in this range.
const knightRuizLow, knightRuizHigh = 0.1, 3.0

// runKnightRuiz is the inexact Newton method of Knight and Ruiz, "A fast
// algorithm for matrix balancing" (2013), on the symmetric matrix [0 A; Aᵀ 0].
// It starts from exact rows, and is measured by the same error as the rest.
func (r *Run) runKnightRuiz() {
	state, d := &r.knightRuiz, len(r.obj.r)
	if state.rows == nil {
		state.rows, state.forcing = slices.Repeat([]float64{1}, d), 0.1 // line 1
	}
	targets := slices.Concat(r.obj.r, r.obj.c)
	delta, sums := make([]float64, len(r.at.x)), make([]float64, len(targets))
	for r.next() { // line 2
		times := r.obj.bipartite(r.at, state.rows)
		times(sums, slices.Repeat([]float64{1}, len(sums)))
		residual := floats.Distance(targets, sums, 2)
		if state.residual > 0 { // line 5
			ratio := residual / state.residual
			state.forcing = max(min(0.9*ratio*ratio, 0.1), min(0.5*r.options.Epsilon/residual, 0.5))
		}
		state.residual = residual

		y, e := r.knightRuizCG(times, sums, targets, state.forcing*residual) // line 3
		if !r.live() {
			return
		}
		for j := range delta {
			delta[j] = math.Log(y[d+j])
		}
		if e.Vars.InnerSteps == 0 {
			r.end(Stalled)
			return
		}
		e.Delta = delta
		r.emit(e)

		next := r.obj.step(r.at, 1, delta) // line 4
		for i := range state.rows {
			growth := next.dots[i] / r.at.dots[i] * math.Exp(next.frame.rowShift[i]-r.at.frame.rowShift[i])
			state.rows[i] = clamp(state.rows[i]*y[i]*growth, 1/maxDot, maxDot)
		}
		r.moveTo(next)
		e.Kind, e.Line, e.Vars.StepLength = KindIterate, 4, 1
		r.finish(e, true)
	}
}

// bipartite returns the product with [0 S; Sᵀ 0], where S is the scaled matrix
// at p with each row multiplied by rows[i].
func (o *objective) bipartite(p *point, rows []float64) func(dst, u []float64) {
	d, factor := len(rows), make([]float64, len(rows))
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

// knightRuizCG solves the Newton system for the factors y, from y = 1, and
// stops at the edge of their range.
func (r *Run) knightRuizCG(times func(dst, u []float64), sums, targets []float64, tolerance float64) ([]float64, Event) {
	n := len(sums)
	y, residual := slices.Repeat([]float64{1}, n), floats.SubTo(make([]float64, n), targets, sums)
	p, q, z := make([]float64, n), make([]float64, n), make([]float64, n)
	precondition := func() float64 {
		for k, sum := range sums {
			z[k] = residual[k] / max(sum, tinySum*targets[k])
		}
		return floats.Dot(residual, z)
	}
	record, residuals := r.recordResiduals()
	e := Event{Kind: KindSolve, Line: 3}
	first := precondition()
	copy(p, z)
	for rz := first; e.Vars.InnerSteps < 100*n && r.live(); {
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
		if rz = precondition(); record != nil {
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
