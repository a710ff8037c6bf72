package visualizer

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
)

// toggleBranches runs Scaling3 again with MWUfull's truncation, cuts and recursion off, or back on.
func (m *model) toggleBranches() tea.Cmd {
	o, finished := m.scene.Options, m.scene.Done()
	if m.scene.Solver.Algorithm != engine.Scaling3 {
		m.say(words.Keyed("Only Scaling3 has these branches. Press `a` to choose it."))
		return nil
	}
	off, news := study.UnbranchedRho(m.scene.Setup.Table.Cols), "MWUfull's branches are on again."
	if o.Rho == off {
		o.Rho = 0
	} else {
		o.Rho = off
		news = words.Keyed("Truncation, cuts and recursion are off. Press `O` to turn them on.")
	}
	r := m.rerun(o)
	r.then = func(m *model) {
		if finished { // so that the two runs are compared whole
			m.enqueue(toTheEnd())
		}
		m.say(news)
	}
	return m.open(r)
}
