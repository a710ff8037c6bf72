package sdd

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// Solver solves a sequence of similar systems. It keeps a factor from one to
// the next, and builds a new one only after the iterations lost to the old
// one (or to the diagonal) have cost as much as building it would.
// The zero value is ready for Use.
type Solver struct {
	Seed uint64

	// Work grows by the nonzeros touched outside of Laplacian.Apply.
	Work float64

	// Observe, if set, is told the relative residual after each iteration. A direct solve has none.
	Observe func(residual float64)

	kept
	current
}

// current is what Solver holds for the Laplacian in use.
type current struct {
	laplacian Laplacian
	costs     costs
	formed    bool      // into a band
	weights   []float64 // that band, kept once it is needed a second time

	r, z, p, q, scratch []float64
	inverse             []float64 // of the shifted diagonal; empty until a solve needs it
}

// Use selects the Laplacian for the solves that follow.
func (s *Solver) Use(l Laplacian) {
	s.diagonalIsOld = true
	s.Follow(l)
}

// Follow is Use for a Laplacian so like the last that the old diagonal will do.
func (s *Solver) Follow(l Laplacian) {
	s.laplacian = l
	s.costs = estimate(l.Shape(), s.wholeOnly)
	s.formed = false
	s.weights = nil
	s.sinceFit = math.Inf(1)
}

// Release lets go of the Laplacian in use and the vectors for it, which may be large.
func (s *Solver) Release() { s.current = current{} }

// Fork returns a solver that will behave as s would after the next Use or Follow.
func (s *Solver) Fork() Solver {
	s.factorIsShared = true
	fork := Solver{Seed: s.Seed, Work: s.Work, kept: s.kept}
	fork.diagonal = append([]float64(nil), s.diagonal...)
	return fork
}

// FactorSize returns the nonzeros of the factor, or 0 while there is none.
func (s *Solver) FactorSize() int {
	if s.factor == nil {
		return 0
	}
	return s.factor.nonzeros()
}

// System is one right-hand side and how well it must be solved.
type System struct {
	Shift []float64
	B     []float64 // read before the first product, which may therefore write over it

	// The solve ends once ‖residual‖ ≤ Tolerance·‖B‖, where ‖v‖² = Σ vⱼ²·Metricⱼ.
	Tolerance float64
	Metric    []float64

	// The system may be a linear model, whose own error grows with x·B. Once it has gained a
	// digit, a solve from x = 0 also ends at ‖residual‖ ≤ ModelError·x·B.
	ModelError float64

	// Digits, if known, is how many the caller means to gain by this and
	// similar solves. It lets a slow start with the diagonal end sooner.
	Digits float64
}

// Past this, rounding rather than conditioning is what holds CG back.
const maxFactoredIterations = 400

// Solve improves the guess x in place and returns the iterations it took. It
// returns early, with the best x so far, if ctx ends. A long, narrow band is solved directly, which counts as one.
func (s *Solver) Solve(ctx context.Context, x []float64, sys System) (iterations int) {
	scale := norm(sys.B, sys.Metric)
	if scale == 0 {
		clear(x)
		return 0
	}
	if s.costs.direct && s.buildIsDue(0, 1, sys.Digits) {
		return s.solveDirectly(ctx, x, sys)
	}
	residual := s.restart(x, sys) / scale
	s.refit(sys.Shift)
	if _, isExact := s.factor.(*bandFactor); isExact && residual < sys.Tolerance && residual > 1e-8 {
		sys.Tolerance = residual / 2 // a guess can be far off across a weak link, with little residual to show it
	}
	allowed := s.costs.allowance(residual / sys.Tolerance)
	builtAt := -1
	previous := math.Inf(1) // r·z, or this while there is no direction to be conjugate to
	s.inverse = s.inverse[:0]
	energy := 0.0 // x·B

	for residual > sys.Tolerance && ctx.Err() == nil {
		due := s.buildIsDue(iterations, residual, sys.Digits)
		if due && builtAt >= 0 && s.isCoarse() { // even fresh, it is too slow
			s.giveUpClusters()
			builtAt = -1
		}
		if due && builtAt < 0 {
			s.build(ctx, sys.Shift)
			previous = math.Inf(1)
			if s.factor != nil {
				allowed = 3 * s.costs.allowance(residual/sys.Tolerance)
				builtAt = iterations
			}
		}
		if builtAt >= 0 && iterations-builtAt >= maxFactoredIterations {
			break
		}
		s.makeRoom()
		rz, step := s.precondition(sys.Shift)
		s.sinceFit += step
		allowed -= step
		if allowed < 0 && (builtAt < 0 || s.isCoarse()) {
			s.debt += step
		}

		s.turn(rz / previous)
		previous = rz
		curvature := s.apply(s.q, s.p, sys.Shift)
		if !(curvature > 0 && rz > 0) || math.IsInf(rz/curvature, 0) {
			break // only rounding is left
		}
		residual = s.advance(x, rz/curvature, sys.Metric) / scale
		energy += rz * rz / curvature
		iterations++
		if s.Observe != nil {
			s.Observe(residual)
		}
		if residual < 0.1 && residual*scale < sys.ModelError*energy {
			break
		}
	}
	return iterations
}

// solveDirectly needs no iteration to mend its answer, and so no vectors of its own.
func (s *Solver) solveDirectly(ctx context.Context, x []float64, sys System) (iterations int) {
	s.build(ctx, sys.Shift)
	if s.factor == nil {
		return 0
	}
	s.factor.solve(x, sys.B, nil)
	s.Work += 2 * float64(s.factor.nonzeros())
	return 1
}

// restart sets r = B - (L + shift)·x and returns its norm.
func (s *Solver) restart(x []float64, sys System) float64 {
	s.r = append(s.r[:0], sys.B...)
	if floats.Norm(x, 1) > 0 {
		s.makeRoom()
		s.apply(s.q, x, sys.Shift)
		floats.Sub(s.r, s.q)
	}
	return norm(s.r, sys.Metric)
}

// makeRoom is put off until a product is due, as building a factor needs much memory of its own.
func (s *Solver) makeRoom() {
	if len(s.z) != len(s.r) {
		s.z, s.p = make([]float64, len(s.r)), make([]float64, len(s.r))
		s.q = s.z // which is spent by the time that q is due
	}
}

// turn makes z conjugate to the last direction, by adding a multiple of that.
func (s *Solver) turn(multiple float64) {
	cores.Ranges(len(s.r), func(from, to int) {
		if multiple == 0 {
			copy(s.p[from:to], s.z[from:to])
		} else {
			floats.AddScaledTo(s.p[from:to], s.z[from:to], multiple, s.p[from:to])
		}
	})
}

// apply sets dst = (L + shift)·v and returns v·dst.
func (s *Solver) apply(dst, v, shift []float64) float64 {
	s.laplacian.Apply(dst, v)
	return cores.Sum(len(v), func(from, to int) float64 {
		return vector.Blend(dst[from:to], 1, shift[from:to], v[from:to])
	})
}

// advance moves x along p and returns the norm of the new residual.
func (s *Solver) advance(x []float64, length float64, metric []float64) float64 {
	return math.Sqrt(cores.Sum(len(x), func(from, to int) float64 {
		return vector.Advance(x[from:to], s.r[from:to], length, s.p[from:to], s.q[from:to], metric[from:to])
	}))
}

func norm(v, metric []float64) float64 {
	return math.Sqrt(cores.Sum(len(v), func(from, to int) float64 {
		return vector.Squares(v[from:to], metric[from:to])
	}))
}
