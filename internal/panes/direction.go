package panes

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Direction plots f as the outliers alone take their step: what MWUfull's line 9 asks about.
var Direction = scene.NewPane("direction", needsRounds("f as the outliers move", drawDirection))

func drawDirection(p *scene.Frame) {
	inner, call := p.Open("f as the outliers move"), p.Scene.Call.Root()
	if call.Outliers == nil {
		message(inner, "No gap sets any columns apart in this round.")
		return
	}
	changes, steepest := alongOutliers(p.Scene.Setup.Problem, call, max(inner.W-chart.LabelWidth-1, 2))
	if changes == nil || !(steepest > 0) {
		message(inner, "f is out of range along this step.")
		return
	}
	// The scale is the most that f could fall, so that a flat direction looks flat.
	g := chart.NewPlot(p.Canvas, inner, min(-steepest, slices.Min(changes)), max(steepest/4, slices.Max(changes)))
	g.LinearTicks()
	style := p.Yellow
	if call.Round.Marks.Has(scene.Recursed) {
		style = p.Green
	}
	g.Curve(changes, chart.Always(style.Bolder()))
	last := changes[len(changes)-1]
	g.Area.Right(g.Area.W, 0, "f changes by "+words.Brief(last), canvas.Style{Bold: true})
	p.Footnote("from no move to their whole step", "their step")
}

// alongOutliers returns f's change at evenly spaced points of the step. No slope is below minus its column's target,
// which gives the steepest fall of a step upwards.
func alongOutliers(p *engine.Problem, call *scene.Call, points int) (changes []float64, steepest float64) {
	start, step := call.Scaled.LogColFactors, call.Solved.Delta
	_, targets := p.Targets()
	unit := p.Diagnose().ColTotal / float64(call.Size)
	for _, j := range call.Outliers {
		steepest += targets[j] / unit * math.Abs(step[j])
	}
	x, base := slices.Clone(start), 0.0
	for k := range points {
		for _, j := range call.Outliers {
			x[j] = start[j] + step[j]*float64(k)/float64(points-1)
		}
		f, _, err := p.Measure(engine.Factors{LogCols: x})
		if err != nil {
			return nil, 0
		}
		if k == 0 {
			base = f
		}
		changes = append(changes, f-base)
	}
	return changes, steepest
}
