package tui

import (
	"context"
	"errors"
	"sync"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// session is one run. Only commands call its methods, apart from close.
type session struct {
	ctx    context.Context
	cancel context.CancelFunc

	mu      sync.Mutex
	problem *engine.Problem
	stepper *stepper.Stepper // nil when no solver can start
	usesMWU bool

	x      []float64 // that scaled was made from
	scaled *engine.Scaled
}

func newSession(ctx context.Context) *session {
	s := new(session)
	s.ctx, s.cancel = context.WithCancel(ctx)
	return s
}

// start begins the run, and lets arrive move it, if that is not nil.
func (s *session) start(subject scene.Subject, o engine.Options, arrive func(context.Context, *stepper.Stepper) error) (moment scene.Moment, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	o.Vectors, o.Checks = true, true
	s.problem, s.usesMWU = subject.Setup.Problem, o.Algorithm == engine.Scaling1 || o.Algorithm == engine.Scaling3
	if s.stepper, err = stepper.New(s.ctx, s.problem, o); errors.Is(err, engine.ErrNotScalable) {
		return scene.Moment{Scaled: subject.Start}, nil
	}
	if err == nil && arrive != nil {
		err = arrive(s.ctx, s.stepper)
	}
	if err != nil {
		return moment, err
	}
	return s.moment()
}

// close does not wait for a step under way: cancelling makes that end soon.
func (s *session) close() {
	if s == nil {
		return
	}
	s.cancel()
	go func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.stepper != nil {
			s.stepper.Close()
		}
	}()
}

// progress is where a slice of a move got to.
type progress struct {
	scene.Moment
	found, unfinished bool
	err               error
}

// attempt works on a move for one frame's time, or one event if that is longer.
func (s *session) attempt(mv move) (p progress) {
	s.mu.Lock()
	defer s.mu.Unlock()
	ctx, cancel := context.WithTimeout(s.ctx, frameTime)
	defer cancel()
	if p.found, p.err = mv.run(ctx, s.stepper); errors.Is(p.err, context.DeadlineExceeded) {
		p.unfinished, p.err = true, nil
	}
	var err error
	if p.Moment, err = s.moment(); err != nil {
		return progress{err: err}
	}
	return p
}

func (s *session) moment() (m scene.Moment, err error) {
	e := s.stepper.Event()
	m = scene.Moment{Event: e, History: s.stepper.History(), Status: s.stepper.Status()}
	if s.x == nil || &s.x[0] != &e.X[0] { // events share X until it moves
		if s.scaled, err = s.problem.Scale(e.X); err != nil {
			return m, err
		}
		s.x = e.X
	}
	if m.Scaled = s.scaled; e.Kind == engine.KindColumns {
		m.Scaled = s.scaled.ScaleColumns(e.Delta)
	}
	if !s.usesMWU {
		return m, nil
	}
	if step := m.History.Last(e.Step, func(h stepper.History, step int) bool { return h.Mark(step).MaxWeight > 0 }); step >= 0 {
		latest, err := s.stepper.At(s.ctx, step)
		m.MWU = &latest
		return m, err
	}
	return m, nil
}
