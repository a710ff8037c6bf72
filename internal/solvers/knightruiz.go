package solvers

import (
	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

var knightRuiz = &scene.Solver{
	Algorithm: engine.KnightRuiz,
	Title:     "Knight-Ruiz",
	About:     "the usual Newton method; not in the paper",
	Listings: []scene.Listing{{
		Routine: engine.RoutineKnightRuiz,
		Aside:   "not in the paper",
		Lines: []string{
			"treat rows and columns as one vector",
			"while the error is above ε",
			"  CG on Newton's system, within [0.1, 3]",
			"  multiply the factors by its answer",
			"  tighten CG's tolerance as errors fall",
			"return the factors",
		},
		Narrate: func(s *scene.Scene) string {
			if at(s, engine.KindSolve) {
				return narrateCG(s.Event.Vars)
			}
			return "The factors move, each by no more than ×3 or ÷10. " + errorNow(s)
		},
	}},
	Stages: func(s *scene.Scene) []scene.Stage {
		return []scene.Stage{
			{Name: "CG solve", Hue: canvas.Green, Active: !moving(s)},
			stage(s, "move", moving(s)),
		}
	},
	Inside:    insideCG,
	Apart:     firstOf(engine.KindSolve),
	Spotlight: spotlightCG,
	Hue:       canvas.Red,
	Seeding:   2,
}
