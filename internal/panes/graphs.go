package panes

import (
	"cmp"
	"math"
	"sort"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// measure returns the least and greatest plotted value of a stretch of a run.
type measure func(stepper.Span) (lo, hi float64)

// Gradient plots the error.
var Gradient = scene.NewPane("gradient", needsRun("Gradient norm", drawGradient))

// openGraph takes the longest title that leaves room for the note.
func openGraph(p *scene.Frame, note int, titles ...string) canvas.Canvas {
	return p.Open(cmp.Or(p.First(p.W-note-7, titles...), titles[len(titles)-1]))
}

func drawGradient(p *scene.Frame) {
	inner := openGraph(p, 17, "Gradient norm: how far the sums are off", "Gradient norm: the error", "Gradient norm")
	errors := func(span stepper.Span) (float64, float64) {
		return chart.Log(span.MinError, 1e-300), chart.Log(span.MaxError, 1e-300)
	}
	lo, hi := extent(p, errors)
	lo, hi = decades(lo, hi)
	eps := p.Scene.Epsilon()
	goal := math.Log10(eps)
	if lo < goal+2 || inner.H < 5 || claims(p.Scene) {
		g := chart.NewPlot(p.Canvas, inner, math.Floor(goal), hi)
		g.DecadeTicks()
		g.Level(goal, "goal: ε")
		drawRun(p, g, errors, claims(p.Scene))
	} else { // far from ε, a break in the axis leaves the rows to the curve
		g := chart.NewPlot(p.Canvas, inner.Sub(0, 0, inner.W, inner.H-1), lo, hi)
		foot := chart.NewPlot(p.Canvas, inner.Below(inner.H-1), goal, goal)
		g.DecadeTicks()
		foot.Labels.Right(chart.LabelWidth, 0, chart.Squeeze(eps, chart.LabelWidth), p.Dim)
		foot.Labels.Set(chart.LabelWidth, 0, "≈", p.Dim)
		foot.Level(goal, "goal: ε")
		drawRun(p, g, errors, false)
	}
	size, _ := p.Scene.Miss()
	now := words.Brief(size)
	if long, short := SideOff(p.Scene); long != "" {
		valueNote(p, long+" "+now, short+" "+now, strings.TrimSuffix(short, " off")+" "+now, now)
	} else {
		valueNote(p, "error "+now, now)
	}
}

// SideOff says which sums miss, at two lengths, for a solver that mends each side in turn.
func SideOff(s *scene.Scene) (long, short string) {
	_, side := s.Miss()
	switch {
	case s.Following() && side == setup.Cols && s.Event.Error > s.Epsilon():
		return "columns off", "cols off"
	case side == setup.Rows:
		return "rows off", "rows off"
	case s.Event.Phase == engine.PhaseRAS && s.Running() && s.Event.Error > s.Epsilon():
		return "columns off", "cols off"
	}
	return "", ""
}

// valueNote puts the present value in the border, with a key to the ghost if there is one.
func valueNote(p *scene.Frame, texts ...string) {
	if p.Scene.Ghost.Len() > 0 && !p.Scene.Following() {
		last := texts[len(texts)-1]
		texts = append([]string{"grey: before · " + last, "grey: before"}, texts...)
	}
	p.Note(texts...)
}

// Objective plots f, less its minimum once that is known.
var Objective = scene.NewPane("objective", needsRun("Objective", drawObjective))

func drawObjective(p *scene.Frame) {
	s := p.Scene
	if s.Optimum == nil {
		rawObjective(p)
		return
	}
	// Below this, f − f* is only the rounding of f.
	optimum := *s.Optimum
	floor := 2e-15 * (math.Abs(optimum) + float64(s.Setup.Table.Cols)*(1+s.Event.Vars.Norm))
	gaps := func(span stepper.Span) (float64, float64) {
		return chart.Log(span.MinObjective-optimum, floor), chart.Log(span.MaxObjective-optimum, floor)
	}
	inner := openGraph(p, 8, "Objective: how far f is above its minimum", "Objective: f − min f", "Objective f−min f")
	lo, hi := decades(extent(p, gaps))
	g := chart.NewPlot(p.Canvas, inner, lo, hi)
	g.DecadeTicks()
	drawRun(p, g, gaps, false)
	if gap := s.Event.Objective - optimum; gap > floor {
		valueNote(p, words.Brief(gap))
	} else {
		valueNote(p, "below rounding", "≈ 0")
	}
}

func rawObjective(p *scene.Frame) {
	values := func(span stepper.Span) (float64, float64) { return span.MinObjective, span.MaxObjective }
	inner := openGraph(p, 30, "Objective: f, which the solver lowers", "Objective f")
	lo, hi := extent(p, values)
	g := chart.NewPlot(p.Canvas, inner, lo, hi)
	g.LinearTicks()
	drawRun(p, g, values, false)
	if now := words.Number(p.Scene.Event.Objective, 5); p.Scene.Diagnosis.Verdict == engine.Infeasible {
		p.Note(now+" · no minimum: it falls for ever", "has no minimum")
	} else {
		p.Note(now+" · its minimum is not known yet", now)
	}
}

// decades starts a logarithmic range at a whole decade, and makes it at least one long.
func decades(lo, hi float64) (float64, float64) {
	lo = math.Floor(lo)
	return lo, max(hi, lo+1)
}

// extent covers the run up to the cursor, and the ghost.
func extent(p *scene.Frame, m measure) (lo, hi float64) {
	lo, hi = m(p.Scene.History.Span(0, p.Scene.Event.Step+1))
	if ghost := p.Scene.Ghost; ghost.Len() > 0 {
		ghostLo, ghostHi := m(ghost.Span(0, ghost.Len()))
		lo, hi = min(lo, ghostLo), max(hi, ghostHi)
	}
	return lo, hi
}

// along returns a step's place on the x axis.
func along(axis scene.GraphAxis, h stepper.History, step int) float64 {
	if axis == scene.BySteps {
		return float64(step)
	}
	return float64(h.Mark(step).Passes)
}

func drawRun(p *scene.Frame, g chart.Plot, m measure, withClaims bool) {
	s := p.Scene
	axis := s.Display.Axis
	if s.Following() { // its work is not known
		axis = scene.BySteps
	}
	reach := max(along(axis, s.History, s.Event.Step), 10)
	if n := s.Ghost.Len(); n > 0 {
		reach = chart.Clamp(along(axis, s.Ghost, n-1), reach, 20*reach)
	}
	// The axis grows in steps, so that the curve does not shiver on every frame.
	unit := chart.NiceAbove(reach / 8)
	end := math.Ceil(reach*1.1/unit) * unit
	g.XTicks(chart.LinearXTicks(end, g.Area.W, chart.Amount), axis.String())

	ghost, _ := resample(s.Ghost, s.Ghost.Len(), axis, end, g.Area.W, m)
	g.Curve(ghost, chart.Always(p.Dim))
	if withClaims {
		drawClaims(p, g, end)
	}
	if s.Following() {
		defer drawOwnKey(p, g, withClaims)
	}
	values, phases := resample(s.History, s.Event.Step+1, axis, end, g.Area.W, m)
	x, _ := g.Curve(values, func(x int) canvas.Style { return phaseStyle(p.Theme, phases[x]) })
	if x >= 0 {
		now, _ := m(s.History.Span(s.Event.Step, s.Event.Step+1))
		g.Area.Set(x, g.Row(now), "●", phaseStyle(p.Theme, s.Event.Phase).Bolder())
	}
}

// resample gives one value per column for the first count marks. Where many
// fall in a column it takes the extreme, so no spike is lost; where none do,
// it joins the neighbours.
func resample(
	h stepper.History, count int, axis scene.GraphAxis, end float64, width int, m measure,
) (values []float64, phases []engine.Phase) {
	if width < 2 {
		return nil, nil
	}
	column := func(step int) float64 { return along(axis, h, step) / end * float64(width-1) }
	for x, from := 0, 0; x < width && from < count; x++ {
		to := from + sort.Search(count-from, func(k int) bool { return column(from+k) >= float64(x)+0.5 })
		value, _ := m(h.Span(from, from+1))
		if to > from {
			lo, hi := m(h.Span(from, to))
			value = lo
			if x == 0 || hi-values[x-1] > values[x-1]-lo {
				value = hi
			}
		} else if from > 0 {
			before, _ := m(h.Span(from-1, from))
			value = before + (value-before)*(float64(x)-column(from-1))/(column(from)-column(from-1))
		}
		phase := h.Mark(max(to-1, from)).Phase
		if h.Span(from, to).HasPhase(engine.PhaseMWUBasic) { // a recursion is too brief to show otherwise
			phase = engine.PhaseMWUBasic
		}
		values = append(values, value)
		phases = append(phases, phase)
		from = to
	}
	return values, phases
}
