package tui

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/views"
)

func dashboardTab() tab {
	return tab{
		panes: func(s *scene.Scene) []scene.Pane {
			return []scene.Pane{matrixPane(s), views.Inside, views.Objective, views.Gradient}
		},
		arrange:   arrangeDashboard,
		minHeight: 9,
		keys: []binding{
			beforeAfterKey(),
			bind("x", "draw the graphs against passes or steps", simply(nextGraphAxis), "x"),
		},
		args: func(s *scene.Scene) []string {
			if axis := s.Display.Axis; axis != scene.ByPasses {
				return append(beforeAfterArgs(s), "--axis", axis.String())
			}
			return beforeAfterArgs(s)
		},
	}
}

func nextGraphAxis(m *model) { m.scene.Display.Axis = (m.scene.Display.Axis + 1) % scene.GraphAxes }

func matrixPane(s *scene.Scene) scene.Pane {
	if s.Display.BeforeAfter {
		return views.BeforeAfter
	}
	return views.Heatmap
}

func beforeAfterKey() binding {
	return bind("B", "show the matrix before and after, side by side", simply(toggleBeforeAfter), "B")
}

func toggleBeforeAfter(m *model) {
	s := m.scene
	s.Display.BeforeAfter = !s.Display.BeforeAfter
	switch {
	case m.tab == scene.MatrixTab:
		s.Viewport.Layer = scene.ScaledLayer
		s.MoveCursor(s.Viewport.Row, s.Viewport.Col)
	case m.focus != nil:
		m.focus = matrixPane(s)
	}
}

func beforeAfterArgs(s *scene.Scene) []string {
	if s.Display.BeforeAfter {
		return []string{"--before-after"}
	}
	return nil
}

// arrangeDashboard gives a low screen two large panes rather than four small ones.
func arrangeDashboard(r room) []placed {
	// The right column is as wide as a 32-column heatmap needs, at a whole scale.
	rightWidth := max(45, r.W*2/5)
	if r.W >= 124 {
		rightWidth = max(77, rightWidth)
	} else if r.scene.Setup.Table.Cols <= 6 { // a table of numbers has wide margins
		rightWidth = max(49, r.W/2)
	}
	left, right := splitAcross(r.Rect, r.W-rightWidth)
	if r.focus == views.BeforeAfter || r.focus == nil && r.scene.Display.BeforeAfter {
		return arrangeBeforeAfter(r.Rect, left.W)
	}
	if r.H < 16 {
		return arrangePair(r, left, right)
	}

	main := matrixPane(r.scene)
	if r.focus == views.Heatmap {
		main = r.focus
	}
	insideHeight := 7
	if r.scene.Solver.FromPaper { // these have more to show
		insideHeight = min(9, r.H/2)
	}
	heatmap, inside := splitDown(right, r.H-max(r.H*2/5, insideHeight))
	panes := []placed{{main, heatmap}, {views.Inside, inside}}
	var code canvas.Rect
	switch {
	case r.W >= 180:
		code, left = splitAcross(left, 52)
	case r.W >= 124 && r.H >= 28:
		left, code = splitDown(left, (left.H-7)/2*2)
	}
	if code.W > 0 {
		panes = append(panes, placed{views.Code, code})
	}
	objective, gradient := splitDown(left, left.H/2)
	return append(panes, placed{views.Objective, objective}, placed{views.Gradient, gradient})
}

// arrangeBeforeAfter gives the two matrices the whole width, and a low screen's whole height.
func arrangeBeforeAfter(body canvas.Rect, leftWidth int) []placed {
	if body.H < 28 {
		return []placed{{views.BeforeAfter, body}}
	}
	top, bottom := splitDown(body, body.H*3/5)
	left, right := splitAcross(bottom, leftWidth)
	return []placed{{views.BeforeAfter, top}, {views.Gradient, left}, {views.Inside, right}}
}

// arrangePair shows the pane in focus and its companion.
func arrangePair(r room, left, right canvas.Rect) []placed {
	switch r.focus {
	case views.Objective:
		return []placed{{views.Objective, left}, {views.Gradient, right}}
	case views.Inside:
		return []placed{{views.Gradient, left}, {views.Inside, right}}
	}
	return []placed{{views.Gradient, left}, {views.Heatmap, right}}
}
