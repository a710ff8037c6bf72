package tui

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/views"
)

func dashboardTab() tab {
	return tab{
		panes:     fixed(views.Heatmap, views.Inside, views.Objective, views.Gradient),
		arrange:   arrangeDashboard,
		minHeight: 9,
	}
}

// arrangeDashboard gives a lesson on a low screen two large panes rather than four small ones.
func arrangeDashboard(r room) []placed {
	// The right column is as wide as a 32-column heatmap needs, at a whole scale.
	rightWidth := max(44, r.W*2/5)
	if r.W >= 124 {
		rightWidth = max(76, rightWidth)
	}
	left, right := splitAcross(r.Rect, r.W-rightWidth)
	if r.H < 16 || r.lesson && r.H < 22 {
		return arrangePair(r, left, right)
	}

	heatmap, inside := splitDown(right, r.H-max(r.H*2/5, 7))
	panes := []placed{{views.Heatmap, heatmap}, {views.Inside, inside}}
	var code canvas.Rect
	switch {
	case r.W >= 180:
		code, left = splitAcross(left, 52)
	case r.W >= 124 && r.H >= 28:
		left, code = splitDown(left, heatmap.H)
	}
	if code.W > 0 {
		panes = append(panes, placed{views.Code, code})
	}
	objective, gradient := splitDown(left, left.H/2)
	return append(panes, placed{views.Objective, objective}, placed{views.Gradient, gradient})
}

// arrangePair shows the pane in focus and its companion.
func arrangePair(r room, left, right canvas.Rect) []placed {
	switch {
	case r.focus == views.Objective:
		return []placed{{views.Objective, left}, {views.Gradient, right}}
	case r.focus == views.Inside:
		return []placed{{views.Gradient, left}, {views.Inside, right}}
	}
	return []placed{{views.Gradient, left}, {views.Heatmap, right}}
}
