package engine

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// Past this many CG iterations the matrix is nearly bipartite, and the general
// step, with its preconditioners, is the better one.
const maxSymmetricCG = 40

// maxSymmetricSteps bounds the work of winning back what one factor for both sides has lost.
const maxSymmetricSteps = 200

func (in *instance) symmetric() bool {
	return slices.Equal(in.r, in.c) && slices.Equal(in.rowLift, in.colLift) && in.a.stored.Symmetric()
}

// symmetricAt returns x on both sides, if that is within ε. The point's own product measures it.
func (r *Run) symmetricAt(at *point) (s scaling, ok bool) {
	p := r.problem
	if !p.symmetric() || at.frame.copied || r.blocks != nil || p.core.lifted() {
		return scaling{}, false
	}
	x := floats.MulTo(make([]float64, len(at.x)), at.v, at.dots)
	norm, worst := missOfSide(x, p.core.r)
	copy(x, at.x)
	floats.AddConst(p.logUnit()/2, x)
	return scaling{x, x, func() (float64, float64) { return norm, worst }}, norm <= r.options.Epsilon
}

// symmetrise gives both sides the mean of their log factors, if the error is
// then within ε or no worse than before. Each entry becomes the geometric mean
// of itself and its mirror image, which near a solution halves the error. A run
// that converged may take some steps to get there, each of which splits every
// line's miss between its row and its column.
func (p *Problem) symmetrise(s scaling, eps float64) scaling {
	x := floats.AddTo(make([]float64, len(s.cols)), s.rows, s.cols)
	floats.Scale(0.5, x)
	both := p.symmetricScaling(x)
	if err, _ := both.miss(); err <= eps {
		return both
	}
	before, _ := s.miss()
	o := newObjective(p.core)
	for step := 0; ; step++ {
		switch err, _ := both.miss(); {
		case err <= max(eps, before):
			return both
		case before > eps || step == maxSymmetricSteps:
			return s
		}
		floats.Add(x, o.logRowFactors(o.at(x)))
		floats.AddConst(p.logUnit(), x)
		floats.Scale(0.5, x)
		both = p.symmetricScaling(x)
	}
}

// symmetricScaling has x on both sides. One product measures it, where plain arithmetic is safe.
func (p *Problem) symmetricScaling(x []float64) scaling {
	in := p.core
	miss := func() (norm, worst float64) {
		v, sums := make([]float64, len(x)), make([]float64, len(x))
		half := p.logUnit() / 2
		copy(v, x)
		floats.AddConst(-half, v)
		vector.Exp(v)
		if in.a.logs || in.lifted() || !inRange(v) {
			return p.miss(x, x)
		}
		in.a.stored.MulVec(sums, v)
		if !inRange(sums) {
			return p.miss(x, x)
		}
		floats.Mul(sums, v)
		return missOfSide(sums, in.r)
	}
	return scaling{rows: x, cols: x, miss: sync.OnceValues(miss)}
}

// stepSymmetric looks for X = Y. Then log(row sum/target) has the Jacobian
// I + B, which unlike I − BᵀB is well conditioned however long and thin the
// matrix's graph. It reports false, having moved nothing, if that does not pay.
func (s *newton) stepSymmetric(delta []float64) bool {
	o := s.obj
	p := s.at
	miss := o.scratch(&o.b)
	o.setLogRowFactors(miss, p)
	floats.Sub(miss, p.x)
	size := maxAbs(miss)
	s.asymmetric = s.symmetricMiss > 0 && !(size < 0.9*s.symmetricMiss)
	if s.asymmetric {
		return false
	}
	s.symmetricMiss = size
	s.phase = PhaseNewton

	e := Event{Kind: KindSolve, Line: 4, Delta: delta, Vars: Vars{Symmetric: true}}
	if size > 1 { // too far for a linear model: split the miss between row and column
		floats.ScaleTo(delta, 0.5, miss)
	} else {
		record, residuals := s.recordResiduals()
		tolerance := clamp(0.2*s.tolerance()/p.err, 0.1*size, 0.1)
		e.Vars.InnerSteps = o.symmetricCG(delta, p, miss, tolerance, record)
		s.asymmetric = e.Vars.InnerSteps == maxSymmetricCG
		if s.asymmetric {
			return false
		}
		e.Residuals = *residuals
		s.emit(e)
	}
	e.Kind = KindIterate
	e.Vars.StepLength = 1
	if s.watched() {
		s.free(func() { e.Vars.Change, _ = o.change(p, 1, delta) })
	}
	s.moveTo(o.step(p, 1, delta))
	s.finish(e, true)
	return true
}

// symmetricCG solves (I + B)·δ = miss, and overwrites miss. B is self-adjoint
// in the inner product weighted by the row sums of the symmetric scaling.
func (o *objective) symmetricCG(
	delta []float64, p *point, miss []float64, tolerance float64, record func(float64),
) (steps int) {
	weight, search, product := o.scratch(&o.metric), o.scratch(&o.shift), o.byRow
	first := cores.Sum(len(miss), func(from, to int) (squares float64) {
		vector.Exp(floats.ScaleTo(weight[from:to], -1, miss[from:to]))
		for i := from; i < to; i++ {
			weight[i] *= o.r[i]
			squares += weight[i] * miss[i] * miss[i]
		}
		return squares
	})
	clear(delta)
	clear(search)
	for left, previous := first, first; left > tolerance*tolerance*first && steps < maxSymmetricCG; steps++ {
		cores.Ranges(len(miss), func(from, to int) {
			floats.AddScaledTo(search[from:to], miss[from:to], left/previous, search[from:to])
			floats.MulTo(o.byCol[from:to], p.v[from:to], search[from:to])
		})
		p.frame.k.MulVec(product, o.byCol)
		o.passes++
		length := left / cores.Sum(len(miss), func(from, to int) (curvature float64) {
			product, dots, weight := product[from:to], p.dots[from:to], weight[from:to]
			for i, s := range search[from:to] {
				product[i] = s + product[i]/dots[i]
				curvature += weight[i] * s * product[i]
			}
			return curvature
		})
		if !(length > 0 && length < 1e6) {
			return maxSymmetricCG
		}
		previous = left
		left = cores.Sum(len(miss), func(from, to int) (squares float64) {
			delta, miss, product, weight := delta[from:to], miss[from:to], product[from:to], weight[from:to]
			for i, s := range search[from:to] {
				delta[i] += length * s
				miss[i] -= length * product[i]
				squares += weight[i] * miss[i] * miss[i]
			}
			return squares
		})
		if record != nil {
			record(math.Sqrt(left / first))
		}
	}
	if maxAbs(delta) > 4 {
		return maxSymmetricCG
	}
	return steps
}
