package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// symmetry is whether Newton is using the shortcut for a symmetric problem.
type symmetry uint8

const (
	symmetryUntested symmetry = iota
	symmetryUsed
	symmetryUnused
)

// Past this many CG iterations the matrix is nearly bipartite, and the general
// step, with its preconditioners, is the better one.
const maxSymmetricCG = 40

func (in *instance) symmetric() bool { return slices.Equal(in.r, in.c) && in.a.stored.Symmetric() }

// stepSymmetric looks for X = Y. Then log(row sum/target) has the Jacobian
// I + B, which unlike I − BᵀB is well conditioned however long and thin the
// matrix's graph. It reports false, having moved nothing, if that does not pay.
func (r *Run) stepSymmetric(delta []float64) bool {
	o, p, state := r.obj, r.at, &r.newton
	miss := make([]float64, len(delta))
	for i, dot := range p.dots {
		miss[i] = math.Log(o.r[i]/dot) - p.frame.rowShift[i] - p.x[i]
	}
	size := maxAbs(miss)
	if state.symmetricMiss > 0 && !(size < 0.9*state.symmetricMiss) {
		return false
	}
	state.symmetricMiss, r.phase = size, PhaseNewton

	e := Event{Kind: KindSolve, Line: 4, Delta: delta, Vars: Vars{Symmetric: true}}
	if size > 1 { // too far for a linear model: split the miss between row and column
		floats.ScaleTo(delta, 0.5, miss)
	} else {
		record, residuals := r.recordResiduals()
		tolerance := clamp(0.2*r.tolerance()/p.err, 0.1*size, 0.1)
		if e.Vars.InnerSteps = o.symmetricCG(delta, p, miss, tolerance, record); e.Vars.InnerSteps == maxSymmetricCG {
			return false
		}
		e.Residuals = *residuals
		r.emit(e)
	}
	if e.Kind, e.Vars.StepLength = KindIterate, 1; r.watched() {
		r.free(func() { e.Vars.Change, _ = o.change(p, 1, delta) })
	}
	r.moveTo(o.step(p, 1, delta))
	r.finish(e, true)
	return true
}

// symmetricCG solves (I + B)·δ = miss, and overwrites miss. B is self-adjoint
// in the inner product weighted by the row sums of the symmetric scaling.
func (o *objective) symmetricCG(delta []float64, p *point, miss []float64, tolerance float64, record func(float64)) (steps int) {
	weight, search, product := make([]float64, len(miss)), slices.Clone(miss), o.byRow
	for i, m := range miss {
		weight[i] = o.r[i] * math.Exp(-m)
	}
	inner := func(a, b []float64) (sum float64) {
		for i, w := range weight {
			sum += w * a[i] * b[i]
		}
		return sum
	}
	clear(delta)
	first := inner(miss, miss)
	for left := first; left > tolerance*tolerance*first && steps < maxSymmetricCG; steps++ {
		p.frame.k.MulVec(product, floats.MulTo(o.byCol, p.v, search))
		o.passes++
		for i, dot := range p.dots {
			product[i] = search[i] + product[i]/dot
		}
		length := left / inner(search, product)
		if !(length > 0 && length < 1e6) {
			return maxSymmetricCG
		}
		floats.AddScaled(delta, length, search)
		floats.AddScaled(miss, -length, product)
		previous := left
		if left = inner(miss, miss); record != nil {
			record(math.Sqrt(left / first))
		}
		floats.AddScaledTo(search, miss, left/previous, search)
	}
	if maxAbs(delta) > 4 {
		return maxSymmetricCG
	}
	return steps
}
