package engine

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// Run is one solver on one problem. It belongs to one goroutine at a time.
type Run struct {
	problem *Problem
	options Options
	params  parameters
	obj     *objective

	state

	ctx      context.Context
	yield    func(Event) bool // nil when nobody watches
	used     bool
	forkable bool
	ended    bool
	status   Status
	shownX   []float64 // X as events show it, until x moves
}

// state is everything that carries over from one outer iteration to the next.
type state struct {
	at                   *point
	blocks               *blocks // set while Newton leaves vanishing entries out
	best                 record
	step                 int
	iteration, completed int
	stack                []Routine
	calls                []int
	phase                Phase
	linear               sdd.Solver
	sparsifier           Sparsifier

	diameter   float64 // N, which Scaling1 and Scaling3 raise
	innerSteps int
	multiplier float64 // the last ball's, to start the next from
	coupling   coupling
	schedule   int // Algorithm 2's T
	newton     newtonState
	knightRuiz knightRuizState
}

// record is the lowest error so far. Its x is nil while that is the current point.
type record struct {
	x         []float64
	err       float64
	iteration int
}

// NewRun prepares a run. The problem may be infeasible, and f then falls
// without bound; but with an empty row or column there is nothing to iterate on.
func NewRun(p *Problem, o Options) (*Run, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if d := p.Diagnose(); len(d.EmptyRows)+len(d.EmptyCols) > 0 {
		return nil, fmt.Errorf("%w: a row or column with a positive target has no entries", ErrNotScalable)
	}
	o.Epsilon, o.MaxIterations = cmp.Or(o.Epsilon, DefaultEpsilon), cmp.Or(o.MaxIterations, DefaultMaxIterations)
	r := &Run{problem: p, options: o, params: newParameters(p.core, o), obj: newObjective(p.core)}
	r.diameter, r.innerSteps, r.linear.Seed = r.params.diameter, r.params.innerSteps, o.Seed
	return r, nil
}

// Events runs the solver, yielding an event at each line worth seeing, and
// KindDone last, also when ctx ends. A run can be ranged over once.
func (r *Run) Events(ctx context.Context) iter.Seq[Event] {
	return func(yield func(Event) bool) { r.execute(ctx, yield) }
}

// Fork returns a run that yields what this one has yet to yield. That is
// possible only while Events is paused at an event that closes an outer
// iteration, and not at every one of those; otherwise it returns nil.
// The fork holds about size bytes.
func (r *Run) Fork() (fork *Run, size int) {
	if !r.forkable {
		return nil, 0
	}
	fork = &Run{problem: r.problem, options: r.options, params: r.params, state: r.state}
	fork.obj = newObjective(r.obj.instance)
	fork.obj.passes = r.obj.passes
	fork.at, fork.linear = r.at.clone(), r.linear.Fork()
	fork.coupling.z, fork.knightRuiz.rows = slices.Clone(r.coupling.z), slices.Clone(r.knightRuiz.rows)
	fork.forkable = true

	size = 1024 + 8*(9*len(r.at.x)+4*len(r.at.dots)) + 16*r.linear.FactorSize()
	if r.at.frame.copied {
		size += 8 * len(r.at.frame.k.Val)
	}
	return fork, size
}

func (r *Run) execute(ctx context.Context, yield func(Event) bool) {
	if r.used {
		return
	}
	r.ctx, r.yield, r.used, r.forkable = ctx, yield, true, false
	solver := solvers[r.options.Algorithm]
	if r.at == nil {
		r.at, r.stack, r.phase = r.obj.origin(), []Routine{solver.routine}, solver.phase
		r.best.err = r.at.err
		if r.options.Algorithm == Scaling3 && r.options.Warm != WarmNone {
			r.phase = PhaseWarmStart
		}
		r.emit(Event{Kind: KindStart, Line: 1})
	}
	solver.run(r)
	r.live() // settles the status
	r.iteration = r.completed
	r.emit(Event{Kind: KindDone, Line: solver.lastLine})
	r.yield = nil
}

var solvers = [...]struct {
	run      func(*Run)
	routine  Routine
	phase    Phase
	lastLine int
}{
	Newton:     {(*Run).runNewton, RoutineNewton, PhaseRAS, 9},
	RAS:        {(*Run).runRAS, RoutineRAS, PhaseRAS, 5},
	Scaling0:   {(*Run).runScaling0, RoutineScaling0, PhaseCoupling, 8},
	Scaling1:   {(*Run).runScaling1, RoutineScaling1, PhaseMWUBasic, 8},
	Scaling2:   {(*Run).runScaling2, RoutineScaling2, PhaseBoxDescent, 7},
	Scaling3:   {(*Run).runScaling3, RoutineScaling3, PhaseMWUFull, 9},
	KnightRuiz: {(*Run).runKnightRuiz, RoutineKnightRuiz, PhaseKnightRuiz, 6},
}

// tolerance leaves room for the entries that are set aside, and for the
// rounding of large logarithms.
func (r *Run) tolerance() float64 {
	if r.blocks != nil || r.at.frame.copied {
		return (1 - 2*vanishingShare) * r.options.Epsilon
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
		r.ended, r.status = true, status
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

// moveTo makes p the current point.
func (r *Run) moveTo(p *point) {
	switch {
	case p.err < r.best.err:
		r.best = record{err: p.err, iteration: r.iteration}
	case r.best.x == nil:
		r.best.x = slices.Clone(r.at.x)
	}
	r.obj.release(r.at)
	r.at, r.shownX = p, nil
}

// finish closes an iteration with e. With forkable, the solver must be able
// to carry on from the state alone.
func (r *Run) finish(e Event, forkable bool) {
	r.completed = r.iteration
	if r.options.Progress != nil {
		r.options.Progress(Progress{Iteration: r.completed, Error: r.at.err, Passes: r.passes()})
	}
	r.forkable = forkable && r.phase != PhaseWarmStart
	r.emit(e)
	r.forkable = false
}

// call enters a routine from a line of the current one, and returns the
// function that leaves it. A warm start stays one phase whatever it calls.
func (r *Run) call(line int, routine Routine, phase Phase) (leave func()) {
	stack, calls, outer := r.stack, r.calls, r.phase
	r.stack = append(slices.Clip(stack), routine)
	r.calls = append(slices.Clip(calls), line)
	if outer != PhaseWarmStart {
		r.phase = phase
	}
	return func() { r.stack, r.calls, r.phase = stack, calls, outer }
}

func (r *Run) passes() float64 {
	return r.obj.passes + r.linear.Work/float64(r.problem.core.a.Nonzeros())
}
