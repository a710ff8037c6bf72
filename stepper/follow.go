package stepper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
)

// Follow is New for a solver of your own, which yields its factors on p after
// each step. The first that it yields are the start, step 0. The objective and
// the error of each event are computed afresh from the factors. These are
// copied, so the solver may reuse its slices. A step counts as two passes, as one of RAS does.
//
// The run ends as Converged at the first step within o.Epsilon, and otherwise
// as IterationLimit, after o.MaxIterations or when steps ends. Of the other
// options it uses Vectors and Progress.
//
// To go back further than its cache reaches, the stepper stops the iterator and
// ranges over it anew, so steps must start afresh each time and yield the same
// values. A step that differs, has a wrong length or is not finite is an error
// of the move that reaches it. The steps before it stay usable.
func Follow(
	ctx context.Context, p *engine.Problem, steps iter.Seq[engine.Factors], o engine.Options,
) (*Stepper, error) {
	return follow(ctx, p, steps, o, defaultBudget)
}

// Await makes each move call ready before it asks for a step that is new. An
// error ends the move, which can be repeated. So an iterator over steps that
// are still being made need never block, and moves obey their contexts.
func (s *Stepper) Await(ready func(ctx context.Context, step int) error) { s.ready = ready }

func follow(
	ctx context.Context, p *engine.Problem, steps iter.Seq[engine.Factors], o engine.Options, memory budget,
) (*Stepper, error) {
	if steps == nil {
		return nil, errors.New("the iterator of steps is nil")
	}
	if p.Signed() {
		return nil, errors.New("a run of your own solver cannot be followed on a signed table")
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o.Epsilon = cmp.Or(o.Epsilon, engine.DefaultEpsilon)
	o.MaxIterations = cmp.Or(o.MaxIterations, engine.DefaultMaxIterations)
	s := newStepper(p, memory)
	o.Progress = s.onlyForNewEvents(o.Progress)
	return s.open(ctx, &followed{problem: p, options: o, steps: steps, seed: maphash.MakeSeed()})
}

// followed is a user's iterator as a source, and as each pass over it.
type followed struct {
	problem *engine.Problem
	options engine.Options
	steps   iter.Seq[engine.Factors]

	// What the first pass found, which the others must find too.
	seed   maphash.Seed
	hashes []uint64 // one for each step
	ended  bool
	ending engine.Status
}

func (f *followed) start() (pass, error) { return f, nil }

// exclusive is true because an iterator's passes may share their buffers.
func (f *followed) exclusive() bool { return true }

func (f *followed) fork() (pass, int) { return nil, 0 }

func (f *followed) status() engine.Status { return f.ending }

func (f *followed) events(context.Context) iter.Seq2[engine.Event, error] {
	return func(yield func(engine.Event, error) bool) {
		var last engine.Event
		step := 0
		for factors := range f.steps {
			e, err := f.event(step, factors, last.X)
			if err != nil {
				yield(engine.Event{}, fmt.Errorf("step %d: %w", step, err))
				return
			}
			if step > 0 && f.options.Progress != nil {
				f.options.Progress(engine.Progress{Iteration: step, Error: e.Error})
			}
			if !yield(f.shown(e), nil) {
				return
			}
			last = e
			step++
			if e.Error <= f.options.Epsilon || e.Iteration >= f.options.MaxIterations {
				break
			}
		}
		switch {
		case step < len(f.hashes):
			yield(engine.Event{}, fmt.Errorf("step %d: %w", step, errNoReplay))
		case step == 0:
			yield(engine.Event{}, errors.New("the iterator yielded no steps"))
		default:
			yield(f.shown(f.done(last)), nil)
		}
	}
}

var errNoReplay = errors.New("the iterator did not repeat this step when it started again; " +
	"to go back, it must start afresh and yield the same values each time")

var userStack = []engine.Routine{engine.RoutineUser}

// event describes a step, with its vectors. Before is the X of the step before.
func (f *followed) event(step int, factors engine.Factors, before []float64) (engine.Event, error) {
	hash := f.hash(factors)
	replayed := step < len(f.hashes)
	if replayed && hash != f.hashes[step] || !replayed && f.ended {
		return engine.Event{}, errNoReplay
	}
	objective, residual, err := f.problem.Measure(factors)
	if err != nil {
		return engine.Event{}, err
	}
	if !replayed {
		f.hashes = append(f.hashes, hash)
	}

	r, c := f.problem.Targets()
	e := engine.Event{
		Step:      step,
		Iteration: step,
		Phase:     engine.PhaseUser,
		Kind:      engine.KindStart,
		Stack:     userStack,
		Objective: objective,
		Error:     residual,
		Passes:    2 * float64(step),
		X:         copyLogs(factors.LogCols, c),
	}
	if factors.LogRows != nil {
		e.Factors = &engine.Factors{LogRows: copyLogs(factors.LogRows, r), LogCols: e.X}
	}
	if step > 0 {
		e.Kind = engine.KindIterate
		e.Delta = make([]float64, len(c))
		e.Vars.StepLength = 1
	}
	for j, x := range e.X {
		if c[j] == 0 {
			continue
		}
		e.Vars.Norm = max(e.Vars.Norm, math.Abs(x))
		if step > 0 {
			e.Delta[j] = x - before[j]
			e.Vars.Reach = max(e.Vars.Reach, math.Abs(e.Delta[j]))
		}
	}
	return e, nil
}

// done settles the status, and returns the event that follows the last step.
func (f *followed) done(last engine.Event) engine.Event {
	f.ended = true
	f.ending = engine.IterationLimit
	if last.Error <= f.options.Epsilon {
		f.ending = engine.Converged
	}
	e := last
	e.Step++
	e.Kind = engine.KindDone
	e.Delta = nil
	e.Vars = engine.Vars{Norm: last.Vars.Norm}
	return e
}

// shown drops the vectors unless they are wanted.
func (f *followed) shown(e engine.Event) engine.Event {
	if !f.options.Vectors {
		e.X, e.Delta, e.Factors = nil, nil, nil
	}
	return e
}

func (f *followed) hash(factors engine.Factors) uint64 {
	var h maphash.Hash
	h.SetSeed(f.seed)
	for _, logs := range [][]float64{factors.LogRows, factors.LogCols} {
		maphash.WriteComparable(&h, len(logs))
		for _, v := range logs {
			maphash.WriteComparable(&h, math.Float64bits(v)) // a line that is off may hold NaN
		}
	}
	return h.Sum64()
}

// copyLogs copies log factors as events show them: nil as zeros, and -Inf for
// a line that is off.
func copyLogs(logs, targets []float64) []float64 {
	shown := slices.Clone(logs)
	if logs == nil {
		shown = make([]float64, len(targets))
	}
	for k, target := range targets {
		if target == 0 {
			shown[k] = math.Inf(-1)
		}
	}
	return shown
}
