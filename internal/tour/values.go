package tour

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
)

// value is something of the run that a sentence quotes, such as {error} or {sum row North}.
type value struct {
	read  func(*scene.Scene) string
	check func(*Stop, *setup.Setup) error // nil if any stop will do
}

// Absent stands for a value that is still being worked out, or that this moment does not have.
const Absent = "…"

func parseValue(text string) (value, error) {
	name, rest, _ := strings.Cut(strings.Join(strings.Fields(text), " "), " ")
	switch {
	case plainValues[name] != nil && rest == "":
		return value{plainValues[name], needs(name)}, nil
	case plainValues[name] != nil:
		return value{}, fmt.Errorf("write {%s} alone", name)
	case lineValues[name] != nil:
		return lineValue(lineValues[name], rest)
	case solverValues[name] != nil:
		entrants, err := study.ParseEntrants(rest)
		if err == nil && len(entrants) != 1 {
			err = fmt.Errorf("name one solver, as in {%s ras}", name)
		}
		read := func(s *scene.Scene) string { return solverValues[name](s, entrants[0]) }
		return value{read, needs(name)}, err
	}
	return value{}, fmt.Errorf(`unknown value; for the sign itself write \{, or choose from %s`,
		strings.Join(ValueNames(), ", "))
}

// needs finds a value that a stop could never show.
func needs(name string) func(*Stop, *setup.Setup) error {
	var needed []scene.Pane
	switch name {
	case "race", "winner":
		needed = []scene.Pane{panes.Curves, panes.Standings}
	case "pace", "cost":
		needed = []scene.Pane{panes.Growth, panes.Laws}
	case "per-digit":
		needed = []scene.Pane{panes.Blocks, panes.Verdict, panes.Matrix, panes.Inspector}
	case "round", "weight", "cap", "cuts", "reach", "farthest", "average", "outliers":
		return func(stop *Stop, _ *setup.Setup) error {
			if a := stop.Options.Algorithm; a != engine.Scaling1 && a != engine.Scaling3 {
				return errors.New("only scaling1 and scaling3 have this")
			}
			return nil
		}
	default:
		return nil
	}
	return func(stop *Stop, _ *setup.Setup) error {
		if !stop.shows(needed...) {
			return fmt.Errorf("this needs the pane %s or %s", needed[0].Name(), needed[1].Name())
		}
		return nil
	}
}

// ValueNames lists what a sentence may quote.
func ValueNames() []string {
	names := slices.Collect(maps.Keys(plainValues))
	names = slices.AppendSeq(names, maps.Keys(lineValues))
	names = slices.AppendSeq(names, maps.Keys(solverValues))
	slices.Sort(names)
	return names
}

type reader = func(*scene.Scene) string

var plainValues = map[string]reader{
	"rows":    func(s *scene.Scene) string { return words.Count(s.Setup.Table.Rows) },
	"columns": func(s *scene.Scene) string { return words.Count(s.Setup.Table.Cols) },
	"worst":   func(s *scene.Scene) string { return s.Setup.Label(setup.Cols, s.WorstColumn()) },
	"reason":  reason,

	"step":      running(func(s *scene.Scene) string { return words.Count(s.Event.Step) }),
	"iteration": running(func(s *scene.Scene) string { return words.Count(s.Event.Iteration) }),
	"passes":    running(func(s *scene.Scene) string { return words.Count(int(math.Round(s.Event.Passes))) }),
	"objective": running(func(s *scene.Scene) string { return words.Number(s.Event.Objective, 5) }),
	"error": running(func(s *scene.Scene) string {
		miss, _ := s.Miss()
		return words.Brief(miss)
	}),
	"fall":        running(func(s *scene.Scene) string { return words.Brief(-s.Event.Vars.Change) }),
	"first-error": running(func(s *scene.Scene) string { return words.Brief(s.History.Mark(0).Error) }),
	"rounds":      running(func(s *scene.Scene) string { return words.Count(s.Count(engine.KindRound)) }),

	"round":  inMWU(func(s *scene.Scene) string { return words.Count(s.MWU.Round) }),
	"weight": inMWU(func(s *scene.Scene) string { return words.Brief(s.MWU.Vars.MaxWeight) }),
	"cap":    inMWU(func(s *scene.Scene) string { return explain.Boxes(s.MWU.Vars.Cap, s.MWU.Vars) }),
	"cuts":   inMWU(func(s *scene.Scene) string { return words.Count(s.MWU.Vars.Cuts) }),
	"reach":  inMWU(func(s *scene.Scene) string { return words.Brief(s.Call.Round.Step.Reach) + "R" }),
	"farthest": inMWU(func(s *scene.Scene) string {
		return s.Setup.Label(setup.Cols, s.Call.Round.Step.Farthest)
	}),
	"average": inMWU(func(s *scene.Scene) string {
		round, ok := s.Call.Averaged()
		return when(ok, words.Brief(round.Average.Reach)+"R")
	}),
	"outliers": inMWU(func(s *scene.Scene) string {
		columns := slices.Sorted(slices.Values(s.Call.Root().Outliers))
		if columns == nil {
			return Absent
		}
		return s.Setup.Lines(setup.Cols, columns)
	}),

	"per-digit": func(s *scene.Scene) string {
		if s.Convergence == nil || !(s.Convergence.PerDigit < math.MaxInt32) {
			return Absent
		}
		return words.Count(int(s.Convergence.PerDigit))
	},
	"winner": func(s *scene.Scene) string {
		return when(s.Race.Finished, s.Race.Solver(s.Race.Order()[0].Algorithm).Title)
	},
}

func when(known bool, text string) string {
	if !known {
		return Absent
	}
	return text
}

func running(read reader) reader {
	return func(s *scene.Scene) string {
		if !s.Running() {
			return Absent
		}
		return read(s)
	}
}

func inMWU(read reader) reader {
	return func(s *scene.Scene) string {
		if s.Call == nil {
			return Absent
		}
		return read(s)
	}
}

func reason(s *scene.Scene) string {
	if len(s.Report.Reasons) == 0 {
		return s.Report.Headline
	}
	return s.Report.Reasons[0]
}

var solverValues = map[string]func(*scene.Scene, study.Entrant) string{
	"race": func(s *scene.Scene, who study.Entrant) string {
		for _, e := range s.Race.Field {
			passes := words.Count(int(math.Round(explain.Last(e).Passes)))
			switch {
			case e.Algorithm != who.Algorithm || !s.Race.Finished:
			case e.Status == engine.Converged:
				return passes
			default:
				return "over " + passes
			}
		}
		return Absent
	},
	"pace": measured(func(f study.Findings, s study.Series) string { return f.Pace(f.Fit(s)) }),
	"cost": measured(func(f study.Findings, s study.Series) string { return f.Cell(s.Points[len(s.Points)-1]) }),
}

func measured(read func(study.Findings, study.Series) string) func(*scene.Scene, study.Entrant) string {
	return func(s *scene.Scene, who study.Entrant) string {
		f := s.Lab.Findings
		k := slices.IndexFunc(f.Series, func(s study.Series) bool { return s.Entrant == who })
		if k < 0 || !f.Finished {
			return Absent
		}
		return read(f, f.Series[k])
	}
}
