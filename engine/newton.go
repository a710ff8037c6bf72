package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// newtonState carries Newton from one iteration to the next.
type newtonState struct {
	damped
	rasSteps int
	lastErr  float64 // before the latest step

	symmetry      symmetry
	symmetricMiss float64
}

// runNewton is not in the paper. It is Section 5's framework with a damping
// term in place of the box: after a few RAS steps it solves
//
//	(∇²f + s·diag c)·δ = −∇f,  s = ‖∇f/c‖∞/radius
//
// loosely by CG. The maximum principle for Laplacians then gives ‖δ‖∞ ≤ radius.
func (r *Run) runNewton() {
	if d := r.problem.diagnosis(); d.Verdict == Limit && r.blocks == nil && r.live() {
		r.setVanishingAside(d) // line 1
	}
	n, state := len(r.at.x), &r.newton
	delta := make([]float64, n)
	for r.next() { // line 2
		if state.rasPays(r.phase, r.at, r.obj.c) { // line 3
			r.phase, state.rasSteps, state.lastErr, state.near = PhaseRAS, state.rasSteps+1, r.at.err, false
			r.obj.columnStep(delta, r.at)
			r.moveTo(r.obj.step(r.at, 1, delta))
			r.finish(Event{Kind: KindIterate, Line: 3, Delta: delta, Vars: Vars{StepLength: 1}}, true)
			continue
		}
		if state.symmetry == symmetryUntested && r.obj.symmetric() {
			state.symmetry = symmetryUsed
		}
		if state.symmetry != symmetryUsed || !r.stepSymmetric(delta) { // line 4
			state.symmetry = symmetryUnused
			r.stepNewton(delta)
		}
	}
}

func (r *Run) stepNewton(delta []float64) {
	state := &r.newton
	r.phase = PhaseNewton
	record, residuals := r.recordResiduals()
	r.linear.Observe = record
	vars := state.direction(r.ctx, &r.linear, delta, quadratic{ // lines 5 and 6
		h: r.obj.hessian(r.at), grad: r.at.grad, sums: r.at.sums, scale: r.obj.c, metric: r.obj.inverseC,
	}, r.at.err, r.tolerance())
	r.linear.Observe = nil
	if !r.live() {
		return
	}
	r.emit(Event{Kind: KindSolve, Line: 6, Delta: delta, Residuals: *residuals, Vars: vars})

	vars.StepLength = 1
	if maxAbs(delta) > safeStep { // line 7
		vars.StepLength, vars.Change = r.searchFrom(delta, state.longest(delta))
	} else if r.watched() {
		r.free(func() { vars.Change, _ = r.obj.change(r.at, 1, delta) })
	}
	if vars.StepLength == 0 {
		r.end(Stalled)
		return
	}
	state.adapt(vars.StepLength, delta) // line 8
	e := r.take(delta, vars.StepLength, vars.Change, 7)
	e.Vars, e.Residuals = vars, *residuals
	r.finish(e, true)
}

// safeStep needs no line search. Along such a step the Hessian grows by less
// than e^(2·0.25) < 2, so any step that CG returns lowers f.
const safeStep = 0.25

func (r *Run) setVanishingAside(d *diagnosis) {
	r.blocks = newBlocks(r.obj.instance, d, r.options.Epsilon)
	passes := r.obj.passes + 1
	r.obj = newObjective(r.blocks.diagonal)
	r.obj.passes = passes
	r.at, r.shownX = r.obj.origin(), nil
	r.best = record{err: r.at.err}
	r.emit(Event{Kind: KindBlocks, Line: 1})
}

// rasPays reports whether another RAS step gains more than CG would for its sweep.
// After a long Newton step, one RAS step also mends the columns that it overshot.
func (s *newtonState) rasPays(last Phase, at *point, c []float64) bool {
	if s.symmetry == symmetryUsed {
		return false
	}
	if last == PhaseRAS {
		return s.radius == 0 && (s.rasSteps < 3 || at.err < 0.4*s.lastErr)
	}
	for j, g := range at.grad {
		if math.Abs(g) > 0.3*c[j] {
			return true
		}
	}
	return false
}

// damped is the Newton step that scaling and balancing share.
type damped struct {
	radius  float64 // 0 before the first step
	near    bool    // the last step hardly changed the Hessian
	lastErr float64
}

// quadratic is a convex function's second-order model at a point.
type quadratic struct {
	h      sdd.Laplacian
	grad   []float64
	sums   []float64 // bound H's diagonal, and so its rounding
	scale  []float64 // the damping's diagonal
	metric []float64
}

// direction sets delta to the damped Newton step, as accurately as the
// progress so far and the goal for err deserve.
func (d *damped) direction(ctx context.Context, solver *sdd.Solver, delta []float64, q quadratic, err, goal float64) Vars {
	tolerance := 0.3
	if d.radius == 0 {
		d.radius = 4
	} else { // Eisenstat and Walker's second choice
		tolerance = min(tolerance, 0.9*(err/d.lastErr)*(err/d.lastErr))
	}
	d.lastErr, tolerance = err, min(0.5, max(tolerance, 0.5*goal/err, 1e-10))

	// A line too light to count in the error may still be far off, relatively.
	// Left in, it would set the damping for all the others.
	negligible := 1e-8 * goal * goal / float64(len(delta))
	shift, b, damping := make([]float64, len(delta)), make([]float64, len(delta)), 0.0
	for j, g := range q.grad {
		if shift[j] = max(q.scale[j], q.sums[j]); g*q.metric[j]*g > negligible {
			b[j], damping = -g, max(damping, math.Abs(g)/shift[j]/d.radius)
		}
	}
	for j, scale := range shift {
		shift[j] = damping*scale + ridge*q.sums[j]
	}
	clear(delta)
	if d.near {
		solver.Follow(q.h)
	} else {
		solver.Use(q.h)
	}
	steps := solver.Solve(ctx, delta, sdd.System{Shift: shift, B: b, Tolerance: tolerance, Metric: q.metric, Digits: math.Log10(err / goal)})
	level(delta, shift, netTotal(b, floats.Sum(q.sums)))
	return Vars{Radius: d.radius, Damping: damping, InnerSteps: steps, Factored: solver.FactorSize() > 0}
}

// longest lets the line search stretch a step that is long enough for the
// exponentials to outrun the quadratic model.
func (d *damped) longest(delta []float64) float64 {
	if maxAbs(delta) < 0.5 {
		return 1
	}
	return longestStep / 4
}

// adapt widens the radius after a full step and narrows it after a short one.
func (d *damped) adapt(length float64, delta []float64) {
	d.near = length*maxAbs(delta) <= safeStep
	if length >= 1 {
		d.radius = min(3*d.radius*length, 1e9)
	} else {
		d.radius = max(length*min(d.radius, 2*maxAbs(delta)), 0.25)
	}
}
