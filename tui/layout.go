package tui

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// chrome is the screen's rows, from top to bottom. Any but the body may have no height.
type chrome struct{ header, phases, body, timeline, narration, lesson, hints canvas.Rect }

// layChrome gives up the narration, then the timeline, as the screen shrinks.
func layChrome(w, h int, tab scene.Tab, narrate bool, lessonRows int) (c chrome) {
	rows := func(count int, wanted bool) int {
		if wanted {
			return count
		}
		return 0
	}
	live := tab != scene.RaceTab && tab != scene.DiagnosisTab
	narration := rows(2-min(w/140, 1), live && narrate && h >= 16 && (tab != scene.MatrixTab || h >= 30))
	heights := []int{1, rows(1, tab != scene.RaceTab && h > 4), 0, rows(1, live && h >= 12), narration, 0, rows(1, h > 2)}
	spare := h
	for _, height := range heights {
		spare -= height
	}
	heights[5] = min(lessonRows, max(spare-5, spare*2/3, 0))
	heights[2] = max(spare-heights[5], 0)

	y := 0
	for k, r := range []*canvas.Rect{&c.header, &c.phases, &c.body, &c.timeline, &c.narration, &c.lesson, &c.hints} {
		*r = canvas.Rect{Y: y, W: w, H: heights[k]}
		y += heights[k]
	}
	return c
}

type placed struct {
	pane scene.Pane
	canvas.Rect
}

func splitAcross(r canvas.Rect, leftWidth int) (left, right canvas.Rect) {
	return canvas.Rect{X: r.X, Y: r.Y, W: leftWidth, H: r.H}, canvas.Rect{X: r.X + leftWidth, Y: r.Y, W: r.W - leftWidth, H: r.H}
}

func splitDown(r canvas.Rect, topHeight int) (top, bottom canvas.Rect) {
	return canvas.Rect{X: r.X, Y: r.Y, W: r.W, H: topHeight}, canvas.Rect{X: r.X, Y: r.Y + topHeight, W: r.W, H: r.H - topHeight}
}

// tabPanes lists a tab's panes in the order of focus.
func tabPanes(tab scene.Tab, a engine.Algorithm) []scene.Pane {
	panes := [][]scene.Pane{
		scene.Dashboard:    {scene.Heatmap, scene.Weights, scene.Objective, scene.Gradient},
		scene.CodeTab:      {scene.Code, scene.Variables, scene.Guarantees},
		scene.MatrixTab:    {scene.Matrix, scene.Inspector},
		scene.RaceTab:      {scene.Curves, scene.Standings},
		scene.DiagnosisTab: {scene.Verdict, scene.Blocks},
	}[tab]
	if tab == scene.Dashboard && (a == engine.Scaling1 || a == engine.Scaling3) {
		return append(panes, scene.Ball)
	}
	return panes
}

// arrange tiles the body with a tab's panes, or with one if it is too small.
// A lesson on a low screen gets two large panes rather than four small ones.
func arrange(tab scene.Tab, body canvas.Rect, focus scene.Pane, zoomed, lesson bool) []placed {
	tooLow := body.H < [...]int{9, 16, 12, 17, 6}[tab]
	if zoomed || body.W < 76 || tooLow {
		if focus == scene.NoPane {
			focus = tabPanes(tab, engine.RAS)[0]
		}
		return []placed{{focus, body}}
	}
	switch tab {
	case scene.Dashboard:
		return arrangeDashboard(body, focus, body.H < 16 || lesson && body.H < 22)
	case scene.CodeTab:
		return arrangeCode(body)
	case scene.MatrixTab:
		matrix, cell := splitDown(body, body.H-5)
		if body.H >= 17 {
			matrix, cell = splitAcross(body, body.W-min(body.W*3/10, 32))
		}
		return []placed{{scene.Matrix, matrix}, {scene.Inspector, cell}}
	case scene.RaceTab:
		curves, standings := splitDown(body, body.H-10)
		return []placed{{scene.Curves, curves}, {scene.Standings, standings}}
	default:
		blocks, verdict := splitAcross(body, max(min(body.W-44, body.W*11/20), body.W-100))
		return []placed{{scene.Blocks, blocks}, {scene.Verdict, verdict}}
	}
}

func arrangeDashboard(body canvas.Rect, focus scene.Pane, pair bool) []placed {
	// The right column is as wide as a 32-column heatmap needs, at a whole scale.
	rightWidth := max(44, body.W*2/5)
	if body.W >= 124 {
		rightWidth = max(76, rightWidth)
	}
	left, right := splitAcross(body, body.W-rightWidth)
	main := scene.Heatmap
	if focus == scene.Ball {
		main = scene.Ball
	}
	if pair { // the pane in focus and its companion
		switch focus {
		case scene.Objective:
			return []placed{{scene.Objective, left}, {scene.Gradient, right}}
		case scene.Weights:
			main = scene.Weights
		case scene.Ball:
			left, right = splitAcross(body, 44)
			return []placed{{scene.Weights, left}, {main, right}}
		default:
		}
		return []placed{{scene.Gradient, left}, {main, right}}
	}

	heatmap, weights := splitDown(right, body.H-max(body.H*2/5, 7))
	panes := []placed{{main, heatmap}, {scene.Weights, weights}}
	var code canvas.Rect
	switch {
	case body.W >= 180:
		code, left = splitAcross(left, 52)
	case body.W >= 124 && body.H >= 28:
		left, code = splitDown(left, heatmap.H)
	}
	if code.W > 0 {
		panes = append(panes, placed{scene.Code, code})
	}
	objective, gradient := splitDown(left, left.H/2)
	return append(panes, placed{scene.Objective, objective}, placed{scene.Gradient, gradient})
}

func arrangeCode(body canvas.Rect) []placed {
	if body.W >= 110 && body.H >= 28 {
		code, right := splitAcross(body, max(52, body.W*2/5))
		variables, guarantees := splitDown(right, right.H-20)
		return []placed{{scene.Code, code}, {scene.Variables, variables}, {scene.Guarantees, guarantees}}
	}
	top, guarantees := splitDown(body, body.H-min(body.H*2/5, 11))
	code, variables := splitAcross(top, max(50, body.W*2/5))
	return []placed{{scene.Code, code}, {scene.Variables, variables}, {scene.Guarantees, guarantees}}
}

func (m *model) chrome() chrome {
	// A lesson's text stands in for the narration until the user moves on from it.
	return layChrome(m.width, m.height, m.tab, !m.atStop() || m.height >= 32, m.lessonRows())
}

func (m *model) panes() []placed {
	return arrange(m.tab, m.chrome().body, m.focus, m.zoomed, m.lesson != nil)
}

func (m *model) cycleFocus(by int) {
	order := tabPanes(m.tab, m.scene.Options.Algorithm)
	k := slices.Index(order, m.focus)
	if k < 0 && (by < 0 || len(m.panes()) == 1) {
		k = 0
	}
	m.focus = order[(k+by+len(order))%len(order)]
}

func (m *model) toggleZoom() {
	if m.zoomed = !m.zoomed; m.focus == scene.NoPane {
		m.focus = tabPanes(m.tab, m.scene.Options.Algorithm)[0]
	}
}
