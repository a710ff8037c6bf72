package scene

import (
	"errors"
	"math"
	"strings"

	"github.com/matscale/matscale/internal/setup"
)

// Display is how the user has asked to see the run. It outlasts a change of problem.
type Display struct {
	BeforeAfter bool // the original matrix stands beside the scaled one
	Axis        GraphAxis
}

// GraphAxis is what the dashboard's graphs are drawn against.
type GraphAxis uint8

// The axes: work done, or events.
const (
	ByPasses GraphAxis = iota
	BySteps
	GraphAxes // their number
)

func (a GraphAxis) String() string { return [...]string{"passes", "steps"}[a] }

// ParseGraphAxis is the inverse of String.
func ParseGraphAxis(text string) (GraphAxis, error) {
	for a := range GraphAxes {
		if strings.EqualFold(text, a.String()) {
			return a, nil
		}
	}
	return 0, errors.New("choose passes or steps")
}

// Miss returns the error of the matrix on screen, and the side whose sums are
// off. An event's own error takes the rows as exact, which after RAS's column
// step they are not.
func (s *Scene) Miss() (size float64, side setup.Side) {
	if s.Event.Factors == nil {
		return s.Event.Error, setup.Cols
	}
	r, c := s.Setup.Problem.Targets()
	unit, on := 0.0, 0.0 // the mean target of the columns that are on
	for _, target := range c {
		if target > 0 {
			on++
			unit += (target - unit) / on
		}
	}
	norm := func(sums, targets, sizes []float64) (norm float64) {
		for k, size := range sizes {
			switch miss := sums[k] - targets[k]; {
			case size == 0:
			case s.Setup.Problem.Signed():
				norm = math.Hypot(norm, miss/size)
			default:
				norm = math.Hypot(norm, miss/math.Sqrt(size)/math.Sqrt(unit))
			}
		}
		return min(norm, math.MaxFloat64)
	}
	rowSizes, colSizes := s.Scaled.Sizes()
	rows, cols := norm(s.Scaled.RowSums, r, rowSizes), norm(s.Scaled.ColSums, c, colSizes)
	if cols > rows {
		return cols, setup.Cols
	}
	return rows, setup.Rows
}
