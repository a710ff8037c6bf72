// Package views draws the visualizer. Each function is pure: it takes a scene
// and a canvas, and touches that canvas's cells and nothing else.
//
// It serves the matscale command, and takes only that command's internal types.
package views

import (
	"fmt"
	"math"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// pane is a canvas with the scene to draw on it.
type pane struct {
	canvas.Canvas
	s   *scene.Scene
	box canvas.Box
}

// open draws the border and returns the inside.
func (p *pane) open(title string) canvas.Canvas {
	p.box.Title = title
	return p.box.Draw(p.Canvas)
}

func (p *pane) note(texts ...string)     { p.box.Note(p.Canvas, p.Dim, texts...) }
func (p *pane) footnote(texts ...string) { canvas.Footnote(p.Canvas, p.Dim, texts...) }

// message fills a pane that has nothing to draw with the reason.
func message(c canvas.Canvas, text string) {
	lines := c.Wrap(text, c.W-2)
	for k, line := range lines {
		c.Centre(max((c.H-len(lines))/2, 0)+k, line, c.Dim)
	}
}

var panes = [...]struct {
	draw     func(*pane)
	needsRun string // its title while there is none
}{
	scene.Objective:  {(*pane).objective, "Objective"},
	scene.Gradient:   {(*pane).gradient, "Gradient norm"},
	scene.Heatmap:    {(*pane).heatmap, ""},
	scene.Weights:    {(*pane).weights, "Solver"},
	scene.Ball:       {(*pane).ball, "Box and ball"},
	scene.Code:       {(*pane).code, "Pseudocode"},
	scene.Variables:  {(*pane).variables, "Variables"},
	scene.Guarantees: {(*pane).guarantees, "Guarantees"},
	scene.Matrix:     {(*pane).matrix, ""},
	scene.Inspector:  {(*pane).inspector, ""},
	scene.Curves:     {(*pane).curves, ""},
	scene.Standings:  {(*pane).standings, ""},
	scene.Blocks:     {(*pane).blocks, ""},
	scene.Verdict:    {(*pane).verdict, ""},
}

// Pane draws one pane, with its border, on the whole canvas.
func Pane(c canvas.Canvas, s *scene.Scene, which scene.Pane, focused bool) {
	p := &pane{Canvas: c, s: s, box: canvas.Box{Focused: focused}}
	if title := panes[which].needsRun; title != "" && !s.Running() {
		message(p.open(title), "No solver can start. Press 5 for the reason and a remedy.")
		return
	}
	panes[which].draw(p)
}

func phaseStyle(t *canvas.Theme, phase engine.Phase) canvas.Style {
	switch phase {
	case engine.PhaseWarmStart, engine.PhaseRAS:
		return t.Orange
	case engine.PhaseMWUBasic, engine.PhaseDescent:
		return t.Green
	case engine.PhaseCoupling, engine.PhaseKnightRuiz:
		return t.Pink
	default:
		return t.Sky
	}
}

// decade writes 10^k.
func decade(k float64) string {
	if k >= -1 && k <= 3 {
		return words.Number(math.Pow(10, k), 4)
	}
	return fmt.Sprintf("1e%.0f", k)
}

// squeeze writes v with as many digits, up to four, as the width allows.
func squeeze(v float64, width int) string {
	for digits := 4; digits > 0; digits-- {
		text := strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(words.Number(v, digits))
		if len(text) > width && digits <= 2 && strings.HasPrefix(text, "0.") {
			text = text[1:]
		}
		if len(text) <= width {
			return text
		}
	}
	if math.Abs(v) < 1 {
		return "≈0"
	}
	return fmt.Sprintf("e%.0f", math.Log10(math.Abs(v)))
}

// amount writes a count on an axis.
func amount(v float64) string {
	switch {
	case v >= 1e6:
		return words.Number(v/1e6, 3) + "M"
	case v >= 1e4:
		return words.Number(v/1e3, 3) + "k"
	}
	return words.Number(v, 4)
}

// niceAbove returns the least of 1, 2, 5, 10, … that is at least v > 0.
func niceAbove(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{1, 2, 5} {
		if step*unit >= v {
			return step * unit
		}
	}
	return 10 * unit
}

func clamp[T int | float64](v, lo, hi T) T { return max(min(v, hi), lo) }
