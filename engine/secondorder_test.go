package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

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
	follow(t, sample("outliers:16"), o, (*referee).scaling1, "several rounds")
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
	r.lemma(engine.TaylorLower, normInf(step) <= 1.0/8, curvature/6, rest)
	r.lemma(engine.TaylorUpper, normInf(step) <= 1.0/8, rest, curvature)
	r.arrive(plus(r.x, 1, step))
}

// weights is the multiplicative weight update of Section A.1.
type weights struct {
	w, losses                []float64
	eta                      float64
	suffered, squares, worst float64 // for Lemma A.1
}

func newWeights(n int, eta float64) *weights {
	return &weights{w: slices.Repeat([]float64{1}, n), losses: make([]float64, n), eta: eta}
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
	r.lemma(engine.BasicAverage, !r.practical && m.radius == 1.0/32,
		normInf(plus(average, -1, m.alpha)), 2*(1.0/32+u.eta/512+math.Log(2*n*n)/(u.eta*rounds)))
	return average
}

// solveBall requires a δ in the ball that is as good as its minimiser.
func (r *referee) solveBall(m denseModel, w []float64, limit int) []float64 {
	e := r.next(engine.KindRound)
	r.require(e.Rounds == limit, "T is %d, want %d", e.Rounds, limit)
	r.same("w", e.Weights, w)
	whole := float64(len(w)) * m.radius * m.radius
	r.lemma(engine.InsideBall, true, m.fill(e.Delta, w)*whole, whole)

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
		u.suffered += u.w[i] * loss[i]
		u.squares += u.w[i] * loss[i] * loss[i]
	}
	floats.Add(u.losses, loss)
	u.worst = max(u.worst, normInf(loss))
	if clipped != nil {
		r.require(slices.Equal(r.next(engine.KindTruncate).Columns, clipped), "want columns %v", clipped)
	}
	r.same("w", r.next(engine.KindReweight).Weights, updated(u.w, loss, u.eta))
	u.w = r.last.Weights
	r.note("weight on the floor", slices.Min(u.w) == 0.5)

	// The best fixed weights are a corner of Δ.
	n := float64(len(loss))
	corner := slices.Repeat([]float64{0.5}, len(loss))
	corner[floats.MinIdx(u.losses)] += n / 2
	r.lemma(engine.Regret, u.eta*u.worst <= 1,
		u.suffered-floats.Dot(corner, u.losses), n*math.Log(2*n*n)/u.eta+2*u.eta*u.squares)
}
