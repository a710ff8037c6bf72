package sdd

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// factor approximates the inverse of one shifted Laplacian. It is immutable.
type factor interface {
	solve(x, b, scratch []float64)
	size() int // nonzeros
}

// Solver solves a sequence of similar systems. It keeps a factor from one to
// the next, and builds a new one only after the iterations lost to the old
// one (or to the diagonal) have cost as much as building it would.
// The zero value is ready for Use.
type Solver struct {
	Seed uint64

	// Work grows by the nonzeros touched outside of Laplacian.Apply.
	Work float64

	// Observe, if set, is told the relative residual after each iteration.
	Observe func(residual float64)

	factor   factor
	builds   uint64
	debt     float64
	diagonal []float64 // computed when first needed

	current
}

// current is what Solver holds for the Laplacian in use.
type current struct {
	laplacian Laplacian
	costs     costs
	weights   []float64 // computed when first needed

	r, z, p, q, jacobi, scratch []float64
}

// Use selects the Laplacian for the solves that follow.
func (s *Solver) Use(l Laplacian) {
	s.diagonal = nil
	s.Follow(l)
}

// Follow is Use for a Laplacian so like the last that the old diagonal will do.
func (s *Solver) Follow(l Laplacian) {
	shape := l.Shape()
	if n := shape.Size; len(s.r) != n {
		for _, v := range []*[]float64{&s.r, &s.z, &s.p, &s.q, &s.jacobi} {
			*v = make([]float64, n)
		}
	}
	s.laplacian = l
	s.costs = estimate(shape)
	s.weights = nil
}

// Fork returns a solver that will behave as s would after the next Use or Follow.
func (s *Solver) Fork() Solver {
	return Solver{Seed: s.Seed, Work: s.Work, factor: s.factor, builds: s.builds, debt: s.debt, diagonal: s.diagonal}
}

// FactorSize returns the nonzeros of the factor, or 0 while there is none.
func (s *Solver) FactorSize() int {
	if s.factor == nil {
		return 0
	}
	return s.factor.size()
}

// System is one right-hand side and how well it must be solved.
type System struct {
	Shift, B []float64

	// The solve ends once ‖residual‖ ≤ Tolerance·‖B‖, where ‖v‖² = Σ vⱼ²·Metricⱼ.
	Tolerance float64
	Metric    []float64

	// Digits, if known, is how many the caller means to gain by this and
	// similar solves. It lets a slow start with the diagonal end sooner.
	Digits float64
}

// Past this, rounding rather than conditioning is what holds CG back.
const maxFactoredIterations = 400

// Solve improves the guess x in place and returns the iterations it took. It
// returns early, with the best x so far, if ctx ends.
func (s *Solver) Solve(ctx context.Context, x []float64, sys System) (iterations int) {
	scale := norm(sys.B, sys.Metric)
	if scale == 0 {
		clear(x)
		return 0
	}
	residual := s.restart(x, sys) / scale
	expected := max(1, s.costs.perDigit*math.Log10(residual/sys.Tolerance)) * s.costs.factoredStep
	spent := 0.0
	builtAt := -1
	rz := 0.0

	for residual > sys.Tolerance && ctx.Err() == nil {
		if builtAt < 0 && (s.debt > s.costs.build ||
			s.factor == nil && s.costs.foreseeLoss(iterations, residual, sys.Digits)) {
			s.build(ctx, sys.Shift)
			builtAt = iterations
			rz = 0
		}
		if builtAt >= 0 && iterations-builtAt >= maxFactoredIterations {
			break
		}
		step := s.precondition(sys.Shift, iterations == 0)
		spent += step
		if spent > expected && builtAt < 0 {
			s.debt += step
		}

		previous := rz
		rz = floats.Dot(s.r, s.z)
		if previous == 0 {
			copy(s.p, s.z)
		} else {
			floats.AddScaledTo(s.p, s.z, rz/previous, s.p)
		}
		curvature := s.apply(s.q, s.p, sys.Shift)
		if !(curvature > 0 && rz > 0) || math.IsInf(rz/curvature, 0) {
			break // only rounding is left
		}
		residual = s.advance(x, rz/curvature, sys.Metric) / scale
		iterations++
		if s.Observe != nil {
			s.Observe(residual)
		}
	}
	return iterations
}

// restart sets r = B - (L + shift)·x and returns its norm.
func (s *Solver) restart(x []float64, sys System) float64 {
	copy(s.r, sys.B)
	if floats.Norm(x, 1) > 0 {
		s.apply(s.q, x, sys.Shift)
		floats.Sub(s.r, s.q)
	}
	return norm(s.r, sys.Metric)
}

// apply sets dst = (L + shift)·v and returns v·dst.
func (s *Solver) apply(dst, v, shift []float64) (product float64) {
	s.laplacian.Apply(dst, v)
	for j, vj := range v {
		dst[j] += shift[j] * vj
		product += dst[j] * vj
	}
	return product
}

// advance moves x along p and returns the norm of the new residual.
func (s *Solver) advance(x []float64, length float64, metric []float64) float64 {
	r, p, q := s.r[:len(x)], s.p[:len(x)], s.q[:len(x)]
	sum := 0.0
	for j := range x {
		x[j] += length * p[j]
		r[j] -= length * q[j]
		sum += r[j] * metric[j] * r[j]
	}
	return math.Sqrt(sum)
}

// precondition sets z from r and returns the cost of the iteration.
func (s *Solver) precondition(shift []float64, newShift bool) float64 {
	if s.factor != nil {
		if shape := s.laplacian.Shape(); len(s.scratch) != shape.Size+shape.Hubs {
			s.scratch = make([]float64, shape.Size+shape.Hubs)
		}
		s.factor.solve(s.z, s.r, s.scratch)
		s.Work += 2 * float64(s.factor.size())
		return s.costs.factoredStep
	}
	if s.diagonal == nil {
		s.diagonal = make([]float64, len(shift))
		s.laplacian.Diagonal(s.diagonal)
	}
	if newShift {
		for j, d := range s.diagonal {
			s.jacobi[j] = reciprocal(d + shift[j])
		}
	}
	floats.MulTo(s.z, s.r, s.jacobi)
	return s.costs.jacobiStep
}

func (s *Solver) build(ctx context.Context, shift []float64) {
	var built factor
	s.factor = nil // a large one is better not held twice
	if s.costs.dense {
		if s.weights == nil {
			s.weights = denseWeights(s.laplacian)
		}
		built = newDenseFactor(ctx, s.weights, shift)
	} else {
		built = newApproximateFactor(ctx, s.laplacian, shift, rand.NewPCG(s.Seed, s.builds))
	}
	if built != nil {
		s.factor = built
		s.debt = 0
		s.builds++
		s.Work += float64(s.laplacian.Shape().Edges + 2*built.size())
	}
}

func norm(v, metric []float64) float64 {
	sum := 0.0
	for j, vj := range v {
		sum += vj * metric[j] * vj
	}
	return math.Sqrt(sum)
}
