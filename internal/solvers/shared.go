package solvers

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

func at(s *scene.Scene, kinds ...engine.Kind) bool { return slices.Contains(kinds, s.Event.Kind) }

func moving(s *scene.Scene) bool { return at(s, engine.KindIterate, engine.KindReject) }

// stage is a word of the phase bar, in the colour of the present phase.
func stage(s *scene.Scene, name string, active bool) scene.Stage {
	return scene.Stage{Name: name, Hue: scene.PhaseHue(s.Event.Phase), Active: active}
}

// modelStages are those of a solver that builds a model, finds a step in it, and moves.
func modelStages(finding string) func(*scene.Scene) []scene.Stage {
	return func(s *scene.Scene) []scene.Stage {
		modelling := at(s, engine.KindStart, engine.KindModel)
		return []scene.Stage{
			stage(s, "model", modelling),
			stage(s, finding, !modelling && !moving(s)),
			stage(s, "move", moving(s)),
		}
	}
}

func farthest(s *scene.Scene) string { return s.Setup.Label(setup.Cols, explain.Farthest(s.Event)) }

func errorNow(s *scene.Scene) string {
	e := s.Event
	if e.Phase == engine.PhaseWarmStart {
		return "Warm start: " + explain.WarmSteps(e.Warm) + ", error " + words.Brief(e.Error)
	}
	return "The error is now " + words.Brief(e.Error)
}

func narrateMove(s *scene.Scene) string {
	v, trend := s.Event.Vars, "falls"
	if v.Change > 0 {
		trend = "rises"
	}
	return fmt.Sprintf("The factors move by %s times the step, and f %s by %s. %s",
		words.Brief(v.StepLength), trend, words.Brief(math.Abs(v.Change)), errorNow(s))
}

// narrateModelOrMove covers the outer loop of Scaling1, 2 and 3.
func narrateModelOrMove(s *scene.Scene) string {
	v := s.Event.Vars
	switch {
	case s.Event.Kind != engine.KindModel:
		return narrateMove(s)
	case v.Sparsifier.High > 0:
		return "The sparsifier " + explain.Sparsified(v.Sparsifier)
	}
	return "A quadratic model stands in for f, trusted in a box of half-width R = " + words.Brief(v.Radius)
}

func openColumns(f *scene.Frame, title string) chart.Columns {
	return chart.NewColumns(f.Open(title), f.Scene.Setup.Table.Cols)
}

// factorsPane is for a solver, or a moment, with no other state to show.
var factorsPane = scene.NewPane("factors", func(f *scene.Frame) {
	cc, e := openColumns(f, "Column factors"), f.Scene.Event
	x := e.X
	if e.Factors != nil { // the columns have moved, and the rows have not
		x = e.Factors.LogCols
	}
	cc.Stack(cc.Signed("x", x, 0), cc.Signed("δ", e.Delta, 0))
	f.Footnote("x: the factors' logarithms · δ: the step", "x: log factors · δ: step")
})
