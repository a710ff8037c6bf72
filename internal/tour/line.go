package tour

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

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
		check: func(_ *Stop, s *setup.Setup) error {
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
	same := func(label string) bool { return strings.EqualFold(norm.NFC.String(label), norm.NFC.String(name)) }
	if k := slices.Index(labels, name); k >= 0 {
		return Line{side, k}, nil
	}
	if k := slices.IndexFunc(labels, same); k >= 0 {
		return Line{side, k}, nil
	}
	number, err := strconv.Atoi(name)
	if k := number - s.Base(); err == nil && k >= 0 && k < count {
		return Line{side, k}, nil
	}
	return Line{}, fmt.Errorf("the matrix has no %s %s; they run from %s to %s",
		side.Noun(), name, s.Label(side, 0), s.Label(side, count-1))
}
