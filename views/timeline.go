package views

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// timelineAxis gives each step a cell until the run outgrows the width.
func timelineAxis(width int, s *scene.Scene) chart.Axis {
	steps := s.History.Len()
	if steps < width && !s.History.Done() {
		return chart.Axis{Count: steps, Pixels: steps}
	}
	return chart.Axis{Count: steps, Pixels: width}
}

// StepAt returns the step that Timeline draws at x: the notable one there, if any.
func StepAt(width int, s *scene.Scene, x int) int {
	a := timelineAxis(width, s)
	x = chart.Clamp(x, 0, a.Pixels-1)
	from, to := a.LineAt(x), max(a.LineAt(x+1), a.LineAt(x)+1)
	if kind, ok := rarest(s.History.Span(from, to)); ok {
		isRarest := func(h stepper.History, step int) bool { return h.Mark(step).Kind == kind }
		return s.History.Last(to-1, isRarest)
	}
	return from
}

func rarest(span stepper.Span) (engine.Kind, bool) {
	for _, kind := range notable {
		if span.HasKind(kind) {
			return kind, true
		}
	}
	return 0, false
}

var notable = stepper.NotableKinds()

// Timeline draws the run so far by phase, with its notable events and the cursor.
func Timeline(c canvas.Canvas, s *scene.Scene) {
	c.Fill("·", c.Border)
	if !s.Running() || c.W < 1 {
		return
	}
	a := timelineAxis(c.W, s)
	for x := range a.Pixels {
		from := a.LineAt(x)
		phase := s.History.Mark(from).Phase
		glyph, style := "━", c.Tint(scene.PhaseHue(phase))
		if slices.Contains(s.Solver.Preludes, phase) {
			glyph = "─"
		} else if phase == engine.PhaseMWUBasic {
			glyph = "═"
		}
		if kind, ok := rarest(s.History.Span(from, a.LineAt(x+1))); ok { // on the last cell of its step
			glyph, style = kindMark(c.Theme, kind, style)
		}
		if from > s.Event.Step {
			style = c.Border
		}
		c.Set(x, 0, glyph, style)
	}
	_, end := a.Span(a.Bin(s.Event.Step))
	c.Set(end-1, 0, "●", canvas.Style{Bold: true})
	markFindings(c, s, a)
}

func kindMark(t *canvas.Theme, kind engine.Kind, phase canvas.Style) (string, canvas.Style) {
	switch kind {
	case engine.KindTruncate:
		return "▲", t.Red
	case engine.KindRecurse, engine.KindFallback:
		return "◆", t.Green
	case engine.KindCut:
		return "×", t.Yellow
	case engine.KindExitCut:
		return "■", t.Yellow
	case engine.KindExitAverage:
		return "○", phase
	default:
		return "◇", phase
	}
}

// markFindings puts each finding on the timeline, once the run has come that far.
func markFindings(c canvas.Canvas, s *scene.Scene, a chart.Axis) {
	for _, f := range s.Own.Findings() {
		if f.Step < s.History.Len() || s.History.Done() {
			start, _ := a.Span(a.Bin(min(f.Step, s.History.Len()-1)))
			c.Set(start, 0, "!", c.Red.Bolder().Reversed())
		}
	}
}
