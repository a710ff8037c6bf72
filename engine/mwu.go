package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// mwu is what MWUbasic and MWUfull share: weights, a ball to solve over, and
// the sum of the rounds' steps.
type mwu struct {
	run  *secondOrder
	ball *ball

	round, rounds int
	k, eta        float64
	cap           float64 // +Inf in MWUbasic
	cuts          int

	w, delta, loss, sum []float64
	scratch             []float64
	audit               *audit // nil without checks
}

func (s *secondOrder) newMWU(m *model, k, eta float64, rounds int) *mwu {
	n := len(m.grad)
	u := &mwu{run: s, rounds: rounds, k: k, eta: eta, cap: math.Inf(1), w: ones(n)}
	if m.columns == nil {
		u.ball = newBall(m, &s.linear, s.params.accuracy, s.multiplier)
	} else { // a recursion must not disturb its caller's solver
		u.ball = newBall(m, &sdd.Solver{Seed: s.options.Seed}, s.params.accuracy, 0)
	}
	u.loss = make([]float64, n)
	u.sum = make([]float64, n)
	u.scratch = make([]float64, n)
	u.audit = u.newAudit()
	return u
}

func (u *mwu) recursion() bool { return u.ball.columns != nil }

// solveRound minimises the model over this round's ball.
func (u *mwu) solveRound(line int) {
	r := u.run
	u.round++
	r.rounds++
	u.delta = u.ball.solve(r.ctx, u.w)
	if !u.recursion() {
		r.multiplier = u.ball.sigma
	}
	if r.watched() {
		e := u.event(KindRound, line)
		e.Vars.Model = u.ball.value()
		e.Vars.Multiplier = u.ball.multiplier()
		e.Vars.InsideBall = u.ball.inside
		e.Checks = u.checkRound()
		r.emit(e)
	}
}

// setLosses sets ℓ = −min{|δ−α|, cap}, and returns the columns that it clipped.
func (u *mwu) setLosses() (clipped []int) {
	for j, d := range u.delta {
		reach := math.Abs(d - u.ball.alpha[j])
		if reach > u.cap {
			reach = u.cap
			clipped = append(clipped, j)
		}
		u.loss[j] = -reach / u.run.params.unit
	}
	return clipped
}

// reweight makes the columns that strayed dearer in the next ball (Section A.1).
func (u *mwu) reweight(line int) {
	r := u.run
	for j, loss := range u.loss {
		u.w[j] *= math.Exp(-u.eta * loss)
	}
	project(u.w, u.scratch)
	if r.watched() {
		e := u.event(KindReweight, line)
		e.Checks = u.checkReweight()
		r.emit(e)
	}
}

// averageReach returns ‖δ̄−α‖∞ for the rounds that have been added to the sum.
func (u *mwu) averageReach() (reach float64) {
	for j, sum := range u.sum {
		reach = max(reach, math.Abs(sum/float64(u.round)-u.ball.alpha[j]))
	}
	return reach
}

// settled reports whether the average is as near the box as the rounds aim for.
func (u *mwu) settled() bool {
	return u.run.params.adaptive && u.averageReach() <= 2*u.ball.radius
}

// average makes δ̄ the current step.
func (u *mwu) average() {
	u.delta = floats.ScaleTo(u.scratch, 1/float64(u.round), u.sum)
}

func (u *mwu) event(kind Kind, line int) Event {
	e := Event{
		Kind: kind, Line: line, Round: u.round, Rounds: u.rounds,
		Weights: u.w, Delta: u.delta, Center: u.ball.alpha, Columns: u.ball.columns, Recursion: u.recursion(),
		Vars: Vars{K: u.k, Eta: u.eta, Cuts: u.cuts},
	}
	if !math.IsInf(u.cap, 0) {
		e.Vars.Cap = u.cap
	}
	if kind == KindReweight || kind == KindReturn || kind == KindExitAverage {
		e.Vars.Average = u.averageReach()
	}
	return e
}
