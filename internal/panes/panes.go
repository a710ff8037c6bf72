// Package panes draws the visualizer's panes. Each is pure: it takes a scene and a
// canvas, and touches that canvas's cells and nothing else.
package panes

import (
	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Inside shows the solver's own state, in the pane that the solver chooses for this moment.
var Inside = scene.NewPane("inside", needsRun("Solver", func(p *scene.Frame) {
	p.Scene.Solver.Inside(p.Scene).Draw(p)
	explainPaperProfile(p)
}))

// needsRun gives the reason, under a title, while there is no run to draw.
func needsRun(title string, draw func(*scene.Frame)) func(*scene.Frame) {
	return func(p *scene.Frame) {
		if !p.Scene.Running() {
			message(p.Open(title), words.Keyed("No solver can start. Press `5` for the reason and a remedy."))
			return
		}
		draw(p)
	}
}

// message fills a pane that has nothing to draw with the reason.
func message(c canvas.Canvas, text string) {
	lines := c.Wrap(text, c.W-2)
	for k, line := range lines {
		c.Centre(max((c.H-len(lines))/2, 0)+k, line, c.Dim)
	}
}

func phaseStyle(t *canvas.Theme, phase engine.Phase) canvas.Style {
	return t.Tint(scene.PhaseHue(phase))
}
