package visualizer

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

// act is one scene of the unattended loop. It plays to the end of its run, so it always reaches its point.
type act struct {
	title     string
	sample    string
	algorithm engine.Algorithm
	tab       scene.Tab
	speed     int
}

// An act stays this long at the end of its run, or on a tab where nothing plays.
const (
	curtainTime = 6 * time.Second
	stillTime   = 15 * time.Second
)

var acts = []act{
	{"Scale the columns, then the rows, until every sum is right", "survey", engine.RAS, scene.Dashboard, 0},
	{"Scaling is a walk downhill, and RAS creeps along a valley", "valley", engine.RAS, scene.Dashboard, 2},
	{"Momentum is quicker, but overshoots", "valley", engine.Scaling0, scene.Dashboard, 2},
	{"Newton's method goes straight to the bottom", "valley", engine.Newton, scene.Dashboard, 0},
	{"Scaling clears the stripes from a contact map", "hic", engine.Newton, scene.MatrixTab, 0},
	{"Scaling3 tames the columns that lie far out", "outliers", engine.Scaling3, scene.Dashboard, 0},
	{"When no scaling exists, and why", "infeasible", engine.RAS, scene.DiagnosisTab, 0},
	{"Seven solvers race", "hessenberg", engine.RAS, scene.RaceTab, 0},
}

// demo is the loop's state, until a key takes over.
type demo struct {
	*act
	number  int
	closing bool // the wait for the next act has begun
}

func (m *model) startAct(k int) tea.Cmd {
	act := &acts[k%len(acts)]
	return m.open(request{
		load:    fromInput(setup.SamplePrefix + act.sample),
		options: engine.Options{Algorithm: act.algorithm},
		paused:  m.tabs[act.tab].still,
		then: func(m *model) {
			m.showTab(act.tab)
			m.speed = act.speed
			if k == 0 {
				m.tellGoal()
			}
			if k == 0 || m.demo != nil { // unless a key has taken over
				m.demo = &demo{act: act, number: k}
			}
		},
	})
}

// continueDemo starts the wait for the next act, once this one has stopped playing.
func (m *model) continueDemo() tea.Cmd {
	d := m.demo
	if d == nil || d.closing || m.playing {
		return nil
	}
	d.closing = true
	delay := stillTime
	if m.scene.Done() {
		delay = curtainTime
	}
	next := func(m *model) tea.Cmd {
		if m.demo != d {
			return nil
		}
		return m.startAct(d.number + 1)
	}
	return m.after(delay, func(time.Time) tea.Msg { return outcomeMsg{m, next} })
}
