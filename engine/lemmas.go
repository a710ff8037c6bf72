package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// checkGradientStep is Corollary 4.5: 3/32·‖∇ˢ‖² + ¼‖∇ˡ‖₁ ≤ f(x) − f(x′).
func (r *Run) checkGradientStep(p *point, delta []float64, change, bound float64) []Check {
	if !r.checking() {
		return nil
	}
	if maxAbs(p.x)+0.5 > bound {
		return []Check{exempt(GradientGain, "the bound 15N may cut this step short")}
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
func (s *scaling0) couplingCheck(y, next *point, rate float64) func() []Check {
	if !s.checking() {
		return func() []Check { return nil }
	}
	tau := s.coupling.tau
	if tau*rate > 3.0/64*(1+1e-12) || tau > 1/(32*s.diameter) {
		return func() []Check {
			return []Check{exempt(CouplingStep, "it needs τ ≤ 1/(32N) and τα ≤ 3/64; practical uses more")}
		}
	}
	u, toU := make([]float64, len(y.x)), make([]float64, len(y.x))
	for j, v := range next.x {
		u[j] = clamp(v, -s.diameter, s.diameter)
	}
	side := func(p *point, weight float64) (value, size float64) {
		var change, noise float64
		s.free(func() { change, noise = s.obj.change(p, 1, floats.SubTo(toU, u, p.x)) })
		for j, z := range s.coupling.z {
			value += s.obj.c[j] * (z - u[j]) * (z - u[j]) / (2 * rate)
		}
		return value - weight*change, 1e15 * weight * noise
	}
	right, size := side(y, (1-tau)/tau)
	return func() []Check {
		left, _ := side(next, 1/tau)
		return []Check{compare(CouplingStep, left, right, size)}
	}
}

// checkTaylor is Lemma 5.1 for the step s = t·δ about to be taken:
// sᵀ∇²f s/6 ≤ f(x+s) − f(x) − ⟨∇f,s⟩ ≤ sᵀ∇²f s.
func (r *Run) checkTaylor(t float64, delta []float64, change float64) []Check {
	if !r.checking() {
		return nil
	}
	if reach := t * maxAbs(delta); reach > 1.0/8 {
		why := fmt.Sprintf("it needs ‖δ‖∞ ≤ 1/8, and this step is %.3g", reach)
		return []Check{exempt(TaylorLower, why), exempt(TaylorUpper, why)}
	}
	var curvature, size float64
	r.free(func() { curvature = t * t * (&model{h: r.obj.hessian(r.at)}).curvature(delta) })
	for j, d := range delta {
		size += (r.obj.c[j] + r.at.sums[j]) * math.Abs(t*d)
	}
	rest := change - t*floats.Dot(r.at.grad, delta)
	return []Check{compare(TaylorLower, curvature/6, rest, size), compare(TaylorUpper, rest, curvature, size)}
}

// checkWeights is ½ ≤ min w, and fails also if Σw ≠ n.
func (u *mwu) checkWeights() Check {
	c := compare(WeightsValid, weightFloor, slices.Min(u.w), 0)
	n := float64(len(u.w))
	if math.Abs(floats.Sum(u.w)-n) > 1e-10*n {
		c.Outcome = Fails
	}
	return c
}

func (u *mwu) checkRound() []Check {
	if !u.run.checking() {
		return nil
	}
	squares := 0.0
	for j, d := range u.delta {
		squares += u.w[j] * (d - u.ball.alpha[j]) * (d - u.ball.alpha[j])
	}
	bound := float64(len(u.w)) * u.ball.radius * u.ball.radius
	return []Check{compare(InsideBall, squares, bound, 0)}
}

// regret holds the running totals of Lemma A.1.
type regret struct {
	suffered, squares, worst float64 // Σ⟨ℓ,w⟩, Σ‖ℓ‖²_w and max |ℓ|
	losses                   []float64
}

func (g *regret) add(loss, w []float64) {
	if g.losses == nil {
		g.losses = make([]float64, len(loss))
	}
	floats.Add(g.losses, loss)
	for j, l := range loss {
		g.suffered += l * w[j]
		g.squares += w[j] * l * l
		g.worst = max(g.worst, -l)
	}
}

// checkReweight is Lemma A.1 against the best u in Δ in hindsight:
// Σ⟨ℓ, w−u⟩ ≤ n·ln(2n²)/η + 2η·Σ‖ℓ‖²_w.
func (u *mwu) checkReweight() []Check {
	if !u.run.checking() {
		return nil
	}
	g := u.regret
	n := float64(len(u.w))
	if u.eta*g.worst > 1 {
		why := fmt.Sprintf("it needs η·|ℓ| ≤ 1, and a loss reached %.3g/η", u.eta*g.worst)
		return []Check{exempt(Regret, why)}
	}
	best := weightFloor*floats.Sum(g.losses) + n*(1-weightFloor)*slices.Min(g.losses)
	return []Check{compare(Regret, g.suffered-best, n*math.Log(2*n*n)/u.eta+2*u.eta*g.squares, 0)}
}

func (u *mwu) printedConstants() bool { return !u.run.params.adaptive && u.ball.radius == 1.0/32 }

// checkBasicAverage is Lemma 6.1 as corrected. Its proof takes u = n·eᵢ, which
// is not in Δ; the best u that is costs a factor of 2.
func (u *mwu) checkBasicAverage() []Check {
	if !u.run.checking() {
		return nil
	}
	if !u.printedConstants() {
		return []Check{exempt(BasicAverage, "it needs the paper profile's R = 1/32 and its losses")}
	}
	n := float64(len(u.w))
	bound := 2 * (1.0/32 + u.eta/512 + math.Log(2*n*n)/(u.eta*float64(u.round)))
	return []Check{compare(BasicAverage, u.averageReach(), bound, 0)}
}

// checkFullExit is Lemma 8.4's bound, doubled for the same reason.
func (u *mwu) checkFullExit() []Check {
	if !u.run.checking() {
		return nil
	}
	n := float64(len(u.w))
	switch {
	case !u.printedConstants():
		return []Check{exempt(FullAverage, "it needs the paper profile's R, ρ and T")}
	case u.run.params.rho < 10*math.Cbrt(n) || u.run.params.rho > 2*math.Sqrt(n):
		return []Check{exempt(FullAverage, "it needs 10·∛n ≤ ρ ≤ 2√n, so n ≥ 15,625")}
	}
	return []Check{compare(FullAverage, floats.Distance(u.delta, u.ball.alpha, math.Inf(1)), 2*(1.0/32+2/u.k), 0)}
}
