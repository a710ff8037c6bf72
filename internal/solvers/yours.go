package solvers

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Yours presents the user's own solver. It is in no table, as it needs a run to follow.
var Yours = &scene.Solver{
	Algorithm: scene.Yours,
	Title:     "Your solver",
	About:     "the run that --run names",
	Listings: []scene.Listing{{
		Routine: engine.RoutineUser,
		Aside:   "what matscale does",
		Lines: []string{
			"for each step that your solver wrote",
			"  take its factors, as logarithms",
			"  add up every row and column afresh",
			"  the error is the worse side's",
		},
		Narrate: narrateYours,
	}},
	Stages: func(s *scene.Scene) []scene.Stage {
		return []scene.Stage{{Name: s.Own.Log.Name, Hue: canvas.Sky, Active: true}}
	},
	Inside: func(*scene.Scene) scene.Pane { return panes.Findings },
	Ending: func(s *scene.Scene) string {
		return fmt.Sprintf("After step %s the error is %s. %s",
			words.Count(s.Event.Iteration), words.Brief(s.Event.Error), s.Own.Summary())
	},
	Tell: func(t scene.Stretch) string {
		return scene.Numbered("Step", t.From, t.To) + ": the true error " + t.Trend()
	},
	Hue: canvas.Ink,
}

func narrateYours(s *scene.Scene) string {
	step := s.Event.Step
	text := fmt.Sprintf("Step %s: the true error is %s", words.Count(step), words.Brief(s.Event.Error))
	if claim, ok := s.Own.Claim(step); ok {
		text += ", and your solver says " + words.Brief(claim)
	}
	for _, f := range s.Own.Findings() {
		if f.Step == step {
			return text + ". " + strings.TrimSuffix(f.Headline, ".")
		}
	}
	return text
}
