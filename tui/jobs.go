package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
)

// jobs are the analyses that run beside the solver.
type jobs struct{ optimum, spectrum, race job }

// job is nil until it starts. Calling it cancels the work.
type job context.CancelFunc

func (j *job) start(parent context.Context) context.Context {
	ctx, cancel := context.WithCancel(parent)
	*j = job(cancel)
	return ctx
}

func (j *job) reset() {
	if *j != nil {
		(*j)()
	}
	*j = nil
}

// unlessCancelled drops the outcome of a job that has been reset.
func unlessCancelled(ctx context.Context, apply outcome) outcome {
	return func(m *model) tea.Cmd {
		if ctx.Err() != nil {
			return nil
		}
		return apply(m)
	}
}

// carryOverJobs keeps the findings that still hold for the new scene.
func (m *model) carryOverJobs(old, next *scene.Scene) {
	if old == nil {
		return
	}
	if next.Race = old.Race; old.Setup == next.Setup {
		next.Optimum = old.Optimum
	} else {
		m.jobs.optimum.reset()
	}
	if old.Setup == next.Setup && old.Epsilon() == next.Epsilon() {
		next.Convergence, next.Unexplained = old.Convergence, old.Unexplained
	} else {
		m.jobs.spectrum.reset()
	}
	m.resetRace()
}

// startJobs starts each analysis once something on screen wants it.
func (m *model) startJobs() tea.Cmd {
	if m.scene == nil {
		return nil
	}
	if m.scene.Diagnosis.Verdict == engine.Infeasible {
		m.scene.Race.Refused = "There is no finish line: no factors can meet the targets. Press 5 for the reason."
		return nil
	}
	var cmds []tea.Cmd
	if m.jobs.optimum == nil {
		cmds = append(cmds, findOptimum(m.jobs.optimum.start(m.ctx), m.scene.Setup.Problem))
	}
	if m.jobs.spectrum == nil && (m.tab == scene.DiagnosisTab || m.tab == scene.MatrixTab) {
		cmds = append(cmds, findSpectrum(m.jobs.spectrum.start(m.ctx), m.scene.Setup.Problem, m.scene.Epsilon()))
	}
	if m.jobs.race == nil && m.tab == scene.RaceTab {
		cmds = append(cmds, runRace(m.jobs.race.start(m.ctx), *m.scene))
	}
	return tea.Batch(cmds...)
}

func findOptimum(ctx context.Context, p *engine.Problem) tea.Cmd {
	return func() tea.Msg {
		result, err := engine.Solve(ctx, p, engine.Options{Epsilon: 1e-11, MaxIterations: 500})
		return unlessCancelled(ctx, func(m *model) tea.Cmd {
			if err == nil && result.Error < 1e-7 {
				m.scene.Optimum = &result.Objective
			}
			return nil
		})
	}
}

func findSpectrum(ctx context.Context, p *engine.Problem, eps float64) tea.Cmd {
	return func() tea.Msg {
		found, err := engine.Explain(ctx, p, eps)
		return unlessCancelled(ctx, func(m *model) tea.Cmd {
			if err != nil {
				m.scene.Unexplained = err.Error()
			} else {
				m.scene.Convergence = &found
			}
			return nil
		})
	}
}
