package visualizer

import (
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
)

// Presenter mode shows a title, the phase, one large pane and one sentence. On the dashboard the pane follows the
// action, unless one is pinned by focus. Any other tab shows its own pane.

func (m *model) togglePresenting() {
	m.presenting = !m.presenting
	m.showTab(m.tab)
}

// following reports whether the run chooses the pane.
func (m *model) following() bool { return m.presenting && m.tab == scene.Dashboard && m.focus == nil }

func (m *model) spotlight() scene.Pane {
	if m.story.now != nil {
		return m.story.now.pane
	}
	return solvers.Spotlight(atCursor(m.scene))
}

// presentsLandscape reports whether the landscape may be wanted away from its tab.
func (m *model) presentsLandscape() bool {
	return m.following() && m.scene.Setup.Table.Cols == 3 || m.focus == panes.Landscape
}

// pin goes through the panes, and then back to following the action.
func (m *model) pin(by int) {
	order := []scene.Pane{nil, panes.Heatmap, panes.Gradient, panes.Objective, panes.Landscape, panes.Inside}
	if m.scene.MWU != nil {
		order = append(order, panes.Steps, panes.Ball)
	}
	k := max(slices.Index(order, m.focus), 0)
	if m.focus == nil && order[(by+len(order))%len(order)] == m.spotlight() {
		by *= 2 // the first press shows something else
	}
	m.focus = order[(k+by+len(order))%len(order)]
}

// stageChrome gives the sentence the timeline's row, and air around it where there is room.
func stageChrome(c chrome) chrome {
	if c.narration.H == 0 {
		return c
	}
	rows := min(2+c.body.H/12, 4)
	c.body.H += c.timeline.H + c.narration.H - rows
	c.timeline.H = 0
	c.narration.Y = c.body.Y + c.body.H
	c.narration.H = rows
	return c
}

func (m *model) stageTitle() string {
	if m.demo != nil {
		return m.demo.title
	}
	return m.scene.Solver.Title + " on " + m.scene.Setup.Name
}

// drawCaption centres a sentence, in bold.
func drawCaption(c canvas.Canvas, text string) {
	bold, lines := canvas.Style{Bold: true}, c.Wrap(text, min(c.W, lessonWidth))
	if len(lines) > c.H {
		c.Paragraph(text, bold)
		return
	}
	if len(lines) == 2 { // halves read better than a line and a stray word
		if even := c.Wrap(text, min(c.Width(text)/2+8, c.W)); len(even) == 2 {
			lines = even
		}
	}
	for k, line := range lines {
		c.Centre((c.H-len(lines))/2+k, line, bold)
	}
}
