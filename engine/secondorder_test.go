package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/matscale/matscale/engine"
)

func TestScaling1FollowsThePaper(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling1, Profile: engine.Paper, Diameter: 2, Epsilon: 0.01, MaxIterations: 3}
	follow(t, skewed(), o, (*referee).scaling1, "Lemma 6.1", "Lemma A.1", "Lemma 5.1 upper")

	o.Diameter, o.Radius = 1, 0.9
	o.K = 2
	o.MaxIterations = 12
	follow(t, skewed(), o, (*referee).scaling1, "box moved up", "box moved down", "weight on the floor")

	o.Diameter, o.Radius = 100, 10
	o.MaxIterations = 2
	follow(t, sample("survey"), o, (*referee).scaling1, "inside the ball")
}

func TestPracticalScaling1FollowsItsRules(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling1, MaxIterations: 5}
	follow(t, sample("hessenberg:16"), o, (*referee).scaling1, "step doubled")
	follow(t, sample("outliers:16"), o, (*referee).scaling1, "several rounds", "rival near the box's best")
	o.Radius = 20
	follow(t, skewed(), o, (*referee).scaling1, "step halved")
}

func TestScaling2FollowsThePaper(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling2, Profile: engine.Paper, Diameter: 1, Radius: 0.9, MaxIterations: 12}
	follow(t, skewed(), o, func(r *referee) {
		r.scaling2(math.MaxInt, roundUp(math.Sqrt(r.h())))
	}, "box moved up", "box moved down")

	// Along a chain, descent without momentum falls behind the accelerated rate.
	o = engine.Options{Algorithm: engine.Scaling2, Radius: 50, MaxIterations: 4}
	follow(t, sample("hessenberg:24"), o, func(r *referee) {
		r.scaling2(math.MaxInt, roundUp(10*math.Sqrt(24)))
	}, "iterate")
}

// scaling1 is Algorithm 4.
func (r *referee) scaling1() {
	for {
		delta := r.mwuBasic(r.nextModel(), r.k) // lines 3 to 5
		r.diameter += 1 / (50 * r.k)            // line 6
		r.move(delta)
	}
}

// scaling2 is Algorithm 5. After k steps, accelerated descent is within
// 2L·‖δ*‖²/(k+1)² of the minimum, with L = 4q in the norm of H's diagonal.
func (r *referee) scaling2(iterations, steps int) {
	for range iterations {
		m := r.nextModel() // line 3
		best := m.overBox()
		distance := 0.0
		for j, d := range best {
			distance += floats.Sum(m.h[j]) * d * d
		}
		for r.last.Round != steps { // line 4
			e := r.next(engine.KindDescend)
			r.require(e.Rounds == steps, "%d steps, want %d", e.Rounds, steps)
			r.require(normInf(plus(e.Delta, -1, m.alpha)) <= m.radius+1e-12, "δ is outside the box")
			if e.Round == 1 {
				r.same("the first step", e.Delta, m.projectedStep())
			}
			gap := m.value(e.Delta) - m.value(best)
			allowed := 8*m.q*distance/math.Pow(float64(e.Round+1), 2) + 1e-12
			r.require(gap <= allowed, "the model is %g above its minimum, and %g is allowed", gap, allowed)
		}
		r.move(r.last.Delta) // line 5
	}
}

func (r *referee) nextModel() denseModel {
	m := r.model(r.x, r.diameter, r.q, r.radius)
	r.same("α", r.next(engine.KindModel).Center, m.alpha)
	r.note("box moved up", slices.Max(m.alpha) > 0)
	r.note("box moved down", slices.Min(m.alpha) < 0)
	return m
}

// move is x ← x + δ/6.6, or the practical profile's line search.
func (r *referee) move(delta []float64) {
	length := 1 / 6.6
	slope := floats.Dot(r.gradient(r.x), delta)
	change := func(t float64) float64 { return r.f(plus(r.x, t, delta)) - r.f(r.x) }
	if r.practical {
		length = 1
		for change(length) > 1e-4*length*slope {
			length /= 2
		}
		for length >= 1 && length < 16 && change(2*length) < change(length) {
			length *= 2
		}
		r.note("step halved", length < 1)
		r.note("step doubled", length > 1)
	}
	e := r.next(engine.KindIterate)
	r.equal("the step's length", e.Vars.StepLength, length)
	r.equal("the change in f", e.Vars.Change, change(length))
	if !math.IsInf(r.diameter, 0) {
		r.equal("N", e.Vars.Diameter, r.diameter)
	}

	step := times(length, delta)
	curvature := r.hessian(r.x).form(step)
	rest := change(length) - length*slope
	spread := slices.Max(step) - slices.Min(step)
	factor := func(d float64) float64 {
		return quad.Fixed(func(t float64) float64 { return (1 - t) * math.Exp(d*t) }, 0, 1, 40, nil, 0)
	}
	r.lemma(engine.TaylorLower, true, factor(-spread)*curvature, rest)
	r.lemma(engine.TaylorUpper, spread <= 40, rest, factor(spread)*curvature)
	r.arrive(plus(r.x, 1, step))
}

// weights is the multiplicative weight update of Section A.1.
type weights struct {
	w   []float64
	eta float64
}

func newWeights(n int, eta float64) *weights {
	return &weights{w: slices.Repeat([]float64{1}, n), eta: eta}
}

// roundsFor is T, for losses of the given width.
func (r *referee) roundsFor(width, k float64, n int) int {
	if r.practical {
		return roundUp(width * k * math.Log(float64(n+1)))
	}
	return roundUp((width*k + k*k) * math.Log(float64(n)))
}

// settled is the practical profile's reason to stop early.
func (r *referee) settled(m denseModel, average []float64) bool {
	return r.practical && normInf(plus(average, -1, m.alpha)) <= 2*m.radius
}

// mwuBasic is Algorithm 3.
func (r *referee) mwuBasic(m denseModel, k float64) []float64 {
	n := float64(len(m.g))
	u := newWeights(len(m.g), 1/(math.Sqrt(n)+k)) // line 1
	limit := r.roundsFor(math.Sqrt(n), k, len(m.g))
	sum := make([]float64, len(m.g))
	rounds := 0.0
	for range limit { // line 2
		delta := r.solveBall(m, u.w, limit)  // line 3
		r.reweight(m, u, delta, math.Inf(1)) // lines 4 and 5
		floats.Add(sum, delta)
		rounds++
		if r.settled(m, times(1/rounds, sum)) {
			break
		}
	}
	r.note("several rounds", rounds > 1)
	average := times(1/rounds, sum) // line 7
	r.same("the average", r.next(engine.KindReturn).Delta, average)
	reach := normInf(plus(average, -1, m.alpha))
	bound := r.bounded(engine.BasicAverage, reach)
	r.bounded(engine.BasicValue, m.value(average))
	if !r.practical && m.radius == 1.0/32 {
		corrected := 2 * (1.0/32 + u.eta/512 + math.Log(2*n*n)/(u.eta*rounds))
		r.require(bound <= corrected, "the bound %g is weaker than Lemma 6.1's %g", bound, corrected)
	}
	return average
}

// solveBall requires a δ in the ball that is as good as its minimiser.
func (r *referee) solveBall(m denseModel, w []float64, limit int) []float64 {
	e := r.next(engine.KindRound)
	r.require(e.Rounds == limit, "T is %d, want %d", e.Rounds, limit)
	r.same("w", e.Weights, w)
	r.require(m.fill(e.Delta, w) <= 1+1e-9, "δ is outside the ball")
	rival, least := r.bounded(engine.BallValue, m.value(e.Delta)), m.value(m.overBox())
	r.require(rival >= 1.001*least-1e-12, "the rival has %g, and the box's best %g", rival, least)
	r.note("rival near the box's best", rival <= 0.99*least)

	accuracy := 1e-7
	if r.practical {
		accuracy = 3e-3
	}
	got, best := m.value(e.Delta), m.value(m.overBall(w))
	r.require(math.Abs(got-best) <= accuracy*math.Abs(best)+1e-12, "the model is %g at δ, and %g at best", got, best)
	r.require(math.Abs(e.Vars.Model-got) <= accuracy*math.Abs(got)+1e-8, "the model is %g, not %g", got, e.Vars.Model)
	r.note("inside the ball", m.fill(e.Delta, w) < 0.9)
	return e.Delta
}

// reweight is lines 22 and 23 of Algorithm 7, where a loss is at most ceiling.
func (r *referee) reweight(m denseModel, u *weights, delta []float64, ceiling float64) {
	var loss []float64
	var clipped []int
	for i, y := range plus(delta, -1, m.alpha) {
		size := math.Abs(y) / r.unit
		if size > ceiling {
			clipped = append(clipped, i)
		}
		loss = append(loss, -min(size, ceiling))
	}
	if clipped != nil {
		r.require(slices.Equal(r.next(engine.KindTruncate).Columns, clipped), "want columns %v", clipped)
	}
	r.same("w", r.next(engine.KindReweight).Weights, updated(u.w, loss, u.eta))
	before := u.w
	u.w = r.last.Weights
	r.note("weight on the floor", slices.Min(u.w) == 0.5)
	r.regret(before, u.w, times(u.eta, loss))
}

// regret is (A.2) for the centred ηℓ, at each corner of Δ.
func (r *referee) regret(w, next, loss []float64) {
	n := float64(len(w))
	floats.AddConst(-floats.Dot(w, loss)/n, loss)
	entropy := func(from, to []float64) (v float64) {
		for i := range from {
			v += to[i]*math.Log(to[i]/from[i]) + from[i] - to[i]
		}
		return v
	}
	worst := math.Inf(-1)
	unprojected := make([]float64, len(w))
	for i := range w {
		corner := slices.Repeat([]float64{0.5}, len(w))
		corner[i] += n / 2
		worst = max(worst, floats.Dot(loss, plus(w, -1, corner))-entropy(w, corner)+entropy(next, corner))
		unprojected[i] = w[i] * math.Exp(-loss[i])
	}
	r.lemma(engine.Regret, true, worst, entropy(unprojected, w))
}
