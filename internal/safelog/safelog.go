// Package safelog takes logarithms of subnormal numbers, which math.Log gets
// wrong on amd64.
package safelog

import "math"

// Of returns the natural logarithm of v ≥ 0.
func Of(v float64) float64 {
	if v < 0x1p-1022 {
		return math.Log(v*0x1p64) - 64*math.Ln2
	}
	return math.Log(v)
}
