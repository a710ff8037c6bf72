package solvers

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

var scaling2 = &scene.Solver{
	Algorithm: engine.Scaling2,
	Title:     "Scaling2",
	About:     "second-order steps by descent in a box",
	FromPaper: true,
	Listings:  []scene.Listing{scaling2Listing},
	Stages:    modelStages("box descent"),
	Inside:    insideScaling2,
	Apart:     firstOf(engine.KindModel, engine.KindReject),
	Spotlight: spotlightDescent,
	Hue:       canvas.Blue,
	Seeding:   5,
}

var scaling2Listing = scene.Listing{
	Routine: engine.RoutineScaling2,
	Source:  "Algorithm 5",
	Lines: []string{
		"x ← 0",
		"while the error is above ε",
		"  H ← the Hessian, or a sparse stand-in",
		"  δ ← √h accelerated steps in the box",
		"  x ← x + δ/6.6, or retry if f would rise",
		"end",
		"return x",
	},
	Practical: map[int]string{
		4: "  δ ← 10√n accelerated steps in the box",
		5: "  move x along δ, by a line search",
	},
	Narrate: narrateScaling2,
}

func narrateScaling2(s *scene.Scene) string {
	switch e := s.Event; e.Kind {
	case engine.KindDescend:
		return fmt.Sprintf("After %d of %d accelerated steps on the model, %s on the box's walls",
			e.Round, e.Rounds, words.Counted(atWall(e), "column is", "columns are"))
	case engine.KindReject:
		return "The step did not lower f. It is dropped, and the inner steps double to " +
			words.Count(e.Vars.InnerSteps)
	default:
		return narrateModelOrMove(s)
	}
}

func spotlightDescent(t scene.Stretch) scene.Pane {
	if t.Apart && at(t.Scene, engine.KindDescend) {
		return descentPane
	}
	return nil
}

func atWall(e engine.Event) (count int) {
	for k := range e.Delta {
		if math.Abs(explain.Offset(e, k)) >= e.Vars.Radius*(1-1e-9) {
			count++
		}
	}
	return count
}

func insideScaling2(s *scene.Scene) scene.Pane {
	if at(s, engine.KindDescend) {
		return descentPane
	}
	return factorsPane
}

var descentPane = scene.NewPane("descent", func(f *scene.Frame) {
	cc, e := openColumns(f, "Step in the box"), f.Scene.Event
	cc.Stack(cc.Signed("x", e.X, 0), cc.Signed("δ", e.Delta, e.Vars.Radius))
	f.Footnote("a full bar of δ is on the box's wall")
})
