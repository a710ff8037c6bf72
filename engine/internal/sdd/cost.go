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

	// With the diagonal, it needs at least so many for news to cross the graph.
	crossing float64

	direct bool // a large system is solved by its exact factor alone, built anew each time
}

// method is a kind of factor.
type method uint8

const (
	sampled   method = iota // a plan of the whole graph
	clustered               // a plan of its clusters
	exact                   // of a band
)

const (
	maxBand      = 2500 * 2500 // weights, unless the edges are as many
	minClustered = 100_000     // edges
	minDirect    = 2500        // vertices
)

func estimate(s Shape, wholeOnly bool) costs {
	c := cheapest(s, wholeOnly)
	c.crossing = float64(s.Size) / float64(max(s.Width, 1))
	c.direct = c.worthRenewing() && s.Size > minDirect
	return c
}

func (c costs) worthRenewing() bool { return c.method == exact && c.build < 3*c.factoredStep }

func cheapest(s Shape, wholeOnly bool) costs {
	n := float64(s.Size)
	vertices := float64(s.Size + s.Hubs)
	edges := float64(s.Edges)
	product := 2*edges + 6*float64(s.Hubs)
	if s.Dense {
		product = edges / 3
	}
	step := product + 8*n
	whole := costs{
		method: sampled, jacobiStep: step, factoredStep: step + 6*edges + 12*vertices,
		build: (60+25*math.Log2(1+edges/vertices))*edges + 100*vertices, perDigit: 5,
	}
	form := 4*edges + edges*edges/float64(max(s.Hubs, 1))/2
	if s.Hubs == 0 {
		form = 2 * edges
	} else if s.Dense {
		form = 3*edges + (form-4*edges)/6
	}
	width := float64(s.Width)
	held := n*width - width*width/2
	band := costs{
		method: exact, jacobiStep: step, factoredStep: step + held + 12*n,
		build: form + (n-2*width/3)*width*width/12 + 6*held + 10*n, perDigit: 0.5,
	}
	// As the weights drift, a band is built again and again, and a plan only refitted.
	total := func(c costs, builds float64) float64 { return builds*c.build + 4*c.perDigit*c.factoredStep }
	switch {
	case n*width <= max(maxBand, 4*edges) && total(band, 3) < total(whole, 1):
		return band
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

// buildIsDue reports whether a new factor would pay, after so many iterations have left this relative residual.
func (s *Solver) buildIsDue(iterations int, residual, digits float64) bool {
	c := &s.costs
	switch {
	case iterations == 0 && s.factor == nil && digits > 2 && c.crossing*c.jacobiStep > c.build:
		return true
	case iterations == 0 && s.factor != nil && c.worthRenewing():
		return true
	case digits == 0 || s.factor != nil:
		return s.debt > c.build
	case iterations < 6: // too few to show the diagonal's rate
		return false
	}
	gained := max(-math.Log10(residual), 0.5)
	perDigit := float64(iterations) / gained * c.jacobiStep
	if s.debt > c.build {
		return perDigit*max(digits-gained, 0.5) > c.build/2 || iterations > 200
	}
	return (perDigit-c.perDigit*c.factoredStep)*digits > 2*c.build
}
