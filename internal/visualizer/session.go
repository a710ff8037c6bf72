package visualizer

import (
	"context"
	"errors"
	"sync"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/stepper"
)

// session is one run. Only commands call its methods, apart from close.
type session struct {
	ctx    context.Context
	cancel context.CancelFunc

	mu      sync.Mutex
	problem *engine.Problem
	eps     float64
	stepper *stepper.Stepper // nil when no solver can start
	ledger  scene.Ledger

	x      []float64 // that scaled was made from
	scaled *engine.Scaled
}

func newSession(ctx context.Context) *session {
	s := new(session)
	s.ctx, s.cancel = context.WithCancel(ctx)
	context.AfterFunc(s.ctx, s.release)
	return s
}

// arrival moves a new run to its first moment on screen.
type arrival func(context.Context, *stepper.Stepper) error

// start begins the run, and lets arrive move it, if that is not nil.
func (s *session) start(next *scene.Scene, arrive arrival) (moment scene.Moment, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	o := next.Options
	o.Vectors = true
	o.Checks = true
	s.problem = next.Setup.Problem
	s.eps = next.Epsilon()
	if next.Following() {
		s.stepper, err = next.Own.Log.Replay(s.ctx, next.Setup)
	} else {
		s.stepper, err = stepper.New(s.ctx, s.problem, o)
	}
	if errors.Is(err, engine.ErrNotScalable) || errors.Is(err, transcript.ErrNothingToShow) {
		return scene.Moment{Scaled: next.Start}, nil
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
	if s != nil {
		s.cancel()
	}
}

func (s *session) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stepper != nil {
		s.stepper.Close()
	}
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
	p.found, p.err = mv.run(ctx, s.stepper)
	if errors.Is(p.err, context.DeadlineExceeded) {
		p.unfinished = true
		p.err = nil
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
	if e.Phase == engine.PhaseUser && e.Error <= s.eps { // such a run goes on past the tolerance
		m.Status = engine.Converged
	}
	if m.Scaled, err = s.scaledAt(e); err != nil {
		return m, err
	}
	m.Call, err = s.ledger.At(s.ctx, s.problem, s.stepper)
	if m.Call != nil {
		m.MWU = m.Call.Latest
	}
	return m, err
}

func (s *session) scaledAt(e engine.Event) (_ *engine.Scaled, err error) {
	if e.Factors != nil {
		return s.problem.Apply(*e.Factors)
	}
	if s.x == nil || &s.x[0] != &e.X[0] { // events share X until it moves
		if s.scaled, err = s.problem.Scale(e.X); err != nil {
			return nil, err
		}
		s.x = e.X
	}
	return s.scaled, nil
}
