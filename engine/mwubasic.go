package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// mwuBasic is Algorithm 3. A ball is easy to minimise over and contains the
// box. Reweighting the ball against the columns that stray makes the average
// of its minimisers nearly fit the box.
func (s *secondOrder) mwuBasic(m *model, k float64) []float64 {
	width := math.Sqrt(float64(len(m.grad)))
	return s.newMWU(m, k, 1/(width+k), s.params.roundLimit(width, k, len(m.grad))).basic() // line 1
}

func (u *mwu) basic() []float64 {
	r := u.run
	line := 5 // of Algorithm 4 or 6
	if u.recursion() {
		line = 11 // of Algorithm 7
	}
	defer r.call(line, RoutineMWUBasic, PhaseMWUBasic)()
	for { // line 2
		u.solveRound(3)
		u.setLosses() // line 4
		floats.Add(u.sum, u.delta)
		u.reweight(5)
		if u.round == u.rounds || u.settled() || !r.live() {
			break
		}
	}
	u.average() // line 7
	e := u.event(KindReturn, 7)
	e.Checks = u.checkAverage(BasicAverage, BasicValue)
	r.emit(e)
	return u.delta
}
