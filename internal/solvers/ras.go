package solvers

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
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
	Inside:  func(*scene.Scene) scene.Pane { return factorsPane },
	Hue:     canvas.Orange,
	Seeding: 7,
	Bounds: bounds{
		explain.UnitPositive: "n^2.5/ε",
		explain.UnitGeneral:  "mn/ε²",
		explain.AnyPositive:  "n²√h/ε",
		explain.AnyGeneral:   "mh²/ε²",
	},
}

func narrateRAS(s *scene.Scene) string {
	if e := s.Event; e.Kind == engine.KindColumns {
		return fmt.Sprintf("Each column is scaled to its target, column %s the most (×%s). That puts the rows off",
			farthest(s), words.Factor(e.Delta[explain.Farthest(e)]))
	}
	return "Each row is scaled back to its target, which disturbs the columns again. " + errorNow(s)
}
