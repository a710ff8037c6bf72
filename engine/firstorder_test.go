package engine_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

func TestRASFollowsItsDefinition(t *testing.T) {
	follow(t, skewed(), engine.Options{Algorithm: engine.RAS, MaxIterations: 5}, func(r *referee) {
		for {
			step := plus(r.gradient(r.x), 1, r.c)
			for j, sum := range step {
				step[j] = math.Log(r.c[j] / sum)
			}
			r.require(near(r.next(engine.KindColumns).Delta, step, 1e-6), "the columns are not scaled by %v", step)
			r.arrive(plus(r.x, 1, r.next(engine.KindIterate).Delta))
			r.require(near(r.last.Delta, step, 1e-6), "x did not move by %v", step)
		}
	}, "iterate")
}

func TestScaling0FollowsThePaper(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling0, Profile: engine.Paper, Diameter: 1, MaxIterations: 420}
	follow(t, skewed(), o, (*referee).scaling0, "z at N", "y at 15N", "large gradient", "Lemma 4.10", "Corollary 4.5")
	o.Diameter = 8.5
	o.MaxIterations = 100
	follow(t, skewed(), o, (*referee).scaling0, "restart")
}

func TestPracticalScaling0IsOneLCThatRestarts(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling0, MaxIterations: 16}
	follow(t, sample("survey"), o, func(r *referee) { r.lc(math.MaxInt) }, "restart")
}

// scaling0 is Algorithm 2, for T = N, 2N, 4N and so on.
func (r *referee) scaling0() {
	for t := roundUp(r.diameter); ; t *= 2 {
		r.findZ1(t)
		for range t { // line 5
			r.next(engine.KindIterate)
			r.gradientGain(r.x, math.Inf(1))
			r.arrive(r.grad(r.x, math.Inf(1))) // line 6
		}
		r.next(engine.KindRestart)
		r.arrive(make([]float64, len(r.x))) // line 1
	}
}

// findZ1 is lines 2 to 4 of Algorithm 2.
func (r *referee) findZ1(t int) {
	for k := 0.0; !r.practical && k <= math.Log(r.diameter); k++ {
		r.lc(roundUp(r.diameter))
	}
	r.lc(t)
}

// lc is Algorithm 1, from y = r.x.
func (r *referee) lc(iterations int) {
	tau0, rate := 1/(32*r.diameter), 3.0/64
	if r.practical {
		tau0, rate = 1, 3.0/16
	}
	z := make([]float64, len(r.x)) // line 1
	tau := tau0
	for range iterations {
		y := r.x
		alpha := rate / tau
		x := plus(times(tau, z), 1-tau, y) // line 4
		r.same("the coupled point", r.next(engine.KindCouple).Coupled, x)
		r.equal("τ", r.last.Vars.Tau, tau)

		nextY := r.grad(x, 15*r.diameter) // line 5
		r.same("Grad's step", r.next(engine.KindGradient).Delta, plus(nextY, -1, x))
		r.gradientGain(x, 15*r.diameter)

		nextZ := make([]float64, len(z))
		for j, g := range r.gradient(x) { // lines 6 and 7
			nextZ[j] = max(-r.diameter, min(r.diameter, z[j]-alpha*min(g, r.c[j])/r.c[j]))
			r.note("large gradient", g > r.c[j])
		}
		r.note("z at N", normInf(nextZ) == r.diameter)
		r.note("y at 15N", normInf(nextY) == 15*r.diameter)

		mirrored := nextZ
		restart := r.practical && r.f(nextY) > r.f(y)
		if restart {
			r.next(engine.KindRestart)
			nextZ = nextY
		}
		r.same("z", r.next(engine.KindIterate).Mirror, nextZ)
		r.arrive(nextY)
		r.couplingStep(y, z, mirrored, tau, alpha)

		z = r.last.Mirror
		a := 1 / (tau * tau) // line 3: a·τ² + τ − 1 = 0
		tau = (-1 + math.Sqrt(1+4*a)) / (2 * a)
		if restart {
			tau = tau0
		}
	}
}

// gradientGain is Corollary 4.5.
func (r *referee) gradientGain(x []float64, bound float64) {
	var small, large float64
	for j, g := range r.gradient(x) {
		small += math.Pow(min(g, r.c[j]), 2) / r.c[j]
		large += max(g-r.c[j], 0)
	}
	r.lemma(engine.GradientGain, normInf(x) <= bound-0.5, 3.0/32*small+large/4, r.f(x)-r.f(r.grad(x, bound)))
}

// couplingStep is Lemma 4.10, for the u in the box nearest the new y.
func (r *referee) couplingStep(y, z, nextZ []float64, tau, alpha float64) {
	u := make([]float64, len(y))
	for j, v := range r.x {
		u[j] = max(-r.diameter, min(r.diameter, v))
	}
	distance := func(z []float64) float64 {
		gap := plus(z, -1, u)
		return floats.Dot(r.c, floats.MulTo(gap, gap, gap)) / (2 * alpha)
	}
	x := plus(times(tau, z), 1-tau, y)
	unpaid := 0.0
	if r.practical {
		for j, g := range r.gradient(x) {
			large := max(g-r.c[j], 0)
			unpaid += large*(z[j]-u[j]) - large/4/tau
		}
	}
	r.lemma(engine.CouplingStep, !r.practical || normInf(x) <= 15*r.diameter-0.5,
		(r.f(r.x)-r.f(u))/tau+distance(nextZ), (1-tau)/tau*(r.f(y)-r.f(u))+distance(z)+max(unpaid, 0))
}
