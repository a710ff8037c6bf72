package setup

import (
	"iter"
	"math"
	"slices"
)

// An idle bin passes cooler's filters, but has no pixel left once the others are masked. No weight can balance it, so
// the engine never sees it. cooler does not mask it either: its weight stays 1 until the last step, which divides all
// weights by the root of the sum that the bins have come to share.

// weighIdleBins gives the idle bins those weights.
func weighIdleBins(d *draft) (undo, error) {
	if d.idle == nil {
		return undo{}, nil
	}
	logs := make([]float64, len(d.idle))
	for from, to := range d.balancedTogether() {
		first, _ := slices.BinarySearch(d.idle, from)
		end, _ := slices.BinarySearch(d.idle, to)
		if first == end {
			continue
		}
		log := -math.Log(d.sharedSum(from, to)) / 2
		for k := first; k < end; k++ {
			logs[k] = log
		}
	}
	idle := d.idle
	weigh := func(factors []float64) []float64 {
		factors = slices.Clone(factors)
		for k, bin := range idle {
			if math.IsInf(factors[bin], -1) {
				factors[bin] = logs[k]
			}
		}
		return factors
	}
	return undo{factors: func(f Factors) Factors { return Factors{weigh(f.Rows), weigh(f.Cols)} }}, nil
}

// findIdleBins switches them off without masking them. In a part of the map that has no pixels at all there is no sum
// to divide by, and cooler masks every bin.
func (d *draft) findIdleBins(counts []int) {
	if !d.Spec.HiC || d.Spec.DropEmpty {
		return
	}
	for from, to := range d.balancedTogether() {
		if slices.Max(counts[from:to]) == 0 {
			continue
		}
		for k := from; k < to; k++ {
			if d.rows.on[k] && counts[k] == 0 {
				d.rows.on[k] = false
				d.cols.on[k] = false
				d.idle = append(d.idle, k)
			}
		}
	}
}

// Idle returns the bins, ascending, that have a weight but no pixel to balance.
func (s *Setup) Idle() []int { return s.idle }

// balancedTogether yields the ranges of bins that cooler treats as one problem.
func (d *draft) balancedTogether() iter.Seq2[int, int] {
	if d.Spec.CisOnly {
		return d.chromosomes(d.Table.Rows)
	}
	return func(yield func(from, to int) bool) { yield(0, d.Table.Rows) }
}

// sharedSum runs iterative correction (Imakaev et al., 2012) from weights of 1: each is divided by its bin's sum over
// the mean sum. Where that mean settles depends on the path, so it cannot be had from the engine's result. It moves
// with the square of the sums' spread, and so settles long before the weights do.
func (d *draft) sharedSum(from, to int) float64 {
	const mostRounds, settled = 1000, 1e-12
	var bins []int
	weights := make([]float64, to-from)
	for i := from; i < to; i++ {
		if d.rows.on[i] {
			bins = append(bins, i)
			weights[i-from] = 1
		}
	}
	n := float64(len(bins))
	sums := make([]float64, len(bins))
	shared := 1.0
	for range mostRounds {
		mean := 0.0
		for at, i := range bins {
			sum := 0.0
			for j, k := range d.Row(i) {
				sum += float64(d.times(i, j)) * d.Table.Real[k] * weights[j-from]
			}
			sums[at] = sum * weights[i-from]
			mean += sums[at] / n
		}
		if !(mean > 0) || math.IsInf(mean, 0) { // the weights run away where no exact ones exist
			break
		}
		shared = mean
		variance := 0.0
		for at, i := range bins {
			ratio := sums[at] / mean
			weights[i-from] /= ratio
			variance += (ratio - 1) * (ratio - 1) / n
		}
		if !(variance > settled) {
			break
		}
	}
	return shared
}
