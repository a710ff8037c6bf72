package engine

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
)

func maxAbs(v []float64) float64 {
	return cores.Max(len(v), func(from, to int) (top float64) {
		for _, value := range v[from:to] {
			if value > top || -value > top {
				top = math.Abs(value)
			}
		}
		return top
	})
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func clamp(v, lo, hi float64) float64 { return min(max(v, lo), hi) }
