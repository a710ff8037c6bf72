package scene

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// Stretch is the consecutive events that one sentence covers while the run plays.
type Stretch struct {
	From, To int // the first step and the last

	// Scene is at the event that the sentence is about if the stretch is Apart, and otherwise at the last. Only its
	// Event and its History, which reaches To, are of that moment.
	Scene *Scene
	Apart bool

	// At returns an event of the stretch. It may take a replay.
	At func(step int) engine.Event
}

// Sentence says what happens in the stretch.
func (t Stretch) Sentence() string {
	if t.Apart {
		return t.Scene.Sentence()
	}
	if tell := t.Scene.Solver.Tell; tell != nil {
		if text := tell(t); text != "" {
			return text + "."
		}
	}
	if t.Count(engine.KindIterate) == 0 {
		return t.Scene.Solver.Title + " is still working out its next move."
	}
	return t.Iterations() + ": the error " + t.Trend() + "."
}

// Steps returns those of the stretch that hold an event of the kind.
func (t Stretch) Steps(kind engine.Kind) (steps []int) {
	for step := t.From; step <= t.To; step++ {
		if t.Scene.History.Mark(step).Kind == kind {
			steps = append(steps, step)
		}
	}
	return steps
}

// Count returns the number of events of a kind.
func (t Stretch) Count(kind engine.Kind) int { return len(t.Steps(kind)) }

// Ends returns the marks just before the stretch and at its end.
func (t Stretch) Ends() (before, after stepper.Mark) {
	return t.Scene.History.Mark(max(t.From-1, 0)), t.Scene.History.Mark(t.To)
}

// Iterations names those that move x in the stretch, as in "Iterations 4 to 9". There must be one.
func (t Stretch) Iterations() string {
	moves, h := t.Steps(engine.KindIterate), t.Scene.History
	return Numbered("Iteration", int(h.Mark(moves[0]).Iteration), int(h.Mark(moves[len(moves)-1]).Iteration))
}

// Trend says what the error does, as in "falls from 2 to 0.5".
func (t Stretch) Trend() string {
	before, after := t.Ends()
	from, to := words.Brief(before.Error), words.Brief(after.Error)
	switch {
	case from == to:
		return "stays at " + to
	case after.Error > before.Error:
		return "rises from " + from + " to " + to
	}
	return "falls from " + from + " to " + to
}

// Numbered writes "Round 2", "Rounds 2 and 3" or "Rounds 2 to 9".
func Numbered(noun string, first, last int) string {
	switch last - first {
	case 0:
		return noun + " " + words.Count(first)
	case 1:
		return fmt.Sprintf("%ss %s and %s", noun, words.Count(first), words.Count(last))
	}
	return fmt.Sprintf("%ss %s to %s", noun, words.Count(first), words.Count(last))
}
