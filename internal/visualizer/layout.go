package visualizer

import (
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// chrome is the screen's rows, from top to bottom. Any but the body may have no height.
type chrome struct{ header, phases, body, timeline, narration, lesson, hints canvas.Rect }

// layChrome gives up the narration, then the timeline, as the screen shrinks.
func layChrome(w, h int, t *tab, narrate bool, lessonRows int) (c chrome) {
	spare := h
	give := func(r *canvas.Rect, rows int, wanted bool) {
		if wanted {
			r.H = rows
			spare -= rows
		}
	}
	give(&c.header, 1, true)
	give(&c.phases, 1, !t.apart && h > 4)
	give(&c.timeline, 1, !t.still && h >= 12)
	give(&c.narration, 2-min(w/140, 1), !t.still && narrate && h >= max(16, t.narrateFrom))
	give(&c.hints, 1, h > 2)
	give(&c.lesson, min(lessonRows, max(spare-5, spare*2/3, 0)), true)
	give(&c.body, max(spare, 0), true)

	y := 0
	for _, r := range []*canvas.Rect{&c.header, &c.phases, &c.body, &c.timeline, &c.narration, &c.lesson, &c.hints} {
		r.Y, r.W = y, w
		y += r.H
	}
	return c
}

type placed struct {
	pane scene.Pane
	canvas.Rect
}

func splitAcross(r canvas.Rect, leftWidth int) (left, right canvas.Rect) {
	left = canvas.Rect{X: r.X, Y: r.Y, W: leftWidth, H: r.H}
	right = canvas.Rect{X: r.X + leftWidth, Y: r.Y, W: r.W - leftWidth, H: r.H}
	return left, right
}

func splitDown(r canvas.Rect, topHeight int) (top, bottom canvas.Rect) {
	top = canvas.Rect{X: r.X, Y: r.Y, W: r.W, H: topHeight}
	bottom = canvas.Rect{X: r.X, Y: r.Y + topHeight, W: r.W, H: r.H - topHeight}
	return top, bottom
}

// place tiles the room with a tab's panes, or with one if it is too small.
func (t *tab) place(r room, zoomed bool) []placed {
	switch {
	case !zoomed && r.W >= 76 && r.H >= t.minHeight:
		return t.arrange(r)
	case r.focus == nil:
		return []placed{{t.panes(r.scene)[0], r.Rect}}
	}
	return []placed{{r.focus, r.Rect}}
}

func (m *model) chrome() chrome {
	if m.staged() {
		return m.lessonChrome()
	}
	if m.presenting {
		page := *m.page()
		page.narrateFrom = 0
		page.apart = page.still // the phase says nothing of a pane that stands still
		return stageChrome(layChrome(m.width, m.height, &page, true, m.lessonRows()))
	}
	return layChrome(m.width, m.height, m.page(), m.lesson == nil || m.height >= 32, m.lessonRows())
}

func (m *model) panes() []placed {
	if m.staged() {
		return m.lessonPanes()
	}
	if m.following() {
		return []placed{{m.spotlight(), m.chrome().body}}
	}
	return m.page().place(room{m.chrome().body, m.scene, m.focus}, m.zoomed || m.presenting)
}

func (m *model) paneOrder() []scene.Pane {
	if m.staged() {
		return m.lesson.stop().Panes
	}
	return m.page().panes(m.scene)
}

func (m *model) cycleFocus(by int) {
	if m.presenting && m.tab == scene.Dashboard {
		m.pin(by)
		return
	}
	order := m.paneOrder()
	k := slices.Index(order, m.focus)
	if k < 0 && (by < 0 || len(m.panes()) == 1) {
		k = 0
	}
	m.focus = order[(k+by+len(order))%len(order)]
}

func (m *model) toggleZoom() {
	m.zoomed = !m.zoomed
	if m.focus == nil {
		m.focus = m.paneOrder()[0]
	}
}
