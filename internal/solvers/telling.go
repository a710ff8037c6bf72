package solvers

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// firstOf holds at the run's first event of each of these kinds.
func firstOf(kinds ...engine.Kind) stepper.Condition {
	return func(h stepper.History, step int) bool {
		kind := h.Mark(step).Kind
		return slices.Contains(kinds, kind) && !h.Span(0, step).HasKind(kind)
	}
}

func times(n int) string {
	if n == 1 {
		return "once"
	}
	return words.Count(n) + " times"
}

// ownRounds returns the steps that end the rounds of a stretch's one call of MWU, or nil if it holds more than that.
func ownRounds(t scene.Stretch) []int {
	h, rounds := t.Scene.History, t.Steps(engine.KindReweight)
	if len(rounds) < 2 || t.Count(engine.KindFallback) > 0 {
		return nil
	}
	first, last := h.Mark(rounds[0]), h.Mark(rounds[len(rounds)-1])
	if first.Iteration != last.Iteration || h.Span(t.From, t.To+1).HasKind(engine.KindSplice) ||
		first.Depth != last.Depth {
		return nil
	}
	return rounds
}

// tellRounds follows the column that ends with the most weight.
func tellRounds(t scene.Stretch) string {
	rounds := ownRounds(t)
	if rounds == nil {
		return ""
	}
	events := make([]engine.Event, len(rounds))
	for k, step := range rounds {
		events[k] = t.At(step)
	}
	last := events[len(events)-1]
	if last.Weights == nil { // the look ahead was called off
		return ""
	}
	heaviest, strays := slices.Index(last.Weights, slices.Max(last.Weights)), 0
	for _, e := range events {
		if math.Abs(explain.Offset(e, heaviest)) > e.Vars.Radius {
			strays++
		}
	}
	does := "strays " + times(strays)
	switch {
	case strays == 0:
		does = "stays in the box"
	case strays > 2 && 2*strays > len(events):
		does = "keeps straying"
	}
	return fmt.Sprintf("%s: column %s %s, and its weight reaches %s",
		scene.Numbered("Round", events[0].Round, last.Round),
		t.Scene.Setup.Label(setup.Cols, explain.Column(last, heaviest)), does, words.Number(last.Weights[heaviest], 3))
}

// spotlightRounds shows the ball while the sentence is about one step in it, and the weights for the rounds.
func spotlightRounds(t scene.Stretch) scene.Pane {
	switch s := t.Scene; {
	case t.Apart && at(s, engine.KindRound) && s.Setup.Table.Cols > 1:
		return panes.Ball
	case t.Apart && s.Event.Weights != nil, !t.Apart && ownRounds(t) != nil:
		return panes.Weights
	}
	return nil
}

// Spotlight returns the pane that best shows a stretch: the solver's choice, or else the landscape where it is
// exact, the matrix at the start and the end, and the error between.
func Spotlight(t scene.Stretch) scene.Pane {
	s := t.Scene
	if s.Solver.Spotlight != nil && s.Running() {
		if pane := s.Solver.Spotlight(t); pane != nil {
			return pane
		}
	}
	switch {
	case !s.Running() || t.To == 0:
		return panes.Heatmap
	case s.Setup.Table.Cols == 3 && !s.Setup.Problem.Signed():
		return panes.Landscape
	case s.Done():
		return panes.Heatmap
	}
	return panes.Gradient
}
