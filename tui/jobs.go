package tui

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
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

func (m *model) resetRace() {
	m.jobs.race.reset()
	m.scene.Race.Field, m.scene.Race.Finished, m.scene.Race.Refused = nil, false, ""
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

func runRace(ctx context.Context, s scene.Scene) tea.Cmd {
	entrants := slices.DeleteFunc(explain.Algorithms(), func(a engine.Algorithm) bool { return s.Race.Benched[a] })
	reports := make(chan []stepper.Entrant, 1)
	var err error // set before reports closes

	var listen tea.Cmd
	listen = func() tea.Msg {
		field, open := <-reports
		return unlessCancelled(ctx, func(m *model) tea.Cmd {
			if open {
				m.scene.Race.Field = field
				return listen
			}
			if m.scene.Race.Finished = true; err != nil {
				m.scene.Race.Refused = err.Error()
			}
			return nil
		})
	}
	return func() tea.Msg {
		go func() {
			defer close(reports)
			_, err = stepper.Race(ctx, s.Setup.Problem, s.Options, entrants, scene.RaceBudget, func(field []stepper.Entrant) {
				select { // only the latest matters, and a solver must not wait for the screen
				case <-reports:
				default:
				}
				reports <- field
			})
		}()
		return listen()
	}
}

// selectEntrant moves through the standings as they are shown.
func (m *model) selectEntrant(by int) {
	race := &m.scene.Race
	order := race.Order()
	k := slices.IndexFunc(order, func(e stepper.Entrant) bool { return e.Algorithm == race.Selected })
	race.Selected = order[(k+by+len(order))%len(order)].Algorithm
}

func (m *model) toggleEntrant() {
	race := &m.scene.Race
	race.Benched[race.Selected] = !race.Benched[race.Selected]
	m.resetRace()
}
