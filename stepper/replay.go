package stepper

import (
	"context"

	"github.com/matscale/matscale/engine"
)

// extend computes one new event.
func (s *Stepper) extend(ctx context.Context) (engine.Event, error) {
	if s.recorder.Len() == MaxEvents {
		return engine.Event{}, ErrTooLong
	}
	if s.ready != nil {
		if err := s.ready(ctx, s.recorder.Len()); err != nil {
			return engine.Event{}, err
		}
	}
	if s.head == nil {
		if err := s.regainHead(ctx); err != nil {
			return engine.Event{}, err
		}
	}
	s.extending = true
	e, err := s.read(ctx, s.head)
	s.extending = false
	if err != nil {
		return engine.Event{}, err
	}
	s.recorder.add(&e)
	s.checkpoints.offer(s.head.pass, e.Step+1)
	if e.Kind == engine.KindDone {
		s.status = s.head.pass.status()
		s.head.close()
	}
	return e, nil
}

// regainHead brings an exclusive source's replay up to the frontier.
func (s *Stepper) regainHead(ctx context.Context) error {
	for s.replay.step < s.recorder.Len() {
		if _, err := s.read(ctx, s.replay); err != nil {
			return err
		}
	}
	s.head, s.replay = s.replay, nil
	return nil
}

// replayEvent computes an event of the history again.
func (s *Stepper) replayEvent(ctx context.Context, step int) (engine.Event, error) {
	if err := s.rewindTo(ctx, step); err != nil {
		return engine.Event{}, err
	}
	for {
		e, err := s.read(ctx, s.replay)
		if err != nil || e.Step == step {
			return e, err
		}
	}
}

// rewindTo puts the replay at or before step, as near to it as can be.
func (s *Stepper) rewindTo(ctx context.Context, step int) error {
	if err := s.mayWork(ctx); err != nil {
		return err
	}
	from := s.checkpoints.before(step)
	if s.replay != nil && s.replay.step <= step && s.replay.step >= from.next {
		return nil
	}
	p, err := from.resume(s.source)
	if err != nil {
		return err
	}
	if s.source.exclusive() {
		s.head.close()
		s.head = nil
	}
	s.replay.close()
	s.replay = newReader(s.life, p, from.next)
	return nil
}

func (s *Stepper) read(ctx context.Context, from *reader) (engine.Event, error) {
	if err := s.mayWork(ctx); err != nil {
		return engine.Event{}, err
	}
	e, err := from.read()
	if s.life.Err() != nil { // an event cut short is not the run's own
		err = ErrClosed
	}
	if err != nil {
		return engine.Event{}, err
	}
	s.cache.put(e)
	return e, nil
}

// mayWork returns an error once the move's context or the stepper's has ended.
func (s *Stepper) mayWork(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.life.Err() != nil {
		return ErrClosed
	}
	return nil
}
