package visualizer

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
	signed  bool
}

func algorithmMenu(m *model) dialog {
	all := solvers.Menu(m.scene.Setup.Problem)
	if m.opening.Run != nil && m.scene.Setup.Spec.Input == m.opening.Setup.Spec.Input {
		all = append(all, solvers.Yours)
	}
	choices := list{selected: max(slices.Index(all, m.scene.Solver), 0), count: len(all)}
	return &algorithms{choices, all, m.scene.Setup.Problem.Signed()}
}

func (a *algorithms) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case a.navigate(name):
	case name == "enter":
		m.dialog = nil
		r := m.rerun(m.scene.Options)
		r.own = nil
		if chosen := a.solvers[a.selected]; chosen == solvers.Yours {
			r.own = following(m.opening.Run)
		} else {
			r.options.Algorithm = chosen.Algorithm
		}
		return m.open(r)
	case name == "esc" || name == "q":
		m.dialog = nil
	}
	return nil
}

func (a *algorithms) draw(screen canvas.Canvas) {
	title := "Algorithm"
	if a.signed {
		title = "Algorithm: only these scale a signed table"
	}
	c := window(screen, title, 64, a.count, words.Keyed("`↑↓` choose · `enter` runs · `esc` closes"))
	a.list.draw(c, func(c canvas.Canvas, k int, style canvas.Style) {
		c.Text(0, 0, scene.SolverName(a.solvers[k].Algorithm), style.Bolder())
		c.Line(13, 0, a.solvers[k].About, style)
	})
}
