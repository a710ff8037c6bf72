package views

import (
	"math"
	"sort"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// measure returns the least and greatest plotted value of a stretch of a run.
type measure func(stepper.Span) (lo, hi float64)

func (p *pane) gradient() {
	inner, eps := p.open("Gradient norm"), p.s.Epsilon()
	errors := func(span stepper.Span) (float64, float64) {
		return logOf(span.MinError, 1e-300), logOf(span.MaxError, 1e-300)
	}
	lo, hi := p.extent(errors)
	lo, hi, goal := math.Floor(min(lo, hi-1)), math.Ceil(hi), math.Log10(eps)
	if lo < goal+2 || inner.H < 5 {
		g := newPlot(p, inner, math.Floor(goal), hi)
		g.decadeTicks()
		g.level(goal, "ε")
		p.drawRun(g, errors)
	} else { // far from ε, a break in the axis leaves the rows to the curve
		g, foot := newPlot(p, inner.Sub(0, 0, inner.W, inner.H-1), lo, hi), newPlot(p, inner.Below(inner.H-1), goal, goal)
		g.decadeTicks()
		foot.tick(goal, squeeze(eps, labelWidth))
		foot.labels.Set(labelWidth, 0, "≈", p.Dim)
		foot.level(goal, "ε")
		p.drawRun(g, errors)
	}
	p.valueNote(words.Brief(p.s.Event.Error))
}

// valueNote puts the present value in the border, with a key to the ghost if there is one.
func (p *pane) valueNote(texts ...string) {
	if p.s.Ghost.Len() > 0 {
		last := texts[len(texts)-1]
		texts = append([]string{"grey: before · " + last, "grey: before"}, texts...)
	}
	p.note(texts...)
}

func (p *pane) objective() {
	s := p.s
	if s.Optimum == nil {
		p.rawObjective()
		return
	}
	// Below this, f − f* is only the rounding of f.
	optimum := *s.Optimum
	floor := 2e-15 * (math.Abs(optimum) + float64(s.Setup.Table.Cols)*(1+s.Event.Vars.Norm))
	gaps := func(span stepper.Span) (float64, float64) {
		return logOf(span.MinObjective-optimum, floor), logOf(span.MaxObjective-optimum, floor)
	}
	inner := p.open("Objective f − f*")
	lo, hi := p.extent(gaps)
	g := newPlot(p, inner, math.Floor(min(lo, hi-2)), math.Ceil(hi))
	g.decadeTicks()
	p.drawRun(g, gaps)
	if gap := s.Event.Objective - optimum; gap > floor {
		p.valueNote(words.Brief(gap))
	} else {
		p.valueNote("below rounding", "≈ 0")
	}
}

func (p *pane) rawObjective() {
	values := func(span stepper.Span) (float64, float64) { return span.MinObjective, span.MaxObjective }
	inner := p.open("Objective f")
	lo, hi := p.extent(values)
	g := newPlot(p, inner, lo, hi)
	g.linearTicks()
	p.drawRun(g, values)
	if now := words.Number(p.s.Event.Objective, 5); p.s.Diagnosis.Verdict == engine.Infeasible {
		p.note(now+" · no minimum: it falls for ever", "has no minimum")
	} else {
		p.note(now+" · f* is not known yet", "f* not known yet")
	}
}

// extent covers the run up to the cursor, and the ghost.
func (p *pane) extent(m measure) (lo, hi float64) {
	lo, hi = m(p.s.History.Span(0, p.s.Event.Step+1))
	if ghost := p.s.Ghost; ghost.Len() > 0 {
		ghostLo, ghostHi := m(ghost.Span(0, ghost.Len()))
		lo, hi = min(lo, ghostLo), max(hi, ghostHi)
	}
	return lo, hi
}

func (p *pane) drawRun(g plot, m measure) {
	s := p.s
	reach := max(s.Event.Passes, 10)
	if n := s.Ghost.Len(); n > 0 {
		reach = clamp(float64(s.Ghost.Mark(n-1).Passes), reach, 20*reach)
	}
	// The axis grows in steps, so that the curve does not shiver on every frame.
	unit := niceAbove(reach / 8)
	end := math.Ceil(reach*1.1/unit) * unit
	g.xTicks(linearXTicks(end, g.area.W, amount), "passes")

	ghost, _ := resample(s.Ghost, s.Ghost.Len(), end, g.area.W, m)
	g.curve(ghost, always(p.Dim))
	values, phases := resample(s.History, s.Event.Step+1, end, g.area.W, m)
	if x, _ := g.curve(values, func(x int) canvas.Style { return phaseStyle(p.Theme, phases[x]) }); x >= 0 {
		now, _ := m(s.History.Span(s.Event.Step, s.Event.Step+1))
		g.area.Set(x, g.row(now), "●", phaseStyle(p.Theme, s.Event.Phase).Bolder())
	}
}

// resample gives one value per column for the first count marks. Where many
// fall in a column it takes the extreme, so no spike is lost; where none do,
// it joins the neighbours.
func resample(h stepper.History, count int, end float64, width int, m measure) (values []float64, phases []engine.Phase) {
	if width < 2 {
		return nil, nil
	}
	column := func(step int) float64 { return float64(h.Mark(step).Passes) / end * float64(width-1) }
	for x, from := 0, 0; x < width && from < count; x++ {
		to := from + sort.Search(count-from, func(k int) bool { return column(from+k) >= float64(x)+0.5 })
		value, _ := m(h.Span(from, from+1))
		if to > from {
			lo, hi := m(h.Span(from, to))
			if value = lo; x == 0 || hi-values[x-1] > values[x-1]-lo {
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
		values, phases, from = append(values, value), append(phases, phase), to
	}
	return values, phases
}
