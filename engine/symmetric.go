package engine

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
)

// maxSymmetricSteps bounds the work of winning back what one factor for both sides has lost.
const maxSymmetricSteps = 200

func (in *instance) symmetry() sparse.Symmetry {
	if !sameValues(in.r, in.c) || !slices.Equal(in.rowLift, in.colLift) {
		return sparse.Symmetry{}
	}
	return in.a.stored.Symmetry()
}

func (p *Problem) symmetric() bool { return p.symmetry().Holds }

// symmetricAt returns x on both sides, if that is within ε. The point's own product measures it.
func (r *Run) symmetricAt(at *point) (s scaling, ok bool) {
	p := r.problem
	if !p.symmetric() || at.frame.copied || r.blocks != nil || p.core.lifted() {
		return scaling{}, false
	}
	x := vector.Mul(make([]float64, len(at.x)), at.v, at.dots)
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
