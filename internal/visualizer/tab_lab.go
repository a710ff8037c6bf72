package visualizer

import (
	"context"
	"errors"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
)

func labTab() tab {
	return tab{
		panes: fixed(panes.Laws, panes.Growth),
		arrange: func(r room) []placed {
			sentences := 2
			if r.H >= 28 {
				sentences = 6
			}
			growth, laws := splitDown(r.Rect, max(r.H-3-max(len(r.scene.Lab.Findings.Series), 3)-sentences, r.H/3))
			return []placed{{panes.Growth, growth}, {panes.Laws, laws}}
		},
		minHeight: 20,
		still:     true,
		apart:     true, // playback would take the study's time
		keys: []binding{
			bind("v", "vary ε, the size, ρ, K or R", simply(nextVariable), "v"),
			bind("x", "count passes, rounds, iterations or seconds", simply(nextCount), "x"),
			bind("↓ ↑", "select a solver", eitherWay(selectSeries), "down", "up", "j", "k"),
			bind("r", "measure again", simply(studyAgain), "r"),
		},
		hints:    []string{"v vary", "x count", "↑↓ select", "m matrix", "z zoom", "s settings", "r again"},
		analyses: []*analysis{lab},
		args:     func(s *scene.Scene) []string { return []string{"--lab", s.Lab.Question.String()} },
	}
}

var lab = &analysis{
	start: runStudy,
	carry: func(old, next *scene.Scene) bool {
		next.Lab = old.Lab.Cleared()
		if old.Setup != next.Setup {
			next.Lab.Question.Values = nil
		}
		return false
	},
}

func runStudy(ctx context.Context, m *model) tea.Cmd {
	s := *m.scene
	return stream(ctx, m, func(report func(outcome)) {
		show := func(found study.Findings) {
			report(func(m *model) tea.Cmd {
				m.scene.Lab.Findings = found
				return nil
			})
		}
		plan, err := study.NewPlan(s.Lab.Question, s.Setup, s.Options)
		var found study.Findings
		if err == nil {
			found, err = plan.Run(ctx, study.DefaultBudget, show)
		}
		if err == nil {
			show(found)
			return
		}
		advice := words.Keyed(" Press `m` for the samples, or `v` to vary something else.")
		if errors.Is(err, study.ErrSigned) {
			advice = words.Keyed(" Press `m` for the samples.")
		} else if errors.Is(err, engine.ErrNotScalable) {
			advice = words.Keyed(" Press `5` for the reason.")
		}
		report(func(m *model) tea.Cmd {
			m.scene.Lab.Refused = words.Capital(err.Error()) + "." + advice
			return nil
		})
	})
}

func nextVariable(m *model) {
	q := &m.scene.Lab.Question
	q.Vary = (q.Vary + 1) % study.Variables
	q.Values = nil
	studyAgain(m)
}

func nextCount(m *model) {
	q := &m.scene.Lab.Question
	q.Count = (q.Count + 1) % study.Counts
	studyAgain(m)
}

func selectSeries(m *model, by int) {
	if count := len(m.scene.Lab.Findings.Series); count > 0 {
		m.scene.Lab.Selected = (m.scene.Lab.Selected%count + by + count) % count
	}
}

func studyAgain(m *model) {
	m.cancelAnalysis(lab)
	m.scene.Lab = m.scene.Lab.Cleared()
}
