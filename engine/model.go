package engine

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparsify"
)

// model is problem (5.1): minimise ⟨∇,δ⟩ + q·δᵀHδ over ‖δ−α‖∞ ≤ R.
type model struct {
	grad, alpha []float64
	h           sdd.Laplacian
	q, radius   float64

	ridge  []float64 // added to H's diagonal in every solve
	metric []float64 // for residuals

	columns []int // the columns of a recursion's model; nil for all
}

// buildModel forms the box and H at the current point: lines 3 and 4 of
// Algorithms 4 and 6, and line 3 of Algorithm 5.
func (s *secondOrder) buildModel(line int) *model {
	p := s.at
	m := &model{
		grad:   p.grad,
		alpha:  boxCenter(p.x, s.diameter, s.params.radius),
		h:      s.obj.hessian(p),
		q:      s.params.q,
		radius: s.params.radius,
		ridge:  make([]float64, len(p.x)),
		metric: s.obj.inverseC,
	}
	floats.ScaleTo(m.ridge, ridge, p.sums)
	if kappa := s.options.Sparsify; kappa > 0 {
		thin := sparsify.Sparsify(s.ctx, m.h, kappa, s.options.Seed+uint64(s.iteration))
		s.sparsifier = Sparsifier{thin.Before, thin.After, thin.Low, thin.High}
		s.linear.Work += thin.Work
		if thin.After < thin.Before {
			m.h = sdd.Metered{Laplacian: thin.H, Work: &s.linear.Work}
		}
	}
	s.emit(Event{Kind: KindModel, Line: line, Center: m.alpha})
	return m
}

// boxCenter returns the α of Definition 5.2, which shifts the box to keep
// ‖x+δ‖∞ ≤ diameter.
func boxCenter(x []float64, diameter, radius float64) []float64 {
	alpha := make([]float64, len(x))
	for j, xj := range x {
		switch {
		case xj-radius < -diameter:
			alpha[j] = min(radius-diameter-xj, radius)
		case xj+radius > diameter:
			alpha[j] = max(diameter-xj-radius, -radius)
		}
	}
	return alpha
}

// curvature returns vᵀHv.
func (m *model) curvature(v []float64) float64 {
	hv := make([]float64, len(v))
	m.h.Apply(hv, v)
	return floats.Dot(v, hv)
}

// restrict returns the model on the given columns, whose H keeps only the
// edges among them (Definition 8.3).
func (m *model) restrict(columns []int) *model {
	sub := &model{q: m.q, radius: m.radius, columns: slices.Clone(columns)}
	graph := sdd.Graph{Vertices: len(columns)}
	unit, column := make([]float64, len(m.grad)), make([]float64, len(m.grad))
	for a, j := range columns {
		sub.grad = append(sub.grad, m.grad[j])
		sub.alpha = append(sub.alpha, m.alpha[j])
		sub.ridge = append(sub.ridge, m.ridge[j])
		sub.metric = append(sub.metric, m.metric[j])
		if a == 0 {
			continue
		}
		unit[j] = 1
		m.h.Apply(column, unit)
		unit[j] = 0
		for b, k := range columns[:a] {
			graph.List = append(graph.List, sdd.Edge{U: int32(a), V: int32(b), W: max(-column[k], 0)})
		}
	}
	sub.h = graph
	return sub
}
