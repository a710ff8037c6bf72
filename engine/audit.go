package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// audit follows one call of MWUbasic or MWUfull through the proofs of Lemmas
// A.1, 6.1 and 8.4. It keeps its own copy of the model and of η, and works out
// the losses from δ, so that it shares no mistake with the solver.
type audit struct {
	model
	eta float64 // per unit of δ

	rival      []float64 // a good point of the box
	rivalValue float64
	gain       float64 // of the rival over α
	slope      float64 // of the model at α, in the solver's metric

	// The round under way.
	w            []float64
	promise      float64 // a bound on the model at what the round adds to the average
	cut, spliced bool

	// Sums over the rounds.
	promised, size float64
	paid           float64   // bounds Σ⟨|ℓ|,w⟩, plus the regret allowed, less ½Σ‖ℓ‖₁
	uncharged      []float64 // what each column added to the average beyond its losses

	// Sums over the cuts' vectors.
	cutSlope, cutCurvature float64
	cutCounts              []float64
}

// rivalSteps of descent find the rival. Any point of the box is a valid one, and a better one a stricter test.
const rivalSteps = 32

func (u *mwu) newAudit() *audit {
	if !u.run.checking() {
		return nil
	}
	n := len(u.w)
	a := &audit{
		model:     *u.ball.model,
		eta:       u.eta / u.run.params.unit,
		w:         ones(n),
		uncharged: make([]float64, n),
		cutCounts: make([]float64, n),
	}
	u.run.free(func() {
		rival, advance := a.descent()
		for range rivalSteps {
			advance()
		}
		a.rival = rival
	})
	a.rivalValue = u.modelAt(a, a.rival)
	a.gain = math.Abs(u.modelAt(a, a.alpha) - a.rivalValue)
	for j, b := range u.ball.b {
		a.slope = math.Hypot(a.slope, 2*a.q*b*math.Sqrt(a.metric[j]))
	}
	return a
}

// auditing is false once the run is cancelled, as that ends a ball's solve early.
func (u *mwu) auditing() bool { return u.run.checking() && u.run.ctx.Err() == nil }

func (u *mwu) modelAt(a *audit, delta []float64) (value float64) {
	u.run.free(func() { value = floats.Dot(a.grad, delta) + a.q*a.curvature(delta) })
	return value
}

// rounding returns the size, for compare, of the model's value at δ. It covers the ridge too.
func (a *audit) rounding(delta []float64) float64 {
	reach := maxAbs(delta) + maxAbs(a.rival) + maxAbs(a.alpha)
	return 20 * (floats.Sum(a.ridge)/ridge + floats.Norm(a.grad, 1)) * reach * (1 + reach)
}

// distance returns ‖δ−α‖ in the norm that is dual to the solver's metric.
func (a *audit) distance(delta []float64) float64 {
	squares := 0.0
	for j, d := range delta {
		squares += (d - a.alpha[j]) * (d - a.alpha[j]) / a.metric[j]
	}
	return math.Sqrt(squares)
}

// checkRound is Lemma A.4 as Section F.1 uses it: the ball contains the box, so
// model(δ) ≤ model(rival) + ε. The solve's ε comes from its radius and its residual.
func (u *mwu) checkRound() []Check {
	if !u.auditing() {
		return nil
	}
	a := u.audit
	eps := u.run.params.accuracy * (a.gain + a.slope*(a.distance(u.delta)+a.distance(a.rival))/50)
	size := a.rounding(u.delta)
	a.promise = a.rivalValue + eps
	a.size += size
	a.cut, a.spliced = false, false
	return []Check{compare(BallValue, u.modelAt(a, u.delta), a.promise, size)}
}

// auditSplice takes a spliced δ at its measured value. Lemma H.3 would bound
// that, but needs a gap of 15 and a far smaller tolerance in line 9.
func (u *mwu) auditSplice() {
	if u.auditing() {
		u.audit.spliced = true
		u.audit.promise = u.modelAt(u.audit, u.delta)
	}
}

// auditCut records vₖ⁺ or vₖ⁻. The round adds 0 to the average, where the model is 0.
func (u *mwu) auditCut(group []int, up bool) {
	if !u.auditing() {
		return
	}
	a := u.audit
	a.cut = true
	a.promise = 0
	half := make([]float64, len(u.delta))
	for _, j := range group {
		if sign := math.Copysign(1, u.delta[j]); sign > 0 == up {
			half[j] = sign
			a.cutCounts[j]++
		}
	}
	a.cutSlope += floats.Dot(a.grad, half)
	u.run.free(func() { a.cutCurvature += a.curvature(half) })
}

// checkReweight closes a round. It checks w′ ∈ Δ, and (A.2), the step that
// Lemma A.1 sums, for the worst u in Δ:
//
//	η⟨ℓ, w−u⟩ − Σ u·ln(w′/w) ≤ Σ w·(e^(−ηℓ) − 1 + ηℓ).
//
// A constant added to ℓ changes no w′, so ℓ is centred, which leaves almost no slack.
func (u *mwu) checkReweight() []Check {
	if !u.auditing() {
		return nil
	}
	a := u.audit
	n := float64(len(a.w))
	strayed := make([]float64, len(a.w)) // −ℓ
	for j, d := range u.delta {
		reach := math.Abs(d - a.alpha[j])
		strayed[j] = min(reach, u.cap)
		if a.cut {
			reach = math.Abs(a.alpha[j])
		}
		a.uncharged[j] += reach - strayed[j]
	}
	mean := floats.Dot(a.w, strayed) / n

	allowed := 0.0
	lag := make([]float64, len(a.w)) // of each weight behind its loss
	for j, w := range a.w {
		push := a.eta * (strayed[j] - mean)
		allowed += w * (math.Expm1(push) - push)
		lag[j] = push - math.Log(u.w[j]/w)
	}
	// The left side is ⟨u, lag⟩, which is greatest at a corner of Δ.
	regret := weightFloor*floats.Sum(lag) + n*(1-weightFloor)*slices.Max(lag)

	charge := a.radius // bounds the mean in the ball, by Cauchy–Schwarz
	if a.spliced {
		charge = max(charge, mean)
	}
	a.paid += n*charge + allowed/a.eta - weightFloor*floats.Sum(strayed)
	a.promised += a.promise
	copy(a.w, u.w)
	return []Check{checkWeights(u.w), compare(Regret, regret, allowed, n*(10+math.Sqrt(n)))}
}

// checkWeights is ½ ≤ min w, and fails also if Σw ≠ n.
func checkWeights(w []float64) Check {
	c := compare(WeightsValid, weightFloor, slices.Min(w), 0)
	n := float64(len(w))
	if math.Abs(floats.Sum(w)-n) > 1e-10*n {
		c.Outcome = Fails
	}
	return c
}

// checkAverage is Lemma 6.1 or 8.4(a) for the δ̄ that is returned.
//
// Summed over the rounds, (A.2) gives Σ⟨|ℓ|,u⟩ ≤ Σ⟨|ℓ|,w⟩ + allowed + Σ u·ln(w)/η.
// The corner u = ½ + ½n·eⱼ of Δ then bounds column j's losses, and so its average.
// The model is convex, so at δ̄ it is at most the mean of the rounds' bounds.
func (u *mwu) checkAverage(norm, value Lemma) []Check {
	if !u.auditing() {
		return nil
	}
	a := u.audit
	rounds := float64(u.round)
	corner := float64(len(a.w)) * (1 - weightFloor)
	shared := a.paid
	worst := math.Inf(-1)
	for j, w := range a.w {
		shared += weightFloor * math.Log(w) / a.eta
		worst = max(worst, math.Log(w)/a.eta+a.uncharged[j])
	}
	reach := floats.Distance(u.delta, a.alpha, math.Inf(1))
	return []Check{
		compare(norm, reach, (shared/corner+worst)/rounds, 10/a.eta),
		compare(value, u.modelAt(a, u.delta), a.promised/rounds, a.size/rounds),
	}
}

// checkCuts is Lemma H.4's argument for δ̄ = length·Σvₖ/P, where no column is in
// more than P cuts. At most 2P of them cross any edge of H, so
//
//	model(δ̄) ≤ (length/P)·Σ⟨∇,vₖ⟩ + q·(length/P)²·min(2P, |S|)·Σ vₖᵀHvₖ.
func (u *mwu) checkCuts(length float64) []Check {
	if !u.auditing() {
		return nil
	}
	a := u.audit
	most := max(slices.Max(a.cutCounts), 1)
	scale := length / most
	bound := scale*a.cutSlope + a.q*scale*scale*min(2*most, float64(u.cuts))*a.cutCurvature
	return []Check{
		exempt(FullAverage, "MWUfull returns its cuts, which are scaled to fit, and not its average"),
		compare(CutValue, u.modelAt(a, u.delta), bound, a.rounding(u.delta)),
	}
}
