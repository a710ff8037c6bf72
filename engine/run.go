package engine

import (
	"cmp"
	"context"
	"fmt"
	"iter"
)

// Run is one solver on one problem. It belongs to one goroutine at a time.
type Run struct {
	problem *Problem
	options Options
	obj     *objective
	solver  solver

	position

	ctx      context.Context
	yield    func(Event) bool // nil when nobody watches
	used     bool
	forkable bool
	ended    bool
	status   Status
	shownX   []float64 // X as events show it, until x moves
	shownErr float64   // the whole matrix's error there
}

// position is where a run stands, whatever its solver. Of what it points to,
// only the point is ever written over.
type position struct {
	at     *point  // nil before the first event
	blocks *blocks // set while the vanishing entries are left out
	best   record

	step                 int
	iteration, completed int
	rounds               int // of MWU
	stack                []Routine
	calls                []int
	phase                Phase
	warm                 WarmProgress
}

// NewRun prepares a run. The problem may be infeasible, and f then falls
// without bound; but with an empty row or column there is nothing to iterate on.
func NewRun(p *Problem, o Options) (*Run, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if p.Signed() && o.Algorithm != Newton && o.Algorithm != RAS {
		return nil, fmt.Errorf("%v cannot scale a signed table; choose %v or %v", o.Algorithm, Newton, RAS)
	}
	if err := p.checkNoEmptyLine(); err != nil {
		return nil, err
	}
	return newRun(p, o), nil
}

// newRun checks nothing, and does not wait for the verdict.
func newRun(p *Problem, o Options) *Run {
	o.Epsilon = cmp.Or(o.Epsilon, DefaultEpsilon)
	o.MaxIterations = cmp.Or(o.MaxIterations, DefaultMaxIterations)
	row := solvers[o.Algorithm]
	r := &Run{
		problem:  p,
		options:  o,
		obj:      newObjective(p.core),
		position: position{stack: []Routine{row.routine}, phase: row.phase},
	}
	r.solver = row.create(r)
	return r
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
	fork = &Run{
		problem:  r.problem,
		options:  r.options,
		obj:      newObjective(r.obj.instance),
		position: r.position,
		forkable: true,
	}
	fork.obj.passes = r.obj.passes
	fork.at = r.at.clone()
	fork.solver, size = r.solver.clone(fork)

	size += 1024 + 8*(8*len(r.at.x)+3*len(r.at.dots))
	if r.at.signed != nil {
		size += 8 * (5*len(r.at.x) + 9*len(r.at.dots))
	}
	if r.at.frame.copied {
		size += 8 * len(r.at.frame.k.Val)
	}
	return fork, size
}

func (r *Run) execute(ctx context.Context, yield func(Event) bool) {
	if r.used {
		return
	}
	r.used = true
	r.forkable = false
	r.ctx = ctx
	r.yield = yield
	if r.at == nil {
		r.standAtOrigin()
		r.emit(Event{Kind: KindStart, Line: 1})
	}
	r.solver.run()
	r.live() // settles the status
	r.iteration = r.completed
	r.emit(Event{Kind: KindDone, Line: solvers[r.options.Algorithm].lastLine})
	r.yield = nil
}

func (r *Run) passes() float64 {
	return r.obj.passes + r.solver.work()/float64(r.problem.core.a.Nonzeros())
}
