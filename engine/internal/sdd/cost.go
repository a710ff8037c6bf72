package sdd

import "math"

// costs estimates the alternatives for one shape of graph. The unit is one
// sparse multiply-add, and the constants were fitted to timings. Costs are
// counted, never timed, so that runs stay deterministic.
type costs struct {
	method       method  // the cheapest factor
	jacobiStep   float64 // one CG iteration with the diagonal
	factoredStep float64 // one CG iteration with that factor
	build        float64

	// With a fresh factor, CG needs about this many iterations per digit.
	perDigit float64
}

// method is a kind of factor.
type method uint8

const (
	sampled   method = iota // a plan of the whole graph
	clustered               // a plan of its clusters
	exact                   // dense
)

const (
	maxDense     = 2500    // vertices
	minClustered = 100_000 // edges
)

func estimate(s Shape, wholeOnly bool) costs {
	n := float64(s.Size)
	vertices := float64(s.Size + s.Hubs)
	edges := float64(s.Edges)
	product := 2*edges + 6*float64(s.Hubs)
	if s.Dense {
		product = edges / 2
	}
	step := product + 8*n
	whole := costs{
		method: sampled, jacobiStep: step, factoredStep: step + 6*edges + 12*vertices,
		build: (60+25*math.Log2(1+edges/vertices))*edges + 100*vertices, perDigit: 5,
	}
	form := 8*edges + edges*edges/float64(max(s.Hubs, 1))/2
	if s.Hubs == 0 {
		form = 2 * edges
	} else if s.Dense {
		form = 8*edges + (form-8*edges)/3
	}
	dense := costs{
		method: exact, jacobiStep: step, factoredStep: step + n*n/2 + 20*n,
		build: form + n*n*n/12 + 8*n*n, perDigit: 0.5,
	}
	total := func(c costs) float64 { return c.build + 4*c.perDigit*c.factoredStep }
	switch {
	case s.Size <= maxDense && total(dense) < total(whole):
		return dense
	case s.Hubs == 0 || s.Edges < minClustered || s.FewCycles():
		return whole
	case wholeOnly: // a large graph with no clusters fills in, and outgrows the cache
		whole.build *= 4
		return whole
	}
	return costs{method: clustered, jacobiStep: step, factoredStep: 2 * step, build: 40*edges + 100*n, perDigit: 12}
}

// allowance is what a fresh factor would spend on lowering the residual by this ratio.
func (c costs) allowance(ratio float64) float64 {
	return max(1, c.perDigit*math.Log10(ratio)) * c.factoredStep
}

// foreseeLoss reports whether the diagonal, at the rate it has just shown,
// would cost more for the digits still wanted than a few fresh factors.
func (c costs) foreseeLoss(iterations int, residual, digits float64) bool {
	if iterations < 6 {
		return false
	}
	perDigit := float64(iterations) / max(-math.Log10(residual), 0.5)
	return perDigit*digits*c.jacobiStep > 2*c.build+c.perDigit*digits*c.factoredStep
}
