package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Cut is the lighter side of a split of the scaled matrix that little crosses.
type Cut struct {
	Rows, Cols []int
	Crossing   float64 // the sum of the scaled entries that join the two sides
	Share      float64 // that, over the side's row and column targets together
}

// sweepCut orders rows and columns along the slowest direction, and returns the
// split of that order with the least conductance (Cheeger's rounding).
func (p *Problem) sweepCut(h *hessian, slowest []float64) *Cut {
	d := p.diagnosis()
	n := len(slowest)
	edges := h.Network().Edges()
	weight := slices.Concat(p.core.c, p.core.r)
	block := slices.Concat(d.colBlock, d.rowBlock)
	height := append(slices.Clone(slowest), make([]float64, len(p.core.r))...)
	for _, e := range edges {
		height[e.U] += e.W / weight[e.U] * slowest[e.V]
	}
	energy := make([]float64, d.Blocks)
	for j, v := range slowest {
		energy[block[j]] += weight[j] * v * v
	}
	home := int32(floats.MaxIdx(energy)) // the direction lives in one block
	order := slices.DeleteFunc(sparse.Identity(len(height)), func(v int32) bool { return block[v] != home })
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(height[a], height[b]), int(a-b)) })
	rank := make([]int, len(height))
	total := 0.0
	for k, v := range order {
		rank[v] = k
		total += weight[v]
	}

	opened := make([]float64, len(order)) // the change in the crossing when a vertex joins the side
	for _, e := range edges {
		if block[e.V] == home {
			opened[min(rank[e.U], rank[e.V])] += e.W
			opened[max(rank[e.U], rank[e.V])] -= e.W
		}
	}
	best := 1
	share := math.Inf(1)
	var crossing, volume, bestVolume float64
	for k := 1; k < len(order); k++ {
		crossing += opened[k-1]
		volume += weight[order[k-1]]
		if s := (crossing + 1e-14*total) / min(volume, total-volume); s < share && s > 0 {
			best = k
			share = s
			bestVolume = volume
		}
	}
	side, other := order[:best], order[best:]
	heavier := bestVolume > total/2*(1+1e-9)
	tied := bestVolume > total/2*(1-1e-9)
	if heavier || tied && slices.Min(other) < slices.Min(side) {
		side = other
	}

	cut := new(Cut)
	volume = 0
	for _, v := range slices.Sorted(slices.Values(side)) {
		volume += weight[v]
		if int(v) < n {
			cut.Cols = append(cut.Cols, int(p.cols.index[v]))
		} else {
			cut.Rows = append(cut.Rows, int(p.rows.index[int(v)-n]))
		}
	}
	for _, e := range edges {
		if block[e.V] == home && rank[e.U] < best != (rank[e.V] < best) {
			cut.Crossing += e.W
		}
	}
	cut.Share = cut.Crossing / volume
	cut.Crossing *= p.unit
	slices.Sort(cut.Rows)
	slices.Sort(cut.Cols)
	return cut
}
