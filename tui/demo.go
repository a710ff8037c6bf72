package tui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

// demo is one act of the unattended loop.
type demo struct {
	caption   string
	sample    string
	algorithm engine.Algorithm
	tab       scene.Tab
	speed     int
	seconds   time.Duration
}

var acts = []demo{
	{"Scaling3 truncates, cuts and recurses", "outliers", engine.Scaling3, scene.Dashboard, 0, 52},
	{"RAS rakes a survey to census totals", "survey", engine.RAS, scene.Dashboard, 0, 14},
	{"Scaling0 finds an optimal transport plan", "transport", engine.Scaling0, scene.Dashboard, 2, 20},
	{"The paper's lemmas, checked as it runs", "island", engine.Scaling3, scene.CodeTab, 0, 25},
	{"Newton clears the stripes from a contact map", "hic", engine.Newton, scene.Dashboard, 0, 12},
	{"Why RAS crawls: the bottleneck, named", "bottleneck", engine.RAS, scene.DiagnosisTab, 0, 12},
	{"Scaling2 squeezes a triangle onto its diagonal", "triangular", engine.Scaling2, scene.Dashboard, 3, 18},
	{"When no scaling exists, and why", "infeasible", engine.RAS, scene.DiagnosisTab, 0, 10},
	{"Seven solvers race", "hessenberg", engine.RAS, scene.RaceTab, 0, 12},
}

func (m *model) startAct(k int) tea.Cmd {
	act := acts[k%len(acts)]
	m.demo = &act
	show := m.open(request{
		load:    fromInput(setup.SamplePrefix + act.sample),
		options: engine.Options{Algorithm: act.algorithm},
		then: func(m *model) {
			m.showTab(act.tab)
			m.speed = act.speed
		},
	})
	next := func(m *model) tea.Cmd {
		if m.demo == nil { // a key has taken over
			return nil
		}
		return m.startAct(k + 1)
	}
	return tea.Batch(show, m.after(act.seconds*time.Second, func(time.Time) tea.Msg { return outcomeMsg{m, next} }))
}
