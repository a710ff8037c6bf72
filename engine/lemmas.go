package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const heldBack = "the bound 15N on x may shorten the gradient step"

func nearBound(p *point, bound float64) bool { return maxAbs(p.x)+0.5 > bound }

// checkGradientStep is Corollary 4.5: 3/32·‖∇ˢ‖² + ¼‖∇ˡ‖₁ ≤ f(x) − f(x′).
func (r *Run) checkGradientStep(p *point, delta []float64, change, bound float64) []Check {
	if !r.checking() {
		return nil
	}
	if nearBound(p, bound) {
		return []Check{exempt(GradientGain, heldBack)}
	}
	promised, size := 0.0, 0.0
	for j, g := range p.grad {
		small := min(g, r.obj.c[j])
		promised += 3.0/32*small*r.obj.inverseC[j]*small + (g-small)/4
		size += r.obj.c[j] * math.Abs(delta[j])
	}
	return []Check{compare(GradientGain, promised, -change, size)}
}

// couplingCheck is called before the mirror step and returns the check to make
// after it. It is Lemma 4.10 for u the point of the box nearest y′:
//
//	(f(y′)−f(u))/τ + ‖z′−u‖²/2α ≤ (1−τ)(f(y)−f(u))/τ + ‖z−u‖²/2α.
//
// Past the printed limits on τ and α, Corollary 4.5 takes the place of (D.4) and
// (D.8). It pays for ∇ˢ while τα ≤ 3/16, and for ∇ˡ as far as z−u ≤ 1/4τ. What
// it leaves unpaid is added on the right.
func (s *scaling0) couplingCheck(y, x, next *point, rate float64) func() []Check {
	if !s.checking() {
		return func() []Check { return nil }
	}
	tau := s.coupling.tau
	printed := tau*rate <= 3.0/64*(1+1e-12) && tau <= 1/(32*s.diameter)
	if !printed && nearBound(x, 15*s.diameter) {
		return func() []Check { return []Check{exempt(CouplingStep, heldBack)} }
	}
	u, toU := make([]float64, len(y.x)), make([]float64, len(y.x))
	var unpaid, size float64
	for j, z := range s.coupling.z {
		u[j] = clamp(next.x[j], -s.diameter, s.diameter)
		unpaid += max(x.grad[j]-s.obj.c[j], 0) * (z - u[j] - 1/(4*tau))
		moved := math.Abs(z-u[j]) + (math.Abs(y.x[j]-u[j])+math.Abs(next.x[j]-u[j]))/tau
		size += (s.obj.c[j] + x.sums[j]) * moved * (1 + math.Abs(x.x[j]))
	}
	side := func(p *point, weight float64) (value float64) {
		var change float64
		s.free(func() { change, _ = s.obj.change(p, 1, floats.SubTo(toU, u, p.x)) })
		for j, z := range s.coupling.z {
			value += s.obj.c[j] * (z - u[j]) * (z - u[j]) / (2 * rate)
		}
		return value - weight*change
	}
	right := side(y, (1-tau)/tau)
	if !printed {
		right += max(unpaid, 0)
	}
	return func() []Check { return []Check{compare(CouplingStep, side(next, 1/tau), right, size)} }
}

// checkTaylor is Lemma 5.1 for the step s = t·δ about to be taken, of any length.
// Along s the curvature changes by at most e^D, where D = max s − min s, so
//
//	bend(−D)·sᵀ∇²f s ≤ f(x+s) − f(x) − ⟨∇f,s⟩ ≤ bend(D)·sᵀ∇²f s.
//
// For ‖s‖∞ ≤ 1/8 the factors are within 0.46 and 0.55, and imply the printed 1/6 and 1.
func (r *Run) checkTaylor(t float64, delta []float64, change float64) []Check {
	if !r.checking() || r.problem.Signed() {
		return nil
	}
	var curvature, size, squares float64
	r.free(func() { curvature = t * t * (&model{h: r.obj.hessian(r.at)}).curvature(delta) })
	for j, d := range delta {
		size += (r.obj.c[j] + r.at.sums[j]) * math.Abs(t*d)
		squares += r.at.sums[j] * t * d * t * d
	}
	rest := change - t*floats.Dot(r.at.grad, delta)
	spread := t * (slices.Max(delta) - slices.Min(delta))
	low, high := bend(-spread), bend(spread)
	checks := []Check{
		compare(TaylorLower, low*curvature, rest, size+low*squares),
		compare(TaylorUpper, rest, high*curvature, size+high*squares),
	}
	if spread > widestSpread {
		checks[1] = exempt(TaylorUpper, fmt.Sprintf("the step spans %.3g, so the bound is all rounding", spread))
	}
	return checks
}

// widestSpread is the D at which bend(D) times the curvature's rounding reaches the curvature's own scale.
const widestSpread = 40

// bend returns ∫₀¹ (1−t)·e^(dt) dt = (eᵈ − 1 − d)/d².
func bend(d float64) float64 {
	if math.Abs(d) < 1e-3 {
		return 1.0/2 + d*(1.0/6+d*(1.0/24+d/120))
	}
	return (math.Expm1(d) - d) / (d * d)
}
