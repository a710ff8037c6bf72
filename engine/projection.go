package engine

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// weightFloor is the least weight in Δ = {w ∈ [½, n]ⁿ : Σw = n}.
const weightFloor = 0.5

// project replaces w by its Bregman projection onto Δ (Section A.1.1): the
// smallest weights rest on the floor, and the others share one factor.
func project(w, scratch []float64) {
	n := float64(len(w))
	rest := floats.Sum(w)
	factor := n / rest
	if factor*slices.Min(w) < weightFloor {
		copy(scratch, w)
		slices.Sort(scratch)
		for j, y := range scratch {
			factor = (n - weightFloor*float64(j)) / rest
			if factor*y >= weightFloor {
				break
			}
			rest -= y
		}
	}
	for j, y := range w {
		w[j] = max(factor*y, weightFloor)
	}
}
