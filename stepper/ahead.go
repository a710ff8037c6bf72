package stepper

import (
	"context"

	"github.com/matscale/matscale/engine"
)

// Ahead returns the history up to a step, or to the end of the run if that is
// sooner, and computes what it lacks. It moves no cursor and adds nothing to
// [Stepper.History], but [Stepper.At] can then give those events.
func (s *Stepper) Ahead(ctx context.Context, step int) (History, error) {
	for s.recorder.Len() <= step && !s.recorder.Done() {
		if _, err := s.extend(ctx); err != nil {
			return History{}, err
		}
	}
	return s.recorder.upTo(step), nil
}

// moveTo puts the cursor on an event.
func (s *Stepper) moveTo(e engine.Event) {
	s.current = e
	s.furthest = max(s.furthest, e.Step)
}

func (h History) upTo(step int) History {
	h.count = min(h.count, max(step+1, 0))
	return h
}
