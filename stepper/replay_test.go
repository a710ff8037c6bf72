package stepper

import (
	"context"
	"iter"
	"testing"

	"github.com/matscale/matscale/engine"
)

// counter is an endless source with a checkpoint at every step. It counts its work.
type counter struct {
	next          int
	yields, forks *int
}

// Each of its events and checkpoints takes about this many bytes.
const itemBytes = 80_000

var counterX = make([]float64, itemBytes/8)

func (c *counter) start() (pass, error) { return &counter{0, c.yields, c.forks}, nil }

func (c *counter) exclusive() bool { return false }

func (c *counter) status() engine.Status { return engine.Interrupted }

func (c *counter) fork() (pass, int) {
	*c.forks++
	return new(*c), itemBytes
}

func (c *counter) events(context.Context) iter.Seq2[engine.Event, error] {
	return func(yield func(engine.Event, error) bool) {
		for {
			*c.yields++
			c.next++
			if !yield(engine.Event{Step: c.next - 1, X: counterX}, nil) {
				return
			}
		}
	}
}

func TestGoingBackIsCheapInBoundedMemory(t *testing.T) {
	const steps, room = 10_000, 40
	var yields, forks int
	memory := budget{bytes: room * itemBytes, items: 2}
	s := &Stepper{cache: cache{budget: memory}, checkpoints: checkpoints{budget: memory}}
	if _, err := s.open(t.Context(), &counter{0, &yields, &forks}); err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	cost := func(step int) int {
		before := yields
		if err := s.Seek(t.Context(), step); err != nil || s.Event().Step != step {
			t.Fatalf("seeking step %d gave %d, %v", step, s.Event().Step, err)
		}
		return yields - before
	}

	cost(steps)
	if len(s.cache.events) > room || len(s.checkpoints.list) > room || forks > steps/20 {
		t.Errorf("it holds %d events and %d of %d checkpoints", len(s.cache.events), len(s.checkpoints.list), forks)
	}
	if got := cost(steps - room/2); got > 0 {
		t.Errorf("a short move back replayed %d events", got)
	}
	for step := steps - 100; step > 0; step -= 333 {
		if got := cost(step); got > 4*steps/room {
			t.Errorf("going back to step %d replayed %d events", step, got)
		}
	}
}
