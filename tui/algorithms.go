package tui

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
)

// algorithms is the menu of solvers.
type algorithms struct {
	list
	solvers []*scene.Solver
}

func algorithmMenu(m *model) dialog {
	all := solvers.All()
	return &algorithms{list{selected: max(slices.Index(all, m.scene.Solver), 0), count: len(all)}, all}
}

func (a *algorithms) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case a.navigate(name):
	case name == "enter":
		m.dialog = nil
		o := m.scene.Options
		o.Algorithm = a.solvers[a.selected].Algorithm
		return m.open(m.rerun(o))
	case name == "esc" || name == "q":
		m.dialog = nil
	}
	return nil
}

func (a *algorithms) draw(screen canvas.Canvas) {
	c := window(screen, "Algorithm", 64, a.count, words.Keyed("`↑↓` choose · `enter` runs · `esc` closes"))
	a.list.draw(c, func(c canvas.Canvas, k int, style canvas.Style) {
		c.Text(0, 0, a.solvers[k].Algorithm.String(), style.Bolder())
		c.Line(13, 0, a.solvers[k].About, style)
	})
}
