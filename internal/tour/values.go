package tour

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
)

// value is something of the run that a sentence quotes, such as {error} or {sum row North}.
type value struct {
	read  func(*scene.Scene) string
	check func(*setup.Setup) error // nil if any matrix will do
}

// Absent stands for a value that is still being worked out, or that this moment does not have.
const Absent = "…"

func parseValue(text string) (value, error) {
	name, rest, _ := strings.Cut(strings.Join(strings.Fields(text), " "), " ")
	switch {
	case plainValues[name] != nil && rest == "":
		return value{read: plainValues[name]}, nil
	case plainValues[name] != nil:
		return value{}, fmt.Errorf("write {%s} alone", name)
	case lineValues[name] != nil:
		return lineValue(lineValues[name], rest)
	case solverValues[name] != nil:
		entrants, err := study.ParseEntrants(rest)
		if err == nil && len(entrants) != 1 {
			err = fmt.Errorf("name one solver, as in {%s ras}", name)
		}
		return value{read: func(s *scene.Scene) string { return solverValues[name](s, entrants[0]) }}, err
	}
	return value{}, fmt.Errorf(`unknown value; for the sign itself write \{, or choose from %s`,
		strings.Join(ValueNames(), ", "))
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

// Line is a row or a column.
type Line struct {
	Side  setup.Side
	Index int
}

// Sum returns the line's sum in the matrix on screen.
func (l Line) Sum(s *scene.Scene) float64 { return l.pick(s.Scaled.RowSums, s.Scaled.ColSums) }

// Target returns what that should be.
func (l Line) Target(s *scene.Scene) float64 { return l.pick(s.Setup.Problem.Targets()) }

func (l Line) pick(rows, cols []float64) float64 {
	if l.Side == setup.Rows {
		return rows[l.Index]
	}
	return cols[l.Index]
}

var lineValues = map[string]func(*scene.Scene, Line) string{
	"sum":    func(s *scene.Scene, l Line) string { return words.Brief(l.Sum(s)) },
	"target": func(s *scene.Scene, l Line) string { return words.Brief(l.Target(s)) },
	"factor": func(s *scene.Scene, l Line) string {
		f := s.Factors()
		return words.Factor(l.pick(f.Rows, f.Cols))
	},
}

func lineValue(read func(*scene.Scene, Line) string, text string) (value, error) {
	if text == "worst" {
		return value{read: func(s *scene.Scene) string { return read(s, Line{setup.Cols, s.WorstColumn()}) }}, nil
	}
	noun, name, _ := strings.Cut(text, " ")
	side, err := setup.ParseSide(noun + "s")
	if err != nil || name == "" {
		return value{}, errors.New("name a line by its label or number, as in row North, column 2 or worst")
	}
	return value{
		check: func(s *setup.Setup) error {
			_, err := findLine(s, side, name)
			return err
		},
		read: func(s *scene.Scene) string {
			line, err := findLine(s.Setup, side, name)
			if err != nil { // the reader has opened another matrix
				return Absent
			}
			return read(s, line)
		},
	}, nil
}

// findLine takes a label before a number.
func findLine(s *setup.Setup, side setup.Side, name string) (Line, error) {
	labels, count := s.Table.RowLabels, s.Table.Rows
	if side == setup.Cols {
		labels, count = s.Table.ColLabels, s.Table.Cols
	}
	if k := slices.Index(labels, name); k >= 0 {
		return Line{side, k}, nil
	}
	number, err := strconv.Atoi(name)
	if k := number - s.Base(); err == nil && k >= 0 && k < count {
		return Line{side, k}, nil
	}
	return Line{}, fmt.Errorf("the matrix has no %s %s", side.Noun(), name)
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
