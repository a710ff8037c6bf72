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
)

var newton = &scene.Solver{
	Algorithm: engine.Newton,
	Title:     "Newton",
	About:     "damped Newton: the fastest; not in the paper",
	Listings: []scene.Listing{{
		Routine: engine.RoutineNewton,
		Aside:   "not in the paper",
		Lines: []string{
			"set aside any entries that must vanish",
			"while the error is above ε",
			"  take a RAS or blunted step, if that pays",
			"  or, if A = Aᵀ, a Newton step for X = Y",
			"  s ← ‖∇f/c‖∞ / radius",
			"  solve (∇²f + s·c)·δ = −∇f, mostly by CG",
			"  search along δ for a lower f, and move",
			"  widen the radius after a full step",
			"return the factors",
		},
		Narrate: narrateNewton,
	}},
	Stages:    newtonStages,
	Preludes:  []engine.Phase{engine.PhaseRAS},
	Inside:    insideCG,
	Apart:     firstOf(engine.KindBlocks, engine.KindSolve),
	Tell:      tellNewton,
	Spotlight: spotlightCG,
	Hue:       canvas.Yellow,
	Seeding:   1,
}

func newtonStages(s *scene.Scene) []scene.Stage {
	phase := s.Event.Phase
	all := []scene.Stage{
		{Name: "blocks", Hue: canvas.Yellow, Active: at(s, engine.KindBlocks)},
		{Name: "RAS", Hue: canvas.Orange, Active: phase == engine.PhaseRAS && !at(s, engine.KindBlocks)},
		{Name: "find δ", Hue: canvas.Green, Active: at(s, engine.KindSolve)},
		{Name: "move along δ", Hue: canvas.Sky, Active: phase == engine.PhaseNewton && moving(s)},
	}
	if s.Diagnosis.Verdict != engine.Limit || s.Setup.Problem.Signed() {
		return all[1:]
	}
	return all
}

func narrateNewton(s *scene.Scene) string {
	switch e := s.Event; {
	case e.Kind == engine.KindBlocks:
		return fmt.Sprintf("%s must vanish. Newton solves the %s blocks apart and shifts them until that holds",
			words.Counted(s.Diagnosis.Vanishing, "entry", "entries"), words.Count(s.Diagnosis.Blocks))
	case e.Kind == engine.KindSolve:
		return narrateCG(e.Vars)
	case e.Phase == engine.PhaseRAS:
		return "A RAS step, which is cheap and gains quickly here. " + errorNow(s)
	case e.Line == 3:
		return "The entries span a huge range, so this step comes from solving a blunter matrix. " + errorNow(s)
	case e.Line == 6:
		return "On a long chain, one step is several solves, which settle what each link carries. " + errorNow(s)
	}
	return narrateMove(s)
}

func narrateCG(v engine.Vars) string {
	helper := "the diagonal"
	switch {
	case v.Factored && v.InnerSteps == 1:
		return "One solve with a Cholesky factor finds Newton's direction"
	case v.Symmetric:
		helper = "symmetry"
	case v.Factored:
		helper = "a Cholesky factor"
	}
	return fmt.Sprintf("Conjugate gradients, helped by %s, finds Newton's direction in %s",
		helper, words.Counted(v.InnerSteps, "step", "steps"))
}

func tellNewton(t scene.Stretch) string {
	if t.Count(engine.KindIterate) == 0 || t.Scene.History.Span(t.From, t.To+1).HasPhase(engine.PhaseNewton) {
		return ""
	}
	return t.Iterations() + ": with cheap RAS steps, the error " + t.Trend()
}

func spotlightCG(t scene.Stretch) scene.Pane {
	if t.Apart && t.Scene.Event.Residuals != nil && at(t.Scene, engine.KindSolve) && t.Scene.Setup.Table.Cols != 3 {
		return residualsPane
	}
	return nil
}

func insideCG(s *scene.Scene) scene.Pane {
	if s.Event.Residuals != nil {
		return residualsPane
	}
	return factorsPane
}

// residualsPane shows how CG closed in, over the step that it found.
var residualsPane = scene.NewPane("residuals", func(f *scene.Frame) {
	const floor = 1e-16
	cc, e := openColumns(f, "CG residuals"), f.Scene.Event
	depth := max(1, math.Ceil(-chart.Log(slices.Min(e.Residuals), floor)))
	a := chart.Axis{Count: len(e.Residuals), Pixels: min(cc.Axis.Pixels, 4*len(e.Residuals))}
	heights := make([]float64, a.Bins())
	for k, residual := range e.Residuals {
		heights[a.Bin(k)] = max(heights[a.Bin(k)], depth+chart.Log(residual, floor))
	}
	half := cc.Area.H / 2
	bars := chart.Bars{
		Values:     heights,
		Top:        max(depth, slices.Max(heights)),
		Magnitudes: true,
		Style:      chart.Always(f.Green),
	}
	bars.Draw(cc.Area.Sub(cc.Left, 0, a.Pixels, half), a)
	legend := cc.Area.Sub(cc.Left+cc.Axis.Pixels+1, 0, chart.LegendWidth, half)
	legend.Line(0, half-1, chart.Decade(-depth), f.Dim)
	legend.Line(0, 0, "residual", canvas.Style{Bold: true})

	cc.Area = cc.Area.Below(half)
	cc.Stack(cc.Signed("δ", e.Delta, 0))
	f.Note(words.Counted(e.Vars.InnerSteps, "iteration", "iterations"))
	f.Footnote("above: each CG iteration · below: the step", "CG iterations · the step")
})
