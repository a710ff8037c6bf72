package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// obstacle is what stands in the way, for check and solve alike.
type obstacle struct {
	Certificate *certificate `json:"certificate,omitempty"`
	Totals      *totals      `json:"totals,omitempty"`
	Explanation []string     `json:"explanation,omitempty"`
}

type lineSets struct {
	Rows      []int    `json:"rows"`
	Cols      []int    `json:"cols"`
	RowLabels []string `json:"row_labels,omitempty"`
	ColLabels []string `json:"col_labels,omitempty"`
}

type certificate struct {
	lineSets
	Shortfall float64 `json:"shortfall"`
}

type totals struct {
	Rows float64 `json:"rows"`
	Cols float64 `json:"cols"`
}

func linesOf(s *setup.Setup, rows, cols []int) (sets lineSets) {
	list := func(side setup.Side, lines []int) (numbers []int, labels []string) {
		lines = s.Behind(side, lines)
		numbers = make([]int, len(lines))
		for k, line := range lines {
			numbers[k] = line + s.Base()
			if s.Labels(side) != nil {
				labels = append(labels, s.Labels(side)[line])
			}
		}
		return numbers, labels
	}
	sets.Rows, sets.RowLabels = list(setup.Rows, rows)
	sets.Cols, sets.ColLabels = list(setup.Cols, cols)
	return sets
}

// obstacleOf explains the verdict, or else the error that kept the problem from being posed.
func obstacleOf(s *setup.Setup, err error) (o obstacle) {
	if s.Problem == nil {
		return obstacle{Explanation: []string{words.Capital(err.Error()) + "."}}
	}
	o.Explanation = strings.Split(explain.Verdict(s).Text(), "\n")
	if d := s.Problem.Diagnose(); d.UnequalTotals {
		o.Totals = &totals{d.RowTotal, d.ColTotal}
	} else if c := d.ShortRows; c != nil {
		shortfall := max(c.RowTotal-c.ColTotal, d.ShortCols.ColTotal-d.ShortCols.RowTotal)
		o.Certificate = &certificate{linesOf(s, c.Rows, c.Cols), shortfall}
	}
	return o
}

// refuse says why nothing can be scaled, and gives the report too if JSON is wanted.
func (a *app) refuse(why []string, asJSON bool, report any) error {
	a.status.clear()
	fmt.Fprintln(a.stderr, strings.Join(why, "\n"))
	if asJSON {
		return cmp.Or[error](a.printJSON(report), exitNotScalable)
	}
	return exitNotScalable
}
