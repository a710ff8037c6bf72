package sdd

import (
	"context"
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// plan is the structure of a randomised Cholesky factorisation (Kyng and Sachdeva, 2016).
// Eliminating a vertex would join its neighbours in a clique; a random tree with the same
// expectation stands in for it, so the graph never grows. Finding the order and the trees
// is the dear part. So a plan is kept while the weights drift, and only its numbers are fitted anew.
type plan struct {
	pattern  *sparse.Matrix
	clusters *clusters // if set, their graph is what is factored

	position []int32 // of each vertex but the hubs, in the order of elimination
	slot     []int32 // of each edge in index, or -1

	// Pivot k's neighbours are index[start[k]:start[k+1]], from the lightest up.
	// Each hands its edge on to the place that target gives.
	start, index, target []int32

	// The pivots between two cuts are a region, and no two regions touch. The rest join them.
	cuts []int
}

// newPlan returns nil if ctx ends first.
func newPlan(ctx context.Context, n Network, seed [2]uint64) *plan {
	p := eliminate(ctx, n.K.Cols+n.K.Rows, len(n.K.Val), n.each, seed)
	if p != nil {
		p.pattern = n.K
		p.position = slices.Clone(p.position[:n.K.Cols])
	}
	return p
}

func (p *plan) pivots() int { return len(p.start) - 1 }

// upward covers the pivots so that each comes after those that were eliminated into it.
func (p *plan) upward(task func(from, to int)) {
	regions := len(p.cuts) - 1
	cores.Each(regions, func(k int) { task(p.cuts[k], p.cuts[k+1]) })
	task(p.cuts[regions], p.pivots())
}

func (p *plan) downward(task func(from, to int)) {
	regions := len(p.cuts) - 1
	task(p.cuts[regions], p.pivots())
	cores.Each(regions, func(k int) { task(p.cuts[k], p.cuts[k+1]) })
}

// approximateFactor is a plan with its numbers.
type approximateFactor struct {
	*plan
	share   []float64 // each neighbour's weight over the pivot
	inverse []float64 // 1/pivot
}

func (p *plan) newFactor() *approximateFactor {
	return &approximateFactor{p, make([]float64, len(p.index)), make([]float64, p.pivots())}
}

func (f *approximateFactor) nonzeros() int { return len(f.share) + len(f.inverse) }

// fit computes the numbers for a network of the plan's pattern. Like the band
// factor it adds up weights and the diagonal's excess over them, so nothing cancels.
func (f *approximateFactor) fit(n Network, shift []float64, scratch *[]float64) {
	weight, excess := f.share, f.inverse // each becomes the other when its pivot is reached
	cores.Ranges(len(weight), func(from, to int) { clear(weight[from:to]) })
	clear(excess)
	if c := f.clusters; c != nil {
		for edge, w := range c.weigh(n, sized(scratch, c.edges)) {
			if slot := f.slot[edge]; slot >= 0 {
				weight[slot] += w
			}
		}
		totals := sized(scratch, c.count)
		c.addUp(totals, shift)
		shift = totals
	} else {
		n.K.RowRanges(func(from, to int) { f.weighRows(n, from, to) })
	}
	for j, k := range f.position {
		excess[k] = shift[j]
	}
	f.upward(func(from, to int) {
		for k := from; k < to; k++ {
			f.fitPivot(k)
		}
	})
}

func (f *approximateFactor) weighRows(n Network, from, to int) {
	for i := from; i < to; i++ {
		js, ks := n.K.Row(i)
		for at, slot := range f.slot[n.K.Start[i]:][:len(js)] {
			if slot >= 0 {
				f.share[slot] = ks[at] * n.Vertex[js[at]] * n.Hub[i]
			}
		}
	}
}

func (f *approximateFactor) fitPivot(k int) {
	from, to := f.start[k], f.start[k+1]
	star, index, target := f.share[from:to], f.index[from:to], f.target[from:to]
	excess := f.inverse[k]
	pivot := excess
	for _, w := range star {
		pivot += w
	}
	inverse := reciprocal(pivot)
	partner := 0.0 // the weight of the neighbours that this one's new edge stands for
	if len(star) == triangle {
		partner = star[0]
	}
	for p := len(star) - 1; p >= 0; p-- {
		w := star[p]
		star[p] = w * inverse
		f.inverse[index[p]] += star[p] * excess
		if partner > 0 {
			f.share[target[p]] += star[p] * partner
		}
		if len(star) == triangle {
			partner = 0
		}
		partner += w
	}
	f.inverse[k] = inverse
}

func (f *approximateFactor) solve(x, b []float64, scratch *[]float64) {
	size := f.pivots()
	c := f.clusters
	if c == nil {
		f.substitute(x, b, sized(scratch, size))
		return
	}
	both := sized(scratch, 2*size)
	byCluster := both[size:]
	c.addUp(byCluster, b)
	f.substitute(byCluster, byCluster, both[:size])
	c.spread(x, byCluster)
}

// substitute goes forward through the pivots and back again, in y.
func (f *approximateFactor) substitute(x, b, y []float64) {
	clear(y)
	for j, value := range b {
		y[f.position[j]] = value
	}
	f.upward(func(from, to int) {
		start, index, share := f.start, f.index, f.share[:len(f.index)]
		for k := from; k < to; k++ {
			value := y[k]
			for p, end := int(start[k]), int(start[k+1]); p < end; p++ {
				y[index[p]] += share[p] * value
			}
		}
	})
	f.downward(func(from, to int) {
		start, index, share := f.start, f.index, f.share[:len(f.index)]
		for k := to - 1; k >= from; k-- {
			value := y[k] * f.inverse[k]
			for p, end := int(start[k]), int(start[k+1]); p < end; p++ {
				value += share[p] * y[index[p]]
			}
			y[k] = value
		}
	})
	cores.Ranges(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			x[j] = y[f.position[j]]
		}
	})
}

// sized gives the scratch space this length, with whatever values it holds, and returns it.
func sized(scratch *[]float64, size int) []float64 {
	*scratch = slices.Grow((*scratch)[:0], size)[:size]
	return *scratch
}
