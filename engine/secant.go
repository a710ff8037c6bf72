package engine

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/vector"
)

// Newton's model takes an entry to grow by 1 + Δ where it truly grows by exp(Δ). On a weak link
// that must carry much more, the model is right about the amount, and so asks for far too large a
// Δ. The line search then shortens the step everywhere. Weighing each entry by Δ/log(1 + Δ),
// the slope of its secant, gives a step that moves the same amounts.

// mostShrinking keeps 1 + Δ positive.
const mostShrinking = -0.7

// secantPays holds for a long step on a long chain. Where there are many cycles,
// other links take over from a weak one, and the second solve costs more than it gains.
func (h *hessian) secantPays(delta []float64) bool {
	shape := h.Shape()
	return shape.FewCycles() && shape.Size > 2500 && maxAbs(delta) > 1
}

// secant returns the Laplacian with those weights, for the step δ that h gave.
func (h *hessian) secant(delta []float64) *hessian {
	o, p, k := h.o, h.at, h.at.frame.k
	w := k.With(make([]float64, len(k.Val)))
	rowSums := make([]float64, k.Rows)
	k.MulVec(rowSums, floats.MulTo(o.byCol, p.v, delta))
	k.RowRanges(func(from, to int) {
		first := k.Start[from]
		for i := from; i < to; i++ {
			js, growth := w.Row(i)
			mean := rowSums[i] / p.dots[i] // which the row's own factor takes back
			for at, j := range js {
				growth[at] = max(delta[j]-mean, mostShrinking)
			}
		}
		logs := slices.Clone(w.Val[first:k.Start[to]])
		vector.Log1p(logs)
		for i := from; i < to; i++ {
			js, ks := k.Row(i)
			_, row := w.Row(i)
			rowSums[i] = 0
			for at, log := range logs[k.Start[i]-first:][:len(js)] {
				slope := 1.0
				if log != 0 {
					slope = row[at] / log
				}
				row[at] = ks[at] * p.v[js[at]] / p.dots[i] * o.r[i] * slope
				rowSums[i] += row[at]
			}
		}
	})
	at := &point{frame: &frame{k: w}, v: ones(k.Cols), dots: rowSums, sums: make([]float64, k.Cols)}
	w.MulTransVec(&o.work, at.sums, ones(k.Rows))
	o.passes += 3
	return o.hessianWith(at, rowSums)
}
