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
	sums, ratios := o.scratch(&o.metric), o.scratch(&o.unmet)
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
		e.Vars.InnerSteps = o.symmetricCG(delta, p, sums, tolerance, record)
		s.asymmetric = e.Vars.InnerSteps == maxSymmetricCG
		if s.asymmetric {
			return false
		}
		e.Residuals = *residuals
		s.emit(e)
	}
	e.Kind = KindIterate
	e.Vars.StepLength = 1
	e.Vars.Change = s.shownChange(delta)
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
		vector.Div(sums, o.r, ratios)
		return
	}
	cores.Ranges(len(sums), func(from, to int) {
		vector.Div(ratios[from:to], o.r[from:to], vector.Mul(sums[from:to], p.v[from:to], p.dots[from:to]))
	})
}

// symmetricCG solves (I + B)·δ = r/sums − 1, and overwrites sums. In u = v∘δ that is
// (diag(sums/v²) + K)·u = (r − sums)/v, whose products need no scaling.
func (o *objective) symmetricCG(
	delta []float64, p *point, sums []float64, tolerance float64, record func(float64),
) (steps int) {
	n := len(delta)
	u, diagonal, inverse := delta, sums, o.byCol
	miss, search, product := o.scratch(&o.unmet), o.scratch(&o.shift), o.byRow
	first := cores.Sum(n, func(from, to int) float64 {
		v, sums, miss, product := p.v[from:to], sums[from:to], miss[from:to], product[from:to]
		vector.Div(miss, floats.AddScaledTo(miss, o.r[from:to], -1, sums), v)
		// The sweep that made the rows exact has done the first product already.
		vector.Div(product, floats.AddScaledTo(product, p.sums[from:to], -1, sums), v)
		square := vector.Mul(u[from:to], v, v)
		vector.Div(inverse[from:to], square, sums)
		vector.Div(diagonal[from:to], sums, square)
		clear(u[from:to])
		return floats.Dot(vector.Mul(search[from:to], inverse[from:to], miss), miss)
	})
	for left, previous := first, first; left > tolerance*tolerance*first && steps < maxSymmetricCG; steps++ {
		if steps > 0 {
			cores.Ranges(n, func(from, to int) {
				vector.Blend(search[from:to], left/previous, inverse[from:to], miss[from:to])
			})
			o.symmetricProduct(product, p, diagonal, search)
		}
		length := left / cores.Sum(n, func(from, to int) float64 {
			return vector.Blend(product[from:to], 1, diagonal[from:to], search[from:to])
		})
		if !(length > 0 && length < 1e6) {
			return maxSymmetricCG
		}
		previous = left
		left = cores.Sum(n, func(from, to int) float64 {
			search, product := search[from:to], product[from:to]
			return vector.Advance(u[from:to], miss[from:to], length, search, product, inverse[from:to])
		})
		if record != nil {
			record(math.Sqrt(left / first))
		}
	}
	// That met the targets to first order. 2·sum/(sum + r) is about log(ratio)/(ratio − 1), which does better.
	cores.Ranges(n, func(from, to int) {
		perU := vector.Mul(diagonal[from:to], diagonal[from:to], p.v[from:to])
		both := vector.Mul(miss[from:to], perU, p.v[from:to])
		floats.Add(both, o.r[from:to])
		floats.Scale(2, vector.Mul(delta[from:to], u[from:to], vector.Div(perU, perU, both)))
	})
	if !(maxAbs(delta) <= 4) {
		return maxSymmetricCG
	}
	return steps
}

// symmetricProduct sets dst = K·u. A frame that is not A itself has its rows brought back into symmetry.
func (o *objective) symmetricProduct(dst []float64, p *point, diagonal, u []float64) {
	p.frame.k.MulVec(dst, u)
	o.passes++
	if p.frame.copied || o.lifted() {
		for i, v := range p.v {
			dst[i] = dst[i] / p.dots[i] * (diagonal[i] * v)
		}
	}
}
