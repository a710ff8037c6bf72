package engine

import "math"

// runScaling0 is the paper's first-order method: RAS's cost per iteration, a
// few times over, with the error falling like T^(-3/2) at worst.
func (r *Run) runScaling0() {
	if r.params.restarts {
		r.restartingLC()
		return
	}
	// The paper takes T as an input. Here it doubles until the error is ε.
	if r.schedule == 0 {
		r.schedule = ceil(r.diameter)
	}
	for r.live() {
		r.scaling0Coupling(r.schedule)
		r.scaling0Descent(r.schedule)
		if r.live() {
			r.schedule *= 2
			r.moveTo(r.obj.origin()) // line 1
			r.finish(Event{Kind: KindRestart, Line: 1, Rounds: r.schedule}, true)
		}
	}
}

// restartingLC is one LC until ε.
func (r *Run) restartingLC() {
	r.stack = []Routine{RoutineScaling0, RoutineLC}
	r.calls = []int{4}
	if r.coupling.z == nil {
		r.startLC()
	}
	for r.next() {
		r.finish(r.stepLC(0, 0), true)
	}
	r.stack = r.stack[:1]
	r.calls = nil
}

// scaling0Coupling is lines 2 to 4 of Algorithm 2, which find z₁.
func (r *Run) scaling0Coupling(t int) {
	if !r.params.restarts {
		for range 1 + int(math.Log(r.diameter)) { // line 2
			r.lc(3, ceil(r.diameter))
		}
	}
	r.lc(4, t)
}

// scaling0Descent is lines 5 and 6. Every run keeps its best point, which is line 7.
func (r *Run) scaling0Descent(t int) {
	delta := make([]float64, len(r.at.x))
	for k := 1; k <= t && r.next(); k++ {
		r.phase = PhaseDescent
		change := r.obj.gradientStep(delta, r.at, math.Inf(1))
		checks := r.checkGradientStep(r.at, delta, change, math.Inf(1))
		r.moveTo(r.obj.step(r.at, 1, delta))
		r.finish(Event{
			Kind: KindIterate, Line: 6, Round: k, Rounds: t, Delta: delta, Checks: checks,
			Vars: Vars{Change: change, StepLength: 1},
		}, false)
	}
	if r.live() {
		r.phase = PhaseCoupling
	}
}
