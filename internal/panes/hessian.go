package panes

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/scene"
)

// poolHessian gives the magnitudes in the Hessian of merged columns. Each row
// of the scaled matrix adds a clique, so the n×n matrix is never formed.
func poolHessian(s *scene.Scene, p pooled, rowBin, colBin []int32) {
	down, across := sparseSum{sums: make([]float64, p.rows)}, sparseSum{sums: make([]float64, p.cols)}
	twin := slices.Repeat([]int32{-1}, p.rows) // the bin across that shares its first column
	for j, bin := range slices.Backward(rowBin) {
		if bin >= 0 {
			twin[bin] = colBin[j]
		}
	}
	for i, total := range rowMagnitudes(s) {
		for j, v := range s.Scaled.Row(i) {
			down.add(rowBin[j], math.Abs(v))
			across.add(colBin[j], math.Abs(v))
		}
		for _, a := range down.used {
			for _, b := range across.used {
				w := down.sums[a] * (across.sums[b] / total)
				if twin[a] == b {
					w = max(down.sums[a]-w, 0)
				}
				if cell := &p.logs[int(a)*p.cols+int(b)]; math.IsNaN(*cell) {
					*cell = w
				} else {
					*cell += w
				}
			}
		}
		down.reset()
		across.reset()
	}
}

type sparseSum struct {
	sums []float64
	used []int32
}

func (s *sparseSum) add(bin int32, v float64) {
	if bin < 0 || v == 0 {
		return
	}
	if s.sums[bin] == 0 {
		s.used = append(s.used, bin)
	}
	s.sums[bin] += v
}

func (s *sparseSum) reset() {
	for _, bin := range s.used {
		s.sums[bin] = 0
	}
	s.used = s.used[:0]
}

// hessianAt returns one entry of ∇²f, in the user's units.
func hessianAt(s *scene.Scene, j, k int) (h float64) {
	for i, total := range rowMagnitudes(s) {
		var a, b float64
		for col, v := range s.Scaled.Row(i) {
			if col == j {
				a = math.Abs(v)
			}
			if col == k {
				b = math.Abs(v)
			}
			if col >= max(j, k) {
				break
			}
		}
		if a > 0 && j == k {
			h += a * (1 - a/total)
		} else if a > 0 {
			h -= a * (b / total)
		}
	}
	return h
}
