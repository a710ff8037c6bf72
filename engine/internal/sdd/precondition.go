package sdd

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// factor approximates the inverse of one shifted Laplacian.
type factor interface {
	solve(x, b []float64, scratch *[]float64)
	nonzeros() int
}

// kept is what a Solver carries from one Laplacian to the next.
type kept struct {
	factor         factor
	factorIsShared bool // with a fork, so it must not be written over
	wholeOnly      bool // clusters have failed on this graph
	builds         uint64

	debt     float64 // the cost of the iterations that a fresh factor would have spared
	sinceFit float64 // the cost of all those since the factor's numbers were computed

	diagonal      []float64 // computed when first needed
	diagonalIsOld bool
}

func (s *Solver) isCoarse() bool {
	f, ok := s.factor.(*approximateFactor)
	return ok && f.clusters != nil
}

// The clusters' factor and the diagonal overlap in what they mend. With this share of the former, CG is quickest.
const coarseWeight = 0.7

// precondition sets z from r, and returns r·z and the cost of the iteration.
func (s *Solver) precondition(shift []float64) (rz, cost float64) {
	if s.factor == nil {
		return s.smooth(shift, 0), s.costs.jacobiStep
	}
	s.factor.solve(s.z, s.r, &s.scratch)
	s.Work += 2 * float64(s.factor.nonzeros())
	if s.isCoarse() {
		return s.smooth(shift, coarseWeight), s.costs.factoredStep
	}
	rz = cores.Sum(len(s.r), func(from, to int) float64 { return floats.Dot(s.r[from:to], s.z[from:to]) })
	return rz, s.costs.factoredStep
}

func (s *Solver) currentDiagonal() []float64 {
	if len(s.diagonal) != len(s.r) {
		s.diagonal = make([]float64, len(s.r))
		s.diagonalIsOld = true
	}
	if s.diagonalIsOld {
		s.laplacian.Diagonal(s.diagonal)
		s.diagonalIsOld = false
	}
	return s.diagonal
}

// smooth sets z to r over the diagonal, plus a multiple of itself, and returns r·z.
func (s *Solver) smooth(shift []float64, keep float64) float64 {
	if len(s.inverse) == 0 {
		s.invertDiagonal(shift)
	}
	return cores.Sum(len(s.z), func(from, to int) float64 {
		if keep == 0 {
			clear(s.z[from:to]) // of what may be infinite
		}
		return vector.Blend(s.z[from:to], keep, s.inverse[from:to], s.r[from:to])
	})
}

func (s *Solver) invertDiagonal(shift []float64) {
	diagonal := s.currentDiagonal()
	sized(&s.inverse, len(shift))
	cores.Ranges(len(shift), func(from, to int) {
		inverse := floats.AddTo(s.inverse[from:to], diagonal[from:to], shift[from:to])
		for j, pivot := range inverse {
			inverse[j] = reciprocal(pivot)
		}
	})
}

// refit brings an approximate factor's numbers up to date, once it has done enough work to pay for that.
func (s *Solver) refit(shift []float64) {
	f, ok := s.factor.(*approximateFactor)
	if !ok || s.sinceFit < 4*s.costs.factoredStep {
		return
	}
	n := s.laplacian.Network()
	switch {
	case !n.K.SharesPattern(f.pattern):
		s.sinceFit = math.Inf(-1)
	case s.factorIsShared:
		s.fit(f.newFactor(), n, shift)
	default:
		s.fit(f, n, shift)
	}
}

func (s *Solver) fit(f *approximateFactor, n Network, shift []float64) {
	f.fit(n, shift, &s.scratch)
	s.factor = f
	s.factorIsShared = false
	s.sinceFit = 0
	s.Work += float64(len(n.K.Val) + f.nonzeros())
}

// build makes a new factor. It leaves none if ctx ends first, or if the graph has no clusters to
// factor: the whole graph then has its own price.
func (s *Solver) build(ctx context.Context, shift []float64) {
	old, _ := s.factor.(*bandFactor)
	s.factor = nil // a large one is better not held twice
	s.builds++
	seed := [2]uint64{s.Seed, s.builds}
	var p *plan
	switch s.costs.method {
	case exact:
		s.buildExact(ctx, old, shift)
	case clustered:
		diagonal := s.currentDiagonal() // first, as a product may spoil the network
		p = newCoarsePlan(ctx, s.laplacian.Network(), diagonal, seed)
		if p == nil {
			s.giveUpClusters()
		}
	case sampled:
		p = newPlan(ctx, s.laplacian.Network(), seed)
	}
	if p != nil {
		s.fit(p.newFactor(), s.laplacian.Network(), shift)
		s.Work += float64(s.laplacian.Shape().Edges + len(p.index))
	}
	if s.factor != nil {
		s.debt = 0
	}
}

// buildExact takes over the old factor's memory, if it may.
func (s *Solver) buildExact(ctx context.Context, f *bandFactor, shift []float64) {
	shape := s.laplacian.Shape()
	if f == nil || s.factorIsShared || f.size != shape.Size || f.width != shape.Width {
		f = &bandFactor{band: newBand(shape.Size, shape.Width)}
	}
	if s.weights != nil {
		copy(f.weights, s.weights)
	} else {
		f.form(s.laplacian.Network())
		if s.formed { // before, so the shift keeps changing
			s.weights = slices.Clone(f.weights)
		}
		s.formed = true
	}
	if f.eliminate(ctx, shift) {
		s.factor = f
		s.factorIsShared = false
	}
	s.Work += float64(shape.Edges + 2*s.FactorSize())
}

func (s *Solver) giveUpClusters() {
	s.wholeOnly = true
	s.costs = estimate(s.laplacian.Shape(), true)
}
