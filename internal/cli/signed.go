package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
)

// checkSolvers refuses those that cannot scale the problem.
func checkSolvers(s *setup.Setup, chosen ...engine.Algorithm) error {
	for _, a := range chosen {
		if solvers.For(s.Problem, a) == nil {
			return setup.Usagef("%v cannot scale a signed table; choose --algo newton or --algo ras", a)
		}
	}
	return nil
}

// presetFor replaces a default solver that a signed table does not have.
func presetFor(cmd *cobra.Command, spec setup.Spec, how *solver) {
	if spec.Signed && !cmd.Flags().Changed("algo") {
		how.Algorithm = engine.Newton
	}
}

// cancellingMisses warns of targets that are met only as closely as their lines' magnitudes ask. It returns "" if
// there are none.
func cancellingMisses(s *setup.Setup, scaled *engine.Scaled, tolerated float64) string {
	var names []string
	worst := 0.0
	sift := func(side setup.Side, sums, targets []float64) {
		var missed []int
		for k, target := range targets {
			if miss := math.Abs(sums[k] - target); target != 0 && miss > tolerated*math.Abs(target) {
				missed = append(missed, k)
				worst = max(worst, miss)
			}
		}
		if missed != nil {
			names = append(names, s.Lines(side, missed))
		}
	}
	rows, cols := s.Problem.Targets()
	sift(setup.Rows, scaled.RowSums, rows)
	sift(setup.Cols, scaled.ColSums, cols)
	if names == nil {
		return ""
	}
	return fmt.Sprintf("In %s, large entries cancel to a small target, which is missed by up to %.2g. "+
		"A smaller --eps comes closer, as far as rounding allows.", words.List(names), worst)
}
