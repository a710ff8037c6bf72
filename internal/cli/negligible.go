package cli

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// negligibleShare of the average target is where a line may miss by 1000ε of its own and still be within ε.
const negligibleShare = 1e-6

// negligibleMisses explains a large relative miss in a result that converged. It
// returns "" if there is none.
func negligibleMisses(s *setup.Setup, r engine.Result, eps float64) string {
	tolerated := min(eps/math.Sqrt(negligibleShare), max(eps, 0.1))
	if r.Status != engine.Converged || r.MaxRelativeError <= tolerated && !s.Problem.Signed() {
		return ""
	}
	scaled, err := s.Problem.Apply(engine.Factors{LogRows: r.LogRowFactors, LogCols: r.LogColFactors})
	if err != nil {
		return ""
	}
	if s.Problem.Signed() {
		return cancellingMisses(s, scaled, tolerated)
	}
	var names []string
	var largest, others float64
	sift := func(side setup.Side, sums, targets []float64) {
		var missed []int
		for k, target := range targets {
			switch miss := math.Abs(sums[k]-target) / target; {
			case target == 0:
			case miss > tolerated:
				missed = append(missed, k)
				largest = max(largest, target)
			default:
				others = max(others, miss)
			}
		}
		if missed != nil {
			names = append(names, s.Lines(side, missed))
		}
	}
	rows, cols := s.Problem.Targets()
	sift(setup.Rows, scaled.RowSums, rows)
	sift(setup.Cols, scaled.ColSums, cols)
	if names == nil { // a subnormal sum rounds to its target
		return "Only negligible targets are missed, by less than a 64-bit number can show."
	}
	return fmt.Sprintf("Only negligible targets are missed by more than %.2g of themselves: those of %s, "+
		"each at most %.2g of the total. Among the others the worst miss is %.2g.",
		tolerated, words.List(names), largest/floats.Sum(cols), others)
}
