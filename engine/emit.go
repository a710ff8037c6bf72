package engine

import (
	"math"
	"slices"
)

func (r *Run) watched() bool { return r.yield != nil }

func (r *Run) checking() bool { return r.yield != nil && r.options.Checks }

// emit completes e from the run's state and hands it to the watcher, if any.
// The solver passes its own buffers, in the numbering of the problem's core.
func (r *Run) emit(e Event) {
	if !r.watched() {
		return
	}
	e.Step = r.step
	e.Iteration = r.iteration
	e.Phase = r.phase
	e.Warm = r.warm
	e.Stack, e.Calls = r.stack, r.calls
	e.Objective = r.obj.value(r.at)
	r.show()
	e.Error = r.shownErr
	e.Passes = r.passes()
	e.Vars = r.solver.describe(e.Vars)
	r.measureVectors(&e)
	r.publish(&e)
	r.step++
	if !r.yield(e) {
		r.yield = nil
		r.end(Interrupted)
	}
}

// measureVectors sets the scalars that sum up x and the event's vectors.
func (r *Run) measureVectors(e *Event) {
	v := &e.Vars
	for _, j := range r.problem.cols.index {
		v.Norm = max(v.Norm, math.Abs(r.shownX[j]))
	}
	v.MaxWeight = maxAbs(e.Weights)
	for j, d := range e.Delta {
		if e.Center != nil {
			d -= e.Center[j]
		}
		v.Reach = max(v.Reach, math.Abs(d))
	}
}

// publish replaces the solver's buffers by copies in the caller's numbering.
func (r *Run) publish(e *Event) {
	cols := r.problem.cols
	if e.Columns != nil {
		e.Columns = slices.Clone(e.Columns)
		for k, j := range e.Columns {
			e.Columns[k] = int(cols.index[j])
		}
	}
	if maxAbs(e.Center) == 0 {
		e.Center = nil
	}
	for _, v := range [...]*[]float64{&e.Weights, &e.Delta, &e.Center, &e.Coupled, &e.Mirror} {
		switch {
		case !r.options.Vectors:
			*v = nil
		case len(*v) == len(cols.index):
			*v = cols.spread(*v, 0)
		default:
			*v = slices.Clone(*v)
		}
	}
	if r.options.Vectors {
		e.X = r.shownX
	}
}

// show works out x and the error for the whole matrix, whose entries between
// blocks the current point may have left out.
func (r *Run) show() {
	if r.shownX != nil {
		return
	}
	x := r.at.x
	r.shownErr = r.at.err
	if r.blocks != nil {
		x, _ = r.blocks.offset(r.at, r.obj.logRowFactors(r.at))
		r.shownErr = newObjective(r.problem.core).at(x).err
	}
	r.shownX = r.problem.cols.spread(x, math.Inf(-1))
}

// recordResiduals collects CG's residuals for an event, if they are wanted.
func (r *Run) recordResiduals() (record func(float64), residuals *[]float64) {
	residuals = new([]float64)
	if r.watched() && r.options.Vectors {
		record = func(residual float64) { *residuals = append(*residuals, residual) }
	}
	return record, residuals
}
