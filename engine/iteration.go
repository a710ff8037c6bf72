package engine

import (
	"math"
	"slices"
)

// These are the methods that a solver writes its outer loop with.

// record is the lowest error so far. Its x is nil while that is the current point.
type record struct {
	x         []float64
	err       float64
	iteration int
}

// tolerance leaves room for the entries that are set aside, and for the
// rounding of large logarithms.
func (r *Run) tolerance() float64 {
	switch {
	case r.blocks != nil:
		return diagonalShare * r.options.Epsilon
	case r.at.frame.copied:
		return 0.96 * r.options.Epsilon
	}
	return r.options.Epsilon
}

// live reports whether there is work left and leave to do it.
func (r *Run) live() bool {
	switch {
	case r.at.err <= r.tolerance():
		r.end(Converged)
	case r.ctx.Err() != nil:
		r.end(Interrupted)
	}
	return !r.ended
}

func (r *Run) end(status Status) {
	if !r.ended {
		r.ended = true
		r.status = status
	}
}

// next begins an iteration, if one is due. Those of a warm start do not count.
func (r *Run) next() bool {
	switch {
	case !r.live() || r.phase == PhaseWarmStart:
	case r.completed >= r.options.MaxIterations:
		r.end(IterationLimit)
	case r.atRoundingFloor():
		r.end(Stalled)
	default:
		r.iteration = r.completed + 1
	}
	return !r.ended
}

// atRoundingFloor tells an error that only rounding holds up from a plateau,
// which may last for ever so long while the factors travel.
func (r *Run) atRoundingFloor() bool {
	idle := r.completed - r.best.iteration
	return idle > 30+r.completed/4 && r.best.err < 1e-14*math.Sqrt(float64(len(r.at.x)))*(10+maxAbs(r.at.x))
}

// standAtOrigin puts the run at x = 0, with no better point on record.
func (r *Run) standAtOrigin() {
	r.at = r.obj.origin()
	r.shownX = nil
	r.best = record{err: r.at.err}
}

// moveTo makes p the current point.
func (r *Run) moveTo(p *point) {
	was := r.at
	r.at = p
	r.arrive(was.x)
	r.obj.release(was)
}

// moveBy adds t·δ to x.
func (r *Run) moveBy(t float64, delta []float64) { r.arrive(r.obj.move(r.at, t, delta)) }

func (r *Run) arrive(from []float64) {
	switch {
	case r.at.err < r.best.err:
		r.best = record{err: r.at.err, iteration: r.iteration}
	case r.best.x == nil:
		r.best.x = slices.Clone(from)
	}
	r.shownX = nil
}

// finish closes an iteration with e. With forkable, a clone of the solver
// must be able to carry on from here.
func (r *Run) finish(e Event, forkable bool) {
	r.completed = r.iteration
	if r.phase == PhaseWarmStart {
		r.warm.Done++
	}
	if r.options.Progress != nil {
		r.options.Progress(Progress{Iteration: r.completed, Error: r.at.err, Passes: r.passes(), Warm: r.warm})
	}
	r.forkable = forkable && r.phase != PhaseWarmStart
	r.emit(e)
	r.forkable = false
}

// call enters a routine from a line of the current one, and returns the
// function that leaves it. A warm start stays one phase whatever it calls.
func (r *Run) call(line int, routine Routine, phase Phase) (leave func()) {
	stack, calls := r.stack, r.calls
	outer := r.phase
	r.stack = append(slices.Clip(stack), routine)
	r.calls = append(slices.Clip(calls), line)
	if outer != PhaseWarmStart {
		r.phase = phase
	}
	return func() {
		r.stack, r.calls = stack, calls
		r.phase = outer
	}
}
