package tui

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
)

// algorithms is the menu of solvers.
type algorithms struct{ list }

var algorithmRows = []struct {
	algorithm engine.Algorithm
	about     string
}{
	{engine.RAS, "scale columns, then rows, and repeat (Sinkhorn)"},
	{engine.Scaling0, "gradient and mirror steps, coupled"},
	{engine.Scaling1, "second-order steps by MWUbasic"},
	{engine.Scaling2, "second-order steps by descent in a box"},
	{engine.Scaling3, "a warm start, then MWUfull with truncation"},
	{engine.Newton, "damped Newton: the fastest; not in the paper"},
	{engine.KnightRuiz, "the usual Newton method; not in the paper"},
}

func algorithmMenu(m *model) dialog {
	a := &algorithms{list{count: len(algorithmRows)}}
	for k, row := range algorithmRows {
		if row.algorithm == m.scene.Options.Algorithm {
			a.selected = k
		}
	}
	return a
}

func (a *algorithms) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case a.navigate(name):
	case name == "enter":
		o := m.scene.Options
		m.dialog, o.Algorithm = nil, algorithmRows[a.selected].algorithm
		return m.open(m.rerun(o))
	case name == "esc" || name == "q":
		m.dialog = nil
	}
	return nil
}

func (a *algorithms) draw(screen canvas.Canvas) {
	a.list.draw(window(screen, "Algorithm", 64, a.count, "↑↓ choose · enter runs · esc closes"), func(c canvas.Canvas, k int, style canvas.Style) {
		c.Text(0, 0, algorithmRows[k].algorithm.String(), style.Bolder())
		c.Line(13, 0, algorithmRows[k].about, style)
	})
}
