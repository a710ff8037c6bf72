package sdd

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// denseFactor is an exact LDLᵀ factorisation. It works on edge weights and the
// diagonal's excess over them, all positive, so nothing cancels however many
// decades the weights span.
type denseFactor struct {
	n       int
	upper   []float64 // row k, right of the diagonal: k's weights over its pivot
	inverse []float64 // 1/pivot
}

// denseWeights returns the upper triangle of -L.
func denseWeights(l Laplacian) []float64 {
	n := l.Shape().Size
	weights := make([]float64, n*n)
	var spokes []float64
	for star := range Stars(l.Network().Edges()) {
		total := Weight(star)
		adjacent := int(star[len(star)-1].V-star[0].V) == len(star)-1
		spokes = spokes[:0]
		for _, e := range star {
			spokes = append(spokes, e.W)
		}
		for k, a := range star {
			row := weights[int(a.V)*n:][:n]
			share := a.W / total
			if adjacent {
				floats.AddScaled(row[a.V+1:][:len(star)-k-1], share, spokes[k+1:])
				continue
			}
			for _, b := range star[k+1:] {
				row[b.V] += share * b.W
			}
		}
	}
	return weights
}

// newDenseFactor returns nil if ctx ends first.
func newDenseFactor(ctx context.Context, weights, shift []float64) factor {
	n := len(shift)
	f := &denseFactor{n: n, upper: append([]float64(nil), weights...), inverse: make([]float64, n)}
	excess := append([]float64(nil), shift...)
	for k := range n {
		if k%64 == 63 && ctx.Err() != nil {
			return nil
		}
		row := f.upper[k*n:][:n]
		f.inverse[k] = reciprocal(excess[k] + floats.Sum(row[k+1:]))
		for j := k + 1; j < n; j++ {
			share := row[j] * f.inverse[k]
			if share > 0 {
				excess[j] += share * excess[k]
				floats.AddScaled(f.upper[j*n:][j+1:n], share, row[j+1:])
			}
			row[j] = share
		}
	}
	return f
}

func (f *denseFactor) size() int { return f.n * f.n / 2 }

func (f *denseFactor) solve(x, b []float64, _ *[]float64) {
	n := f.n
	copy(x, b)
	for k := range n {
		floats.AddScaled(x[k+1:], x[k], f.upper[k*n:][k+1:n])
	}
	for k := n - 1; k >= 0; k-- {
		x[k] = x[k]*f.inverse[k] + floats.Dot(f.upper[k*n:][k+1:n], x[k+1:])
	}
}

// reciprocal treats a vanishing pivot as a direction to leave alone.
func reciprocal(pivot float64) float64 {
	if pivot < 1e-300 {
		return 0
	}
	return 1 / pivot
}
