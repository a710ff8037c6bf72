package engine

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// maxAbs is NaN if a value is.
func maxAbs(v []float64) float64 {
	return cores.Max(len(v), func(from, to int) float64 {
		least, most := vector.Bounds(v[from:to])
		return max(-least, most)
	})
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func clamp(v, lo, hi float64) float64 { return min(max(v, lo), hi) }

// offsets are all 0 while they are nil.
type offsets []float64

func (o offsets) of(k int) float64 {
	if o == nil {
		return 0
	}
	return o[k]
}

// sameValues spares equal targets, which are held once, the comparison.
func sameValues(a, b []float64) bool {
	return len(a) == len(b) && (&a[0] == &b[0] || slices.Equal(a, b))
}
