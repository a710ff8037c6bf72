package engine

import (
	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
)

// hessian is ∇²f = D − BᵀRB at a point (Lemma A.3), as an operator: one dense
// row would make the explicit matrix n². It is the Laplacian of the scaled
// matrix's bipartite graph with the rows, its hubs, eliminated.
type hessian struct {
	o       *objective
	at      *point
	rowSums []float64
}

// ridge times a column's sum is the rounding error of a product with the
// Hessian, several hundred times over. Adding it keeps every system definite.
const ridge = 1e-13

func (o *objective) hessian(p *point) *hessian { return &hessian{o: o, at: p, rowSums: o.r} }

// weights returns rᵢ/dotsᵢ². The objective keeps those of the Hessian that asked last.
func (h *hessian) weights() []float64 {
	o := h.o
	if o.weight == nil {
		o.weight = make([]float64, len(h.rowSums))
	}
	if o.weighed != h {
		o.weighed = h
		cores.Ranges(len(o.weight), func(from, to int) {
			weight := vector.Div(o.weight[from:to], h.rowSums[from:to], h.at.dots[from:to])
			vector.Div(weight, weight, h.at.dots[from:to])
		})
	}
	return o.weight
}

func (o *objective) forgetWeights() { o.weighed = nil }

func (h *hessian) Shape() sdd.Shape { return shapeOf(h.at.frame.k) }

func shapeOf(k *sparse.Matrix) sdd.Shape {
	return sdd.Shape{Size: k.Cols, Hubs: k.Rows, Edges: len(k.Val), Width: k.Width, Dense: k.Vectorised()}
}

func (h *hessian) Apply(dst, u []float64) {
	o, p := h.o, h.at
	cores.Ranges(len(u), func(from, to int) { vector.Mul(o.byCol[from:to], p.v[from:to], u[from:to]) })
	p.frame.k.Sweep(&o.work, dst, o.byRow, o.byCol, h.weights(), sparse.Multiply)
	o.passes += 2
	cores.Ranges(len(u), func(from, to int) {
		dst := dst[from:to]
		vector.Blend(vector.Mul(dst, dst, p.v[from:to]), -1, p.sums[from:to], u[from:to])
	})
}

// Diagonal is Σᵢ rᵢBᵢⱼ(1−Bᵢⱼ). What cancels there when Bᵢⱼ ≈ 1 is below ridge.
func (h *hessian) Diagonal(dst []float64) {
	o, p := h.o, h.at
	p.frame.k.Squares(&o.work, dst, p.dots, p.v, h.rowSums)
	o.passes++
	cores.Ranges(len(dst), func(from, to int) {
		for j := from; j < to; j++ {
			dst[j] = max(p.sums[j]-dst[j], 0)
		}
	})
}

// Network is valid until the objective is next used.
func (h *hessian) Network() sdd.Network {
	p := h.at
	hub := vector.Div(h.o.byRow, h.rowSums, p.dots)
	return sdd.Network{K: p.frame.k, Hub: hub, Vertex: p.v, HubTotal: h.rowSums, VertexTotal: p.sums}
}

// factorBytes returns what a fork of a linear solver holds on to.
func factorBytes(s *sdd.Solver) int { return 16 * s.FactorSize() }
