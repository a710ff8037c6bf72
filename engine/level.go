package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// netTotal returns Σb, or 0 if that is only the rounding of sums with the given total.
func netTotal(b []float64, mass float64) float64 {
	if total := floats.Sum(b); math.Abs(total) > 1e-13*mass {
		return total
	}
	return 0
}

// level corrects a solution of (H + shift)·y = b along (1, …, 1). H is blind to
// that direction, so CG leaves it all but free, yet Σ shift·y must equal Σb.
func level(y, shift []float64, total float64) {
	if weight := floats.Sum(shift); weight > 0 {
		floats.AddConst((total-floats.Dot(shift, y))/weight, y)
	}
}
