package visualizer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
)

// analysis is work that runs beside the solver, once something on screen wants it.
type analysis struct {
	// start returns the command that does the work. Its outcomes must do nothing once ctx has ended.
	start func(ctx context.Context, m *model) tea.Cmd

	// carry copies to a new scene what still holds there, and reports whether work under way does too.
	carry func(old, next *scene.Scene) bool
}

// startAnalyses starts those that the open tab wants, and the search for f*.
func (m *model) startAnalyses() tea.Cmd {
	if m.scene == nil {
		return nil
	}
	var cmds []tea.Cmd
	wanted := slices.Concat(m.page().analyses, m.lessonAnalyses(), []*analysis{optimum, examination})
	if m.presentsLandscape() {
		wanted = append(wanted, survey)
	}
	for _, a := range wanted {
		if m.analyses[a] == nil {
			ctx, cancel := context.WithCancel(m.ctx)
			m.analyses[a] = cancel
			cmds = append(cmds, a.start(ctx, m))
		}
	}
	return tea.Batch(cmds...)
}

// cancelAnalysis lets it start again.
func (m *model) cancelAnalysis(a *analysis) {
	if cancel := m.analyses[a]; cancel != nil {
		cancel()
	}
	delete(m.analyses, a)
}

func (m *model) carryAnalyses(old, next *scene.Scene) {
	all := []*analysis{optimum, examination}
	for _, t := range m.tabs {
		all = append(all, t.analyses...)
	}
	for _, a := range all {
		if !a.carry(old, next) {
			m.cancelAnalysis(a)
		}
	}
}

// stream runs work in the background, and applies what it reports until ctx
// ends. Only the latest report matters, so the work never waits for the screen.
func stream(ctx context.Context, m *model, work func(report func(outcome))) tea.Cmd {
	reports := make(chan outcome, 1)
	var listen func() outcome
	listen = func() outcome {
		apply, open := <-reports
		return func(m *model) tea.Cmd {
			if !open || ctx.Err() != nil {
				return nil
			}
			return tea.Batch(apply(m), m.background(listen))
		}
	}
	return m.background(func() outcome {
		go func() {
			defer close(reports)
			work(func(o outcome) {
				select {
				case <-reports:
				default:
				}
				reports <- o
			})
		}()
		return listen()
	})
}

// find is an analysis of a scalable problem with one finding.
func find(work func(context.Context, scene.Scene) (record func(*scene.Scene))) func(context.Context, *model) tea.Cmd {
	return func(ctx context.Context, m *model) tea.Cmd {
		s := *m.scene
		if s.Diagnosis.Verdict == engine.Infeasible {
			return nil
		}
		return m.background(func() outcome {
			record := work(ctx, s)
			return func(m *model) tea.Cmd {
				if ctx.Err() == nil {
					record(m.scene)
				}
				return nil
			}
		})
	}
}

var optimum = &analysis{
	start: find(func(ctx context.Context, s scene.Scene) func(*scene.Scene) {
		result, err := engine.Solve(ctx, s.Setup.Problem, engine.Options{Epsilon: 1e-11, MaxIterations: 500})
		return func(s *scene.Scene) {
			if err == nil && result.Error < 1e-7 {
				s.Optimum = &result.Objective
			}
		}
	}),
	carry: func(old, next *scene.Scene) bool {
		if old.Setup != next.Setup {
			return false
		}
		next.Optimum = old.Optimum
		return true
	},
}

var spectrum = &analysis{
	start: find(func(ctx context.Context, s scene.Scene) func(*scene.Scene) {
		found, err := engine.Explain(ctx, s.Setup.Problem, s.Epsilon())
		if err != nil {
			return func(s *scene.Scene) { s.Unexplained = err.Error() }
		}
		return func(s *scene.Scene) { s.Convergence = &found }
	}),
	carry: func(old, next *scene.Scene) bool {
		if old.Setup != next.Setup || old.Epsilon() != next.Epsilon() {
			return false
		}
		next.Convergence = old.Convergence
		next.Unexplained = old.Unexplained
		return true
	},
}
