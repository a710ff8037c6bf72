package views

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Weights shows MWU's weights and step, as its latest round left them.
var Weights = scene.NewPane("weights", drawWeights)

func drawWeights(p *scene.Frame) {
	s, e := p.Scene, *p.Scene.MWU
	v := e.Vars
	cc := chart.NewColumns(p.Open("MWU weights"), s.Setup.Table.Cols)
	cc.Stack(weightChart(cc, e), stepChart(cc, e))

	heaviest, furthest := "max w "+words.Number(v.MaxWeight, 3), "|δ−α| "+explain.Boxes(v.Reach, v)
	p.Note(heaviest+" · max "+furthest, heaviest+" · "+furthest, heaviest)
	limit := words.Number(v.Cap/v.Radius, 2)
	switch {
	case e.Kind == engine.KindTruncate:
		long := fmt.Sprintf("▲ %s truncated at %sR", s.Setup.Lines(setup.Cols, e.Columns), limit)
		canvas.Footnote(p.Canvas, p.Red, long, "▲ truncated")
	case e.Recursion:
		p.Footnote("MWUbasic sees only "+explain.Group(s.Setup, e), "inside MWUbasic")
	case e.Step != s.Event.Step:
		p.Footnote("as the last round left them")
	case v.Cap > 0:
		p.Footnote(fmt.Sprintf("box 1R · cap %sR · %d cut", limit, v.Cuts))
	}
}

func poolColumns(cc chart.Columns, e engine.Event, value func(k int) float64) []float64 {
	return cc.Pool(len(e.Weights), func(k int) int { return explain.Column(e, k) }, value)
}

func weightChart(cc chart.Columns, e engine.Event) chart.Chart {
	bars := chart.Bars{
		Values:     poolColumns(cc, e, func(k int) float64 { return e.Weights[k] }),
		Top:        max(2.5, e.Vars.MaxWeight),
		Magnitudes: true,
		Style:      chart.Always(phaseStyle(cc.Area.Theme, e.Phase)),
	}
	return chart.Chart{Bars: bars, Name: "w", Guides: []chart.Guide{{At: 0.5, Label: "floor ½"}}}
}

func stepChart(cc chart.Columns, e engine.Event) chart.Chart {
	v, t := e.Vars, cc.Area.Theme
	reach := poolColumns(cc, e, func(k int) float64 { return math.Abs(explain.Offset(e, k)) / v.Radius })
	limit := v.Cap / v.Radius
	clipped, apart := make([]bool, len(reach)), make([]bool, len(reach))
	for _, j := range e.Columns {
		clipped[cc.Axis.Bin(j)] = e.Kind == engine.KindTruncate
		apart[cc.Axis.Bin(j)] = !e.Recursion
	}
	style := func(bin int) canvas.Style {
		switch {
		case limit > 0 && reach[bin] > limit:
			return t.Red
		case apart[bin]:
			return t.Yellow
		}
		return t.Pink
	}
	steps := chart.Chart{
		Bars: chart.Bars{
			Values:     reach,
			Top:        max(2, v.Reach/v.Radius),
			Magnitudes: true,
			Marked:     clipped,
			Style:      style,
		},
		Name:   t.First(chart.LegendWidth, "|δ−α|", "|step|"),
		Guides: []chart.Guide{{At: 1, Label: "box R"}},
	}
	if limit > 0 && canTruncate(cc.Axis.Count, limit) {
		steps.Top = max(steps.Top, 1.4*limit)
		steps.Guides = append(steps.Guides, chart.Guide{At: limit, Label: "cap " + words.Number(limit, 2) + "R"})
	}
	return steps
}

// canTruncate reports whether the ball reaches the cap, given in units of R.
// With w ≥ ½ it keeps every |δ−α| within √(2n)·R.
func canTruncate(n int, limit float64) bool { return math.Sqrt(2*float64(n)) > limit }

func explainPaperProfile(p *scene.Frame) {
	n, v := p.Scene.Setup.Table.Cols, p.Scene.Event.Vars
	ball, limit := math.Sqrt(2*float64(n))*v.Radius, v.Rho+1
	if p.Scene.Options.Profile != engine.Paper || v.Rho == 0 || canTruncate(n, limit/v.Radius) {
		return
	}
	p.Sub(1, p.H-1, p.W-2, 1).Fill("─", p.Border)
	canvas.Footnote(p.Canvas, p.Yellow,
		fmt.Sprintf("no truncation: the ball keeps |δ−α| ≤ %.2g, far below the cap ρ+1 = %.3g", ball, limit),
		fmt.Sprintf("no truncation: ball ≤ %.2g < cap %.3g", ball, limit),
		"the ball is inside the cap")
}
