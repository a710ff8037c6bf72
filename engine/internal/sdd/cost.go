package sdd

import "math"

// costs estimates the alternatives for one shape of graph. The unit is one
// sparse multiply-add, and the constants were fitted to timings. Costs are
// counted, never timed, so that runs stay deterministic.
type costs struct {
	jacobiStep   float64 // one CG iteration with the diagonal
	factoredStep float64 // one CG iteration with a factor
	build        float64
	dense        bool // the exact factor is the cheaper one

	// With a fresh factor, CG needs about this many iterations per digit.
	perDigit float64
}

const maxDense = 2500

func estimate(s Shape) costs {
	n := float64(s.Size)
	vertices := float64(s.Size + s.Hubs)
	edges := float64(s.Edges)
	product := 2*edges + 6*float64(s.Hubs)
	if s.Dense {
		product = edges / 2
	}
	step := product + 8*n
	approximate := costs{
		jacobiStep: step, factoredStep: step + 6*edges + 12*vertices,
		build: (60+25*math.Log2(1+edges/vertices))*edges + 100*vertices, perDigit: 3,
	}
	form := 8*edges + edges*edges/float64(max(s.Hubs, 1))/2
	if s.Hubs == 0 {
		form = 2 * edges
	} else if s.Dense {
		form = 8*edges + (form-8*edges)/3
	}
	exact := costs{
		jacobiStep: step, factoredStep: step + n*n/2 + 20*n,
		build: form + n*n*n/12 + 8*n*n, dense: true, perDigit: 0.5,
	}
	total := func(c costs) float64 { return c.build + 4*c.perDigit*c.factoredStep }
	if s.Size <= maxDense && total(exact) < total(approximate) {
		return exact
	}
	return approximate
}

// foreseeLoss reports whether the diagonal, at the rate it has just shown,
// would cost more for the digits still wanted than a few fresh factors.
func (c costs) foreseeLoss(iterations int, residual, digits float64) bool {
	if iterations < 12 {
		return false
	}
	perDigit := float64(iterations) / max(-math.Log10(residual), 0.5)
	return perDigit*digits*c.jacobiStep > 2*c.build+c.perDigit*digits*c.factoredStep
}
