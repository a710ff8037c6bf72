package engine

import (
	"math"
)

// newtonState carries Newton from one iteration to the next.
type newtonState struct {
	damped
	rasSteps int
	rasErr   float64 // before the latest RAS step

	symmetry      symmetry
	symmetricMiss float64
}

// runNewton is not in the paper. It is Section 5's framework with a damping
// term in place of the box: after a few RAS steps it solves
//
//	(∇²f + s·diag c)·δ = −∇f,  s = ‖∇f/c‖∞/radius
//
// loosely by CG. By the maximum principle for Laplacians, the exact solution
// has ‖δ‖∞ ≤ radius.
func (r *Run) runNewton() {
	if d := r.problem.diagnosis(); d.Verdict == Limit && r.blocks == nil && r.live() {
		r.setVanishingAside(d) // line 1
	}
	n, state := len(r.at.x), &r.newton
	delta := make([]float64, n)
	for r.next() { // line 2
		if state.rasPays(r.phase, r.at, r.obj.c) { // line 3
			r.phase, state.rasSteps, state.rasErr, state.near = PhaseRAS, state.rasSteps+1, r.at.err, false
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
		return s.radius == 0 && (s.rasSteps < 3 || at.err < 0.4*s.rasErr)
	}
	for j, g := range at.grad {
		if math.Abs(g) > 0.3*c[j] {
			return true
		}
	}
	return false
}
