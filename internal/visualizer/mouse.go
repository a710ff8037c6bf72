package visualizer

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/views"
)

func newPointer(msg tea.MouseMsg) pointer {
	at := pointer{Mouse: msg.Mouse()}
	switch msg.(type) {
	case tea.MouseWheelMsg:
		at.wheel = map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}[at.Button]
	case tea.MouseClickMsg:
		at.held = at.Button == tea.MouseLeft
		at.click = at.held
	case tea.MouseMotionMsg:
		at.held = at.Button == tea.MouseLeft
	}
	return at
}

func (m *model) mouse(msg tea.MouseMsg) {
	at := newPointer(msg)
	if text, ok := m.dialog.(*reading); ok {
		text.scroll += 3 * at.wheel
	}
	if _, released := msg.(tea.MouseReleaseMsg); released || m.scene == nil || m.dialog != nil {
		m.dragFrom = nil
		return
	}

	switch rows := m.chrome(); {
	case at.click && !m.presenting && !m.staged() && rows.header.Contains(at.X, at.Y):
		if tab, ok := views.TabAt(m.width, m.tab, at.X); ok {
			m.showTab(tab)
		}
	case at.held && m.dragFrom == nil && rows.timeline.Contains(at.X, at.Y) && m.scene.Running():
		x, w := track(m.width)
		m.queue = nil // while scrubbing, only the latest place matters
		m.enqueue(seek(views.StepAt(max(w, 1), m.scene, at.X-x)))
	}
	for _, p := range m.panes() {
		if !p.Contains(at.X, at.Y) {
			continue
		}
		used := m.page().mouse != nil && m.page().mouse(m, p, at)
		if at.click && !used {
			m.focus = p.pane
		}
	}
}
