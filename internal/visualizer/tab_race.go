package visualizer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

func raceTab() tab {
	return tab{
		panes: fixed(panes.Curves, panes.Standings),
		arrange: func(r room) []placed {
			curves, standings := splitDown(r.Rect, r.H-3-len(r.scene.Race.Racers))
			return []placed{{panes.Curves, curves}, {panes.Standings, standings}}
		},
		minHeight: 10 + len(solvers.All()),
		still:     true,
		apart:     true, // playback would spoil the times
		keys: []binding{
			bind("↓ ↑", "select a solver", eitherWay(selectEntrant), "down", "up", "j", "k"),
			bind("enter", "leave it out, or put it back", simply(toggleEntrant), "enter"),
			bind("x", "plot against passes, time or iterations", simply(nextRaceAxis), "x"),
			bind("l", "log-log or semilog", simply(toggleSemilog), "l"),
			bind("r", "race again", simply(raceAgain), "r"),
		},
		hints:    []string{"x axis", "l log", "↑↓ select", "enter in or out", "r again", "s settings", "m matrix"},
		analyses: []*analysis{race},
	}
}

var race = &analysis{
	start: runRace,
	carry: func(old, next *scene.Scene) bool {
		racers := next.Race.Racers
		next.Race = old.Race.Cleared()
		next.Race.Racers = racers
		if next.Race.Selected == scene.Yours && !next.Following() {
			next.Race.Selected = engine.Newton
		}
		return false
	},
}

func runRace(ctx context.Context, m *model) tea.Cmd {
	s := *m.scene
	if s.Diagnosis.Verdict == engine.Infeasible {
		m.scene.Race.Refused = words.Keyed("There is no finish line: no factors can meet the targets. Press `5` " +
			"for the reason.")
		return nil
	}
	entrants := slices.DeleteFunc(solvers.AlgorithmsFor(s.Setup.Problem), func(a engine.Algorithm) bool {
		return slices.Contains(s.Race.Benched, a)
	})
	return stream(ctx, m, func(report func(outcome)) {
		var yours []stepper.Entrant
		if s.Following() && !slices.Contains(s.Race.Benched, scene.Yours) {
			yours = append(yours, ownEntrant(ctx, &s))
		}
		lap := func(field []stepper.Entrant) {
			s.Race.Field = slices.Concat(yours, field)
			report(showStandings(s.Race))
		}
		_, err := stepper.Race(ctx, s.Setup.Problem, s.Options, entrants, scene.RaceBudget, lap)
		s.Race.Finished = true
		if err != nil {
			s.Race.Refused = err.Error()
		}
		report(showStandings(s.Race))
	})
}

func showStandings(now scene.Race) outcome {
	return func(m *model) tea.Cmd {
		m.scene.Race.Field = now.Field
		m.scene.Race.Finished = now.Finished
		m.scene.Race.Refused = now.Refused
		return nil
	}
}

func toggleSemilog(m *model) { m.scene.Race.Semilog = !m.scene.Race.Semilog }

func nextRaceAxis(m *model) { m.scene.Race.Axis = (m.scene.Race.Axis + 1) % scene.Axes }

// selectEntrant moves through the standings as they are shown.
func selectEntrant(m *model, by int) {
	r := &m.scene.Race
	order := r.Order()
	k := slices.IndexFunc(order, func(e stepper.Entrant) bool { return e.Algorithm == r.Selected })
	r.Selected = order[(k+by+len(order))%len(order)].Algorithm
}

func toggleEntrant(m *model) {
	r := &m.scene.Race
	if k := slices.Index(r.Benched, r.Selected); k >= 0 {
		r.Benched = slices.Concat(r.Benched[:k], r.Benched[k+1:])
	} else {
		r.Benched = append(slices.Clip(r.Benched), r.Selected)
	}
	raceAgain(m)
}

func raceAgain(m *model) {
	m.cancelAnalysis(race)
	m.scene.Race = m.scene.Race.Cleared()
}
