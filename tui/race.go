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

func (m *model) resetRace() {
	m.jobs.race.reset()
	m.scene.Race.Field, m.scene.Race.Finished, m.scene.Race.Refused = nil, false, ""
}
