package solvers

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

var ras = &scene.Solver{
	Algorithm: engine.RAS,
	Title:     "RAS",
	About:     "scale columns, then rows, and repeat (Sinkhorn)",
	Listings: []scene.Listing{{
		Routine: engine.RoutineRAS,
		Lines: []string{
			"scale each row to its target",
			"while the error is above ε",
			"  scale each column to its target",
			"  scale each row to its target",
			"return the factors",
		},
		Narrate: narrateRAS,
	}},
	Stages: func(s *scene.Scene) []scene.Stage {
		return []scene.Stage{
			stage(s, "rows", !at(s, engine.KindColumns)),
			{Name: "columns", Hue: canvas.Sky, Active: at(s, engine.KindColumns)},
		}
	},
	Inside:    func(*scene.Scene) scene.Pane { return factorsPane },
	Apart:     func(_ stepper.History, step int) bool { return step <= 2 },
	Tell:      tellRAS,
	Spotlight: spotlightRAS,
	Hue:       canvas.Orange,
	Seeding:   7,
}

func narrateRAS(s *scene.Scene) string {
	if e := s.Event; e.Kind == engine.KindColumns {
		return fmt.Sprintf("Each column is scaled to its target (column %s by %s), which puts the rows off",
			farthest(s), words.Factor(e.Delta[explain.Farthest(e)]))
	}
	return "Each row is scaled back to its target, which leaves the columns off by " + words.Brief(s.Event.Error)
}

// tellRAS gives the rate, which is what tells an easy matrix from a hard one.
func tellRAS(t scene.Stretch) string {
	before, after := t.Ends()
	moves := t.Count(engine.KindIterate)
	if moves < 2 || words.Brief(after.Error) == words.Brief(before.Error) || after.Error > before.Error {
		return ""
	}
	share := -100 * math.Expm1(math.Log(after.Error/before.Error)/float64(moves))
	if share > 99 {
		return ""
	}
	return fmt.Sprintf("%s: on average each removes %s%% of the error, leaving %s",
		t.Iterations(), words.Number(share, 2), words.Brief(after.Error))
}

// spotlightRAS stays on the matrix while its half-steps can be seen there.
func spotlightRAS(t scene.Stretch) scene.Pane {
	if t.Scene.Setup.Table.Cols != 3 && (t.Apart || t.Scene.Event.Iteration <= 3) {
		return panes.Heatmap
	}
	return nil
}
