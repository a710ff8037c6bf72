package setup

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/whole"
)

// largestCount is a total up to which a float64 keeps the fractions that rounding goes by.
const largestCount = 1e13

// checkRound refuses a problem whose result cannot be rounded so as to keep its sums.
func checkRound(d *draft) (undo, error) {
	if !d.Spec.Round {
		return undo{}, nil
	}
	switch total := floats.Norm(d.rows.targets, 1); {
	case d.Magnitudes():
		return undo{}, Usagef("%v keeps sums, but here magnitudes are scaled", roundFlag)
	case d.Spec.CisOnly || d.Spec.Filters().IgnoreDiagonals > 0:
		return undo{}, Usagef("%v keeps sums, but here some cells are in no sum", roundFlag)
	case total > largestCount:
		return undo{}, Usagef("the targets total %g, and %v counts exactly only up to %g; use a larger unit",
			total, roundFlag, largestCount)
	case !d.source.hasTargets():
		d.notef("No targets were given, so %v leaves a single 1 in each row.", roundFlag)
	}
	return undo{}, nil
}

// Solve is engine.Solve. A result that is to be rounded is taken on until its cells are
// right to a small fraction of 1, or as near to that as it will go.
func (s *Setup) Solve(ctx context.Context, o engine.Options) (engine.Result, error) {
	if !s.Spec.Round {
		return engine.Solve(ctx, s.Problem, o)
	}
	asked := cmp.Or(o.Epsilon, engine.DefaultEpsilon)
	_, cols := s.Problem.Targets()
	o.Epsilon = min(asked, max(1e-7/floats.Norm(cols, math.Inf(1)), 1e-14))
	result, err := engine.Solve(ctx, s.Problem, o)
	if err == nil && result.Error <= asked {
		result.Status = engine.Converged
	}
	return result, err
}

// round makes t's cells whole. It keeps the targets if t is near enough to them, and otherwise t's own sums.
func (s *Setup) round(t *table.Table) (onTarget bool) {
	own := [Cols + 1][]float64{Rows: make([]float64, t.Rows), Cols: make([]float64, t.Cols)}
	for e := range t.Stored {
		own[Rows][e.Row] += real(e.Value)
		own[Cols][e.Col] += real(e.Value)
	}
	var wanted [Cols + 1][]float64
	for _, side := range []Side{Rows, Cols} {
		for k, sum := range own[side] {
			if !s.Unknown(side, k) {
				sum = s.Target(side, k)
			}
			wanted[side] = append(wanted[side], sum)
		}
	}
	if whole.Round(t, wanted[Rows], wanted[Cols]) {
		return true
	}
	whole.Round(t, own[Rows], own[Cols])
	return false
}
