package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// Past this many CG iterations the matrix is nearly bipartite, and the general
// step, with its preconditioners, is the better one.
const maxSymmetricCG = 40

// stepSymmetric looks for X = Y. Then log(row sum/target) has the Jacobian
// I + B, which unlike I − BᵀB is well conditioned however long and thin the
// matrix's graph. It reports false, having moved nothing, if that does not pay.
func (s *newton) stepSymmetric(delta []float64) bool {
	o := s.obj
	p := s.at
	sums, ratios := o.scratch(&o.metric), o.scratch(&o.b)
	o.symmetricSums(sums, ratios, p)
	least, most := vector.Bounds(ratios)
	size := max(-math.Log(least), math.Log(most))
	if !(size < 200) { // the ratios may be out of range
		size = maxAbs(o.symmetricLogRatios(delta, p))
	}
	s.asymmetric = s.symmetricMiss > 0 && !(size < 0.9*s.symmetricMiss)
	if s.asymmetric {
		return false
	}
	s.symmetricMiss = size
	s.phase = PhaseNewton

	e := Event{Kind: KindSolve, Line: 4, Delta: delta, Vars: Vars{Symmetric: true}}
	if size > 1 { // too far for a linear model: split the miss between row and column
		floats.Scale(0.5, o.symmetricLogRatios(delta, p))
	} else {
		record, residuals := s.recordResiduals()
		tolerance := clamp(0.2*s.tolerance()/p.err, 0.1*size, 0.1)
		e.Vars.InnerSteps = o.symmetricCG(delta, p, sums, ratios, tolerance, record)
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
	s.moveBy(1, delta)
	s.finish(e, true)
	return true
}

// symmetricLogRatios sets dst to log(target/sum), with x on both sides.
func (o *objective) symmetricLogRatios(dst []float64, p *point) []float64 {
	o.setLogRowFactors(dst, p)
	floats.Sub(dst, p.x)
	return dst
}

// symmetricSums sets the sums with x on both sides, and the targets over them.
func (o *objective) symmetricSums(sums, ratios []float64, p *point) {
	if p.frame.copied || o.lifted() {
		vector.Exp(o.symmetricLogRatios(ratios, p))
		floats.DivTo(sums, o.r, ratios)
		return
	}
	cores.Ranges(len(sums), func(from, to int) {
		floats.DivTo(ratios[from:to], o.r[from:to], vector.Mul(sums[from:to], p.v[from:to], p.dots[from:to]))
	})
}

// symmetricCG solves (I + B)·δ = ratios − 1, and overwrites ratios. B is self-adjoint in
// the inner product weighted by the sums.
func (o *objective) symmetricCG(
	delta []float64, p *point, sums, ratios []float64, tolerance float64, record func(float64),
) (steps int) {
	miss, search, product := ratios, o.scratch(&o.shift), o.byRow
	floats.AddConst(-1, miss)
	copy(search, miss)
	clear(delta)
	first := cores.Sum(len(miss), func(from, to int) float64 {
		return floats.Dot(vector.Mul(product[from:to], sums[from:to], miss[from:to]), miss[from:to])
	})
	for left, previous := first, first; left > tolerance*tolerance*first && steps < maxSymmetricCG; steps++ {
		if steps == 0 { // the sweep that made the rows exact has multiplied by the ratios already
			floats.DivTo(product, p.sums, sums)
			floats.AddConst(-1, product)
			vector.Mul(product, product, p.dots)
		} else {
			cores.Ranges(len(miss), func(from, to int) {
				floats.AddScaledTo(search[from:to], miss[from:to], left/previous, search[from:to])
				vector.Mul(o.byCol[from:to], p.v[from:to], search[from:to])
			})
			p.frame.k.MulVec(product, o.byCol)
			o.passes++
		}
		length := left / cores.Sum(len(miss), func(from, to int) (curvature float64) {
			product, dots, sums := product[from:to], p.dots[from:to], sums[from:to]
			for i, s := range search[from:to] {
				product[i] = s + product[i]/dots[i]
				curvature += sums[i] * s * product[i]
			}
			return curvature
		})
		if !(length > 0 && length < 1e6) {
			return maxSymmetricCG
		}
		previous = left
		left = cores.Sum(len(miss), func(from, to int) (squares float64) {
			delta, miss, product, sums := delta[from:to], miss[from:to], product[from:to], sums[from:to]
			for i, s := range search[from:to] {
				delta[i] += length * s
				miss[i] -= length * product[i]
				squares += sums[i] * miss[i] * miss[i]
			}
			return squares
		})
		if record != nil {
			record(math.Sqrt(left / first))
		}
	}
	// That met the ratios to first order. This takes δ to about log(ratio)/(ratio − 1) of itself.
	cores.Ranges(len(delta), func(from, to int) {
		delta, r := delta[from:to], o.r[from:to]
		for i, sum := range sums[from:to] {
			delta[i] *= 2 * sum / (sum + r[i])
		}
	})
	if !(maxAbs(delta) <= 4) {
		return maxSymmetricCG
	}
	return steps
}
