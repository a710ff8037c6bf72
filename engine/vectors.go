package engine

import (
	"math"
	"slices"
)

func maxAbs(v []float64) (top float64) {
	for _, value := range v {
		if size := math.Abs(value); size > top {
			top = size
		}
	}
	return top
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func clamp(v, lo, hi float64) float64 { return min(max(v, lo), hi) }
