package engine

import (
	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// signedHessian is hessian for the matrix of magnitudes |b|.
type signedHessian struct {
	o       *objective
	at      *point
	rowSums []float64
	mean    []float64 // scratch, by row
	product []float64 // scratch, by column
}

// laplacian returns ∇²f at p, for any kind of problem.
func (o *objective) laplacian(p *point) sdd.Laplacian {
	if p.signed == nil {
		return o.hessian(p)
	}
	parts := &p.signed.parts
	rowSums := floats.AddTo(make([]float64, len(o.r)), parts[0].rowSums, parts[1].rowSums)
	return &signedHessian{
		o:       o,
		at:      p,
		rowSums: sizesOf(rowSums, o.r),
		mean:    make([]float64, len(o.r)),
		product: make([]float64, len(o.c)),
	}
}

func (h *signedHessian) Shape() sdd.Shape {
	k := h.o.a.stored
	return sdd.Shape{Size: k.Cols, Hubs: k.Rows, Edges: len(k.Val), Width: k.Width}
}

func (h *signedHessian) Apply(dst, u []float64) {
	o := h.o
	clear(h.mean)
	for _, part := range &h.at.signed.parts {
		part.frame.k.MulVec(o.byRow, floats.MulTo(o.byCol, part.v, u))
		for i, dot := range o.byRow {
			h.mean[i] += part.rowSums[i] / h.rowSums[i] * (dot / part.dots[i])
		}
	}
	floats.MulTo(dst, h.at.sums, u)
	for _, part := range &h.at.signed.parts {
		part.frame.k.MulTransVec(&o.work, h.product, floats.MulTo(o.byRow, part.weights, h.mean))
		floats.Mul(h.product, part.v)
		floats.Sub(dst, h.product)
	}
	o.passes += 2
}

// magnitudes returns |b|, with the two parts of a cell added up.
func (h *signedHessian) magnitudes() *sparse.Matrix {
	var scaled [2]*sparse.Matrix
	for k, part := range &h.at.signed.parts {
		values := make([]float64, 0, len(part.frame.k.Val))
		for i, sum := range part.rowSums {
			js, ks := part.frame.k.Row(i)
			for at, j := range js {
				values = append(values, ks[at]*part.v[j]/part.dots[i]*sum)
			}
		}
		scaled[k] = part.frame.k.With(values)
	}
	return h.o.a.stored.With(combine(scaled[0], scaled[1], 1).Val)
}

func (h *signedHessian) Diagonal(dst []float64) {
	clear(dst)
	b := h.magnitudes()
	for i, sum := range h.rowSums {
		js, ws := b.Row(i)
		for k, j := range js {
			dst[j] += ws[k] * max(1-ws[k]/sum, 0)
		}
	}
	h.o.passes++
}

func (h *signedHessian) Network() sdd.Network {
	n := sdd.Plain(h.magnitudes())
	n.HubTotal, n.VertexTotal = h.rowSums, h.at.sums
	return n
}
