package stepper

import (
	"context"
	"iter"

	"github.com/matscale/matscale/engine"
)

// source is anything that yields a run's events and can start again. Every
// pass over it yields the same events, or fails.
type source interface {
	start() (pass, error)

	// exclusive reports whether a pass must end before the next one starts.
	exclusive() bool
}

// pass goes through a source's events once.
type pass interface {
	// events ends with KindDone or with an error.
	events(ctx context.Context) iter.Seq2[engine.Event, error]

	// fork returns a pass that yields what this one has yet to yield, with
	// the bytes that it holds; or nil if there is no checkpoint here. A fork
	// that has not begun can always be forked again.
	fork() (fork pass, size int)

	// status is valid once events has yielded KindDone.
	status() engine.Status
}

// builtIn is one of the engine's solvers as a source.
type builtIn struct {
	problem *engine.Problem
	options engine.Options
}

func (b builtIn) start() (pass, error) {
	run, err := engine.NewRun(b.problem, b.options)
	if err != nil {
		return nil, err
	}
	return builtInPass{run}, nil
}

func (b builtIn) exclusive() bool { return false }

type builtInPass struct{ run *engine.Run }

func (p builtInPass) events(ctx context.Context) iter.Seq2[engine.Event, error] {
	return func(yield func(engine.Event, error) bool) {
		p.run.Events(ctx)(func(e engine.Event) bool { return yield(e, nil) })
	}
}

func (p builtInPass) fork() (pass, int) {
	run, size := p.run.Fork()
	if run == nil {
		return nil, 0
	}
	return builtInPass{run}, size
}

func (p builtInPass) status() engine.Status { return p.run.Result().Status }

// reader pulls a pass's events.
type reader struct {
	pass pass
	step int   // of the event that comes next
	err  error // that the pass ended with

	next func() (engine.Event, error, bool)
	stop func()
}

func newReader(ctx context.Context, p pass, step int) *reader {
	r := &reader{pass: p, step: step}
	r.next, r.stop = iter.Pull2(p.events(ctx))
	return r
}

// read returns the next event. Once it has failed, it fails in that way for ever.
func (r *reader) read() (engine.Event, error) {
	if r.err != nil {
		return engine.Event{}, r.err
	}
	e, err, ok := r.next()
	switch {
	case !ok:
		r.err = ErrClosed
	case err != nil:
		r.err = err
	default:
		r.step++
	}
	return e, r.err
}

func (r *reader) close() {
	if r != nil {
		r.stop()
	}
}
