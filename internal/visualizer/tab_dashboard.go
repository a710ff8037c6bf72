package visualizer

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
)

func dashboardTab() tab {
	return tab{
		panes: func(s *scene.Scene) []scene.Pane {
			return []scene.Pane{matrixPane(s), panes.Inside, panes.Objective, panes.Gradient}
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
		return panes.BeforeAfter
	}
	return panes.Heatmap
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
	if r.focus == panes.BeforeAfter || r.focus == nil && r.scene.Display.BeforeAfter {
		return arrangeBeforeAfter(r.Rect, left.W)
	}
	if r.H < 16 {
		return arrangePair(r, left, right)
	}

	main := matrixPane(r.scene)
	if r.focus == panes.Heatmap {
		main = r.focus
	}
	insideHeight := 7
	if r.scene.Solver.FromPaper { // these have more to show
		insideHeight = min(9, r.H/2)
	}
	heatmap, inside := splitDown(right, r.H-max(r.H*2/5, insideHeight))
	all := []placed{{main, heatmap}, {panes.Inside, inside}}
	var code canvas.Rect
	switch {
	case r.W >= 180:
		code, left = splitAcross(left, 52)
	case r.W >= 124 && r.H >= 28:
		left, code = splitDown(left, (left.H-7)/2*2)
	}
	if code.W > 0 {
		all = append(all, placed{panes.Code, code})
	}
	objective, gradient := splitDown(left, left.H/2)
	return append(all, placed{panes.Objective, objective}, placed{panes.Gradient, gradient})
}

// arrangeBeforeAfter gives the two matrices the whole width, and a low screen's whole height.
func arrangeBeforeAfter(body canvas.Rect, leftWidth int) []placed {
	if body.H < 28 {
		return []placed{{panes.BeforeAfter, body}}
	}
	top, bottom := splitDown(body, body.H*3/5)
	left, right := splitAcross(bottom, leftWidth)
	return []placed{{panes.BeforeAfter, top}, {panes.Gradient, left}, {panes.Inside, right}}
}

// arrangePair shows the pane in focus and its companion.
func arrangePair(r room, left, right canvas.Rect) []placed {
	switch r.focus {
	case panes.Objective:
		return []placed{{panes.Objective, left}, {panes.Gradient, right}}
	case panes.Inside:
		return []placed{{panes.Gradient, left}, {panes.Inside, right}}
	}
	return []placed{{panes.Gradient, left}, {panes.Heatmap, right}}
}
