// Package stepper moves through a solver's run one event at a time, forward
// and back, with breakpoints; and it races solvers against each other.
//
// Runs are deterministic, so the past need not be stored. A Stepper keeps a
// small Mark for each event, a few whole events, and thinned-out checkpoints
// from which it replays the rest. [New] steps through one of the engine's
// solvers, and [Follow] through your own.
package stepper

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/matscale/matscale/engine"
)

// MaxEvents is the longest run that a Stepper follows.
const MaxEvents = 1 << 22

// Errors that a move can return, beside those of its context.
var (
	ErrTooLong = fmt.Errorf("the run has more than %d events", MaxEvents)
	ErrClosed  = errors.New("the stepper is closed")
)

// Stepper is a cursor on a run. It belongs to one goroutine at a time.
//
// Each move takes a context, which is checked between events. When that ends,
// the move returns its error, the cursor is on some valid event, and repeating
// the move carries on with the work.
type Stepper struct {
	life   context.Context
	end    context.CancelFunc
	source source
	ready  func(ctx context.Context, step int) error // nil unless Await has set it

	// The head is at the frontier, and the replay somewhere behind it. An
	// exclusive source has only one of them at a time.
	head, replay *reader
	extending    bool // the head is at work

	recorder    recorder
	cache       cache
	checkpoints checkpoints

	current  engine.Event
	furthest int // the last step that the cursor has reached
	status   engine.Status
}

// New starts a run and puts the cursor on its first event. When ctx ends, the
// stepper is closed to further moves, even in the middle of a long event.
// Call Close to release it.
func New(ctx context.Context, p *engine.Problem, o engine.Options) (*Stepper, error) {
	return solve(ctx, p, o, defaultBudget)
}

func solve(ctx context.Context, p *engine.Problem, o engine.Options, memory budget) (*Stepper, error) {
	s := newStepper(p, memory)
	o.Progress = s.onlyForNewEvents(o.Progress)
	return s.open(ctx, builtIn{p, o})
}

func newStepper(p *engine.Problem, memory budget) *Stepper {
	return &Stepper{
		recorder:    recorder{infeasible: p.Diagnose().Verdict == engine.Infeasible},
		cache:       cache{budget: memory},
		checkpoints: checkpoints{budget: memory},
	}
}

// onlyForNewEvents keeps a replay from being reported as progress.
func (s *Stepper) onlyForNewEvents(report func(engine.Progress)) func(engine.Progress) {
	if report == nil {
		return nil
	}
	return func(now engine.Progress) {
		if s.extending {
			report(now)
		}
	}
}

// open puts the cursor on the source's first event.
func (s *Stepper) open(ctx context.Context, from source) (*Stepper, error) {
	first, err := from.start()
	if err != nil {
		return nil, err
	}
	s.source = from
	s.life, s.end = context.WithCancel(ctx)
	s.head = newReader(s.life, first, 0)
	if err := s.Seek(ctx, 0); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close stops the solver and frees its goroutines.
func (s *Stepper) Close() {
	s.end()
	s.head.close()
	s.replay.close()
}

// Event returns the event at the cursor.
func (s *Stepper) Event() engine.Event { return s.current }

// History returns the marks of all events that moves have reached so far, which may lie past the cursor.
func (s *Stepper) History() History { return s.recorder.upTo(s.furthest) }

// Status says why the run ended. It is valid once History().Done().
func (s *Stepper) Status() engine.Status { return s.status }

// Next moves on by one event, and reports false at the end of the run.
func (s *Stepper) Next(ctx context.Context) (bool, error) { return s.Forward(ctx, anyEvent) }

// Prev moves back by one event, and reports false at the start of the run.
func (s *Stepper) Prev(ctx context.Context) (bool, error) { return s.Backward(ctx, anyEvent) }

// All yields the event at the cursor and moves through those after it. A
// failed move is yielded last.
func (s *Stepper) All(ctx context.Context) iter.Seq2[engine.Event, error] {
	return func(yield func(engine.Event, error) bool) {
		for yield(s.current, nil) {
			if moved, err := s.Next(ctx); !moved {
				if err != nil {
					yield(engine.Event{}, err)
				}
				return
			}
		}
	}
}

// Seek moves to the given step, or to the nearer end of the run if there is none.
func (s *Stepper) Seek(ctx context.Context, step int) error {
	for s.recorder.Len() <= step && !s.recorder.Done() {
		e, err := s.extend(ctx)
		if err != nil {
			return err
		}
		s.moveTo(e)
	}
	e, err := s.At(ctx, min(max(step, 0), s.recorder.Len()-1))
	if err == nil {
		s.moveTo(e)
	}
	return err
}

// Forward moves to the next event that meets stop, or else to the last one.
func (s *Stepper) Forward(ctx context.Context, stop Condition) (found bool, err error) {
	for step := s.current.Step + 1; step < s.recorder.Len(); step++ {
		if stop(s.recorder.History, step) {
			err := s.Seek(ctx, step)
			return err == nil, err
		}
	}
	for !s.recorder.Done() {
		e, err := s.extend(ctx)
		if err != nil {
			return false, err
		}
		s.moveTo(e)
		if stop(s.recorder.History, e.Step) {
			return true, nil
		}
	}
	return false, s.Seek(ctx, s.recorder.Len()-1)
}

// Backward moves to the previous event that meets stop, or else to the first one.
func (s *Stepper) Backward(ctx context.Context, stop Condition) (found bool, err error) {
	step := s.recorder.Last(s.current.Step-1, stop)
	err = s.Seek(ctx, step)
	return step >= 0 && err == nil, err
}

// At returns an event of the history without moving the cursor.
func (s *Stepper) At(ctx context.Context, step int) (engine.Event, error) {
	if step < 0 || step >= s.recorder.Len() {
		return engine.Event{}, fmt.Errorf("step %d is not among the %d computed so far", step, s.recorder.Len())
	}
	if e, ok := s.cache.get(step); ok {
		return e, nil
	}
	return s.replayEvent(ctx, step)
}
