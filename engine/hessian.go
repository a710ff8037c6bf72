package engine

import (
	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// hessian is ∇²f = D − BᵀRB at a point (Lemma A.3), as an operator: one dense
// row would make the explicit matrix n². It is the Laplacian of the scaled
// matrix's bipartite graph with the rows, its hubs, eliminated.
type hessian struct {
	o      *objective
	at     *point
	weight []float64 // rᵢ/dotsᵢ²
}

// ridge times a column's sum is the rounding error of a product with the
// Hessian, several hundred times over. Adding it keeps every system definite.
const ridge = 1e-13

func (o *objective) hessian(p *point) *hessian {
	h := &hessian{o: o, at: p, weight: make([]float64, len(o.r))}
	for i, dot := range p.dots {
		h.weight[i] = o.r[i] / dot / dot
	}
	return h
}

func (h *hessian) Shape() sdd.Shape {
	k := h.at.frame.k
	return sdd.Shape{Size: k.Cols, Hubs: k.Rows, Edges: len(k.Val), Dense: k.Vectorised()}
}

func (h *hessian) Apply(dst, u []float64) {
	o, p := h.o, h.at
	floats.MulTo(o.byCol, p.v, u)
	p.frame.k.Sweep(&o.work, dst, o.byRow, o.byCol, h.weight, sparse.Multiply)
	o.passes += 2
	sums, v, u := p.sums[:len(dst)], p.v[:len(dst)], u[:len(dst)]
	for j := range dst {
		dst[j] = sums[j]*u[j] - v[j]*dst[j]
	}
}

// Diagonal is Σᵢ rᵢBᵢⱼ(1−Bᵢⱼ). What cancels there when Bᵢⱼ ≈ 1 is below ridge.
func (h *hessian) Diagonal(dst []float64) {
	o, p := h.o, h.at
	p.frame.k.Accumulate(&o.work, dst, func(from, to, lo int, sums []float64) {
		for i := from; i < to; i++ {
			js, ks := p.frame.k.Row(i)
			inverse := 1 / p.dots[i]
			r := o.r[i]
			for k, j := range js {
				b := ks[k] * p.v[j] * inverse
				sums[int(j)-lo] += r * b * (1 - b)
			}
		}
	})
	o.passes++
	for j, d := range dst {
		dst[j] = max(d, 0)
	}
}

func (h *hessian) Edges() []sdd.Edge {
	p := h.at
	k := p.frame.k
	edges := make([]sdd.Edge, 0, len(k.Val))
	for i := range k.Rows {
		js, ks := k.Row(i)
		for at, j := range js {
			// An edge far below the ridge at both ends changes no solution.
			w := ks[at] * p.v[j] / p.dots[i] * h.o.r[i]
			if w > 1e-3*ridge*min(h.o.r[i], p.sums[j]) && w > 1e-290 {
				edges = append(edges, sdd.Edge{U: int32(k.Cols + i), V: j, W: w})
			}
		}
	}
	return edges
}

// factorBytes returns what a fork of a linear solver holds on to.
func factorBytes(s *sdd.Solver) int { return 16 * s.FactorSize() }
