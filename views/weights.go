package views

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// weights shows MWU's state from its first round on, and otherwise what the solver has.
func (p *pane) weights() {
	switch e := p.s.Event; {
	case p.s.MWU != nil:
		p.mwu(*p.s.MWU)
	case e.Mirror != nil:
		cc, top := p.openCharts("Linear coupling"), largest(e.X, e.Coupled, e.Mirror)
		cc.stack(cc.signed("y", e.X, top), cc.signed("x", e.Coupled, top), cc.signed("z", e.Mirror, top))
		p.note("x = τz + (1−τ)y, τ = "+words.Brief(e.Vars.Tau), "τ = "+words.Brief(e.Vars.Tau))
		p.footnote("y steps carefully, z boldly, x mixes them", "y careful · z bold · x their mix")
	case e.Residuals != nil:
		p.residuals(e)
	case e.Kind == engine.KindDescend:
		cc := p.openCharts("Step in the box")
		cc.stack(cc.signed("x", e.X, 0), cc.signed("δ", e.Delta, e.Vars.Radius))
		p.footnote("a full bar of δ is on the box's wall")
	default:
		cc := p.openCharts("Column factors")
		cc.stack(cc.signed("x", e.X, 0), cc.signed("δ", e.Delta, 0))
		p.footnote("x: the factors' logarithms · δ: the step", "x: log factors · δ: step")
	}
	p.explainPaperProfile()
}

func (p *pane) mwu(e engine.Event) {
	cc, v := p.openCharts("MWU weights"), e.Vars
	column := func(k int) int { return explain.Column(e, k) }
	style := phaseStyle(p.Theme, e.Phase)
	weights := chart{
		bars: bars{
			values: cc.pool(len(e.Weights), column, func(k int) float64 { return e.Weights[k] }),
			top:    max(2.5, v.MaxWeight), magnitudes: true, style: always(style),
		},
		name: "w", guides: []guide{{0.5, "floor ½"}},
	}

	reach := cc.pool(len(e.Delta), column, func(k int) float64 { return math.Abs(explain.Offset(e, k)) / v.Radius })
	limit, clipped, apart := v.Cap/v.Radius, make([]bool, len(reach)), make([]bool, len(reach))
	for _, j := range e.Columns {
		clipped[cc.axis.bin(j)], apart[cc.axis.bin(j)] = e.Kind == engine.KindTruncate, !explain.InRecursion(e)
	}
	steps := chart{
		bars: bars{values: reach, top: max(2, v.Reach/v.Radius), magnitudes: true, marked: clipped, style: func(bin int) canvas.Style {
			switch {
			case limit > 0 && reach[bin] > limit:
				return p.Red
			case apart[bin]:
				return p.Yellow
			}
			return p.Pink
		}},
		name: p.First(legendWidth, "|δ−α|", "|step|"), guides: []guide{{1, "box R"}},
	}
	if limit > 0 && canTruncate(p.s.Setup.Table.Cols, limit) {
		steps.top = max(steps.top, 1.4*limit)
		steps.guides = append(steps.guides, guide{limit, "cap " + words.Number(limit, 2) + "R"})
	}
	cc.stack(weights, steps)

	heaviest, furthest := "max w "+words.Number(v.MaxWeight, 3), "|δ−α| "+explain.Boxes(v.Reach, v)
	p.note(heaviest+" · max "+furthest, heaviest+" · "+furthest, heaviest)
	switch {
	case e.Kind == engine.KindTruncate:
		canvas.Footnote(p.Canvas, p.Red, fmt.Sprintf("▲ %s truncated at %sR", p.s.Setup.Lines(setup.Cols, e.Columns), words.Number(limit, 2)), "▲ truncated")
	case explain.InRecursion(e):
		p.footnote("MWUbasic sees only "+p.s.Setup.Lines(setup.Cols, slices.Sorted(slices.Values(e.Columns))), "inside MWUbasic")
	case e.Step != p.s.Event.Step:
		p.footnote("as the last round left them")
	case limit > 0:
		p.footnote(fmt.Sprintf("box 1R · cap %sR · %d cut", words.Number(limit, 2), v.Cuts))
	}
}

// canTruncate reports whether the ball reaches the cap, given in units of R.
// With w ≥ ½ it keeps every |δ−α| within √(2n)·R.
func canTruncate(n int, limit float64) bool { return math.Sqrt(2*float64(n)) > limit }

func (p *pane) explainPaperProfile() {
	o, n, e := p.s.Options, p.s.Setup.Table.Cols, p.s.Event
	if o.Profile != engine.Paper || o.Algorithm != engine.Scaling3 {
		return
	}
	ball := math.Sqrt(2*float64(n)) * e.Vars.Radius
	if limit := e.Vars.Rho + 1; !canTruncate(n, limit/e.Vars.Radius) {
		p.Sub(1, p.H-1, p.W-2, 1).Fill("─", p.Border)
		canvas.Footnote(p.Canvas, p.Yellow,
			fmt.Sprintf("no truncation: the ball keeps |δ−α| ≤ %.2g, far below the cap ρ+1 = %.3g", ball, limit),
			fmt.Sprintf("no truncation: ball ≤ %.2g < cap %.3g", ball, limit), "the ball is inside the cap")
	}
}

// residuals shows how CG closed in, over the step that it found.
func (p *pane) residuals(e engine.Event) {
	cc := p.openCharts("CG residuals")
	depth := max(1, math.Ceil(-logOf(slices.Min(e.Residuals), 1e-16)))
	a := axis{count: len(e.Residuals), pixels: min(cc.axis.pixels, 4*len(e.Residuals))}
	heights := make([]float64, a.bins())
	for k, residual := range e.Residuals {
		heights[a.bin(k)] = max(heights[a.bin(k)], depth+logOf(residual, 1e-16))
	}
	half := cc.c.H / 2
	chart{
		bars: bars{values: heights, top: max(depth, slices.Max(heights)), magnitudes: true, style: always(p.Green)},
	}.draw(cc.c.Sub(0, 0, cc.c.W, half), a, cc.left)
	legend := cc.c.Sub(cc.left+cc.axis.pixels+1, 0, legendWidth, half)
	legend.Line(0, half-1, decade(-depth), p.Dim)
	legend.Line(0, 0, "residual", canvas.Style{Bold: true})

	cc.c = cc.c.Below(half)
	cc.stack(cc.signed("δ", e.Delta, 0))
	p.note(words.Counted(e.Vars.InnerSteps, "iteration", "iterations"))
	p.footnote("above: each CG iteration · below: the step", "CG iterations · the step")
}
