package tui

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/views"
)

func (m *model) mouse(msg tea.MouseMsg) {
	at, wheel := msg.Mouse(), 0
	if _, isWheel := msg.(tea.MouseWheelMsg); isWheel {
		wheel = map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}[at.Button]
	}
	if text, ok := m.dialog.(*reading); ok {
		text.scroll += 3 * wheel
	}
	if _, released := msg.(tea.MouseReleaseMsg); released || m.scene == nil || m.dialog != nil {
		m.dragFrom = nil
		return
	}
	_, click := msg.(tea.MouseClickMsg)
	held := wheel == 0 && at.Button == tea.MouseLeft

	switch rows := m.chrome(); {
	case held && click && rows.header.Contains(at.X, at.Y):
		if tab, ok := views.TabAt(m.width, m.tab, at.X); ok {
			m.showTab(tab)
		}
	case held && m.dragFrom == nil && rows.timeline.Contains(at.X, at.Y) && m.scene.Running():
		x, w := track(m.width)
		m.queue = nil // while scrubbing, only the latest place matters
		m.enqueue(seek(views.StepAt(max(w, 1), m.scene, at.X-x)))
	}
	for _, p := range m.panes() {
		switch {
		case !p.Contains(at.X, at.Y):
		case p.pane == scene.Matrix:
			m.mouseOnMatrix(p.Rect, at, wheel, held, click)
		case p.pane == scene.Verdict && wheel != 0:
			m.scrollVerdict(wheel)
		case held && click:
			m.focus = p.pane
		}
	}
}

func (m *model) mouseOnMatrix(area canvas.Rect, at tea.Mouse, wheel int, held, click bool) {
	row, col, ok := views.CellAt(canvas.New(area.W, area.H, m.theme), m.scene, at.X-area.X, at.Y-area.Y)
	switch {
	case wheel != 0:
		if ok {
			m.scene.MoveCursor(row, col)
		}
		m.scene.ZoomBy(-wheel)
	case ok && held && click:
		m.scene.MoveCursor(row, col)
		m.dragFrom = &[2]int{row, col}
	case ok && held && m.dragFrom != nil: // keep the grabbed cell under the pointer
		m.scene.Pan(m.dragFrom[0]-row, m.dragFrom[1]-col)
		m.scene.MoveCursor(m.dragFrom[0], m.dragFrom[1])
	}
}

func (m *model) scrollVerdict(by int) {
	for _, p := range m.panes() {
		if p.pane == scene.Verdict {
			m.scene.Scroll = max(min(m.scene.Scroll+by, views.VerdictScroll(canvas.New(p.W, p.H, m.theme), m.scene)), 0)
		}
	}
}
