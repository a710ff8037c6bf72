package solvers

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

var scaling0 = &scene.Solver{
	Algorithm: engine.Scaling0,
	Title:     "Scaling0",
	About:     "gradient and mirror steps, coupled",
	FromPaper: true,
	Listings:  []scene.Listing{scaling0Listing, couplingListing},
	Stages: func(s *scene.Scene) []scene.Stage {
		tail := s.Event.Phase == engine.PhaseDescent
		return []scene.Stage{
			stage(s, "couple", at(s, engine.KindStart, engine.KindCouple)),
			stage(s, "gradient", at(s, engine.KindGradient) || tail),
			stage(s, "mirror", moving(s) && !tail),
			{Name: "restart", Hue: canvas.Red, Active: at(s, engine.KindRestart)},
		}
	},
	Inside:    insideScaling0,
	Apart:     func(_ stepper.History, step int) bool { return step <= 3 },
	Tell:      tellScaling0,
	Spotlight: spotlightCoupling,
	Hue:       canvas.Pink,
	Seeding:   6,
}

var scaling0Listing = scene.Listing{
	Routine: engine.RoutineScaling0,
	Source:  "Algorithm 2",
	Lines: []string{
		"start from 0",
		"repeat log N times",
		"  run LC for N iterations",
		"run LC for T iterations",
		"repeat T times",
		"  take a plain Grad step",
		"keep the point with the least error",
		"return it, or start over with T doubled",
	},
	Practical: map[int]string{
		2: "(skipped)",
		3: "  (skipped)",
		4: "run LC until ε, or 8 steps to warm up",
		5: "(skipped)",
		6: "  (skipped)",
		8: "return it",
	},
	Narrate: func(s *scene.Scene) string {
		if at(s, engine.KindRestart) {
			return "The error is still too large, so Scaling0 starts over, with " +
				words.Counted(s.Event.Rounds, "iteration", "iterations")
		}
		return narrateMove(s)
	},
}

var couplingListing = scene.Listing{
	Routine: engine.RoutineLC,
	Source:  "Algorithm 1",
	Lines: []string{
		"z ← 0, τ ← 1/(32N)",
		"for each of T iterations",
		"  shrink τ, so that τ′² = (1−τ′)·τ²",
		"  x ← τ·z + (1−τ)·y",
		"  y ← Grad(x), a short and sure step",
		"  ∇ˢ ← the gradient at x, capped at c",
		"  z ← Mirr(z, 3∇ˢ/64τ), a long step",
		"end",
		"return y",
	},
	Practical: map[int]string{
		1: "z ← 0, τ ← 1",
		2: "for as long as the caller asks",
		7: "  z ← Mirr(z, 3∇ˢ/16τ); restart if f rose",
	},
	Narrate: narrateCoupling,
}

func narrateCoupling(s *scene.Scene) string {
	e, v := s.Event, s.Event.Vars
	switch e.Kind {
	case engine.KindCouple:
		return fmt.Sprintf("The next point mixes a bold guess z (%s%%) with a careful one, y",
			words.Brief(100*v.Tau))
	case engine.KindGradient:
		direction := "lowers"
		if slices.Max(e.Delta) > 0 {
			direction = "raises"
		}
		return fmt.Sprintf("A short gradient step %s some columns, and f falls by %s",
			direction, words.Brief(math.Abs(v.Change)))
	case engine.KindRestart:
		return fmt.Sprintf("Momentum overshot and f rose by %s, so the bold guess z is pulled back",
			words.Brief(v.Change))
	default:
		return "A long mirror step moves the bold guess z. " + errorNow(s)
	}
}

func tellScaling0(t scene.Stretch) string {
	restarts := t.Count(engine.KindRestart)
	if restarts == 0 || t.Count(engine.KindIterate) == 0 || t.Scene.Options.Profile == engine.Paper {
		return ""
	}
	return fmt.Sprintf("%s: momentum overshoots %s, and the error %s", t.Iterations(), times(restarts), t.Trend())
}

func spotlightCoupling(t scene.Stretch) scene.Pane {
	if t.Apart && t.Scene.Event.Routine() == engine.RoutineLC && t.Scene.Setup.Table.Cols != 3 {
		return couplingPane
	}
	return nil
}

func insideScaling0(s *scene.Scene) scene.Pane {
	if s.Event.Routine() == engine.RoutineLC {
		return couplingPane
	}
	return factorsPane
}

var couplingPane = scene.NewPane("coupling", func(f *scene.Frame) {
	cc, e := openColumns(f, "Linear coupling"), f.Scene.Event
	top := chart.Largest(e.X, e.Coupled, e.Mirror)
	cc.Stack(cc.Signed("y", e.X, top), cc.Signed("x", e.Coupled, top), cc.Signed("z", e.Mirror, top))
	tau := "τ = " + words.Brief(e.Vars.Tau)
	f.Note("x = τz + (1−τ)y, "+tau, tau)
	f.Footnote("y steps carefully, z boldly, x mixes them", "y careful · z bold · x their mix")
})
