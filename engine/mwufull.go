package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// mwuFull is Algorithm 7. It caps each loss near ρ, so it needs about ρ rounds
// where MWUbasic needs √n. The few columns that run past the cap are either
// solved apart, or recorded as a direction in which f falls anyway.
func (s *secondOrder) mwuFull(m *model) []float64 {
	return s.newFullMWU(m).full()
}

func (s *secondOrder) newFullMWU(m *model) *mwu {
	p := &s.params
	u := s.newMWU(m, p.k, p.fullEta, p.roundLimit(p.rho, p.k, len(m.grad))) // line 2
	u.cap = (p.rho + 1) * p.unit
	return u
}

func (u *mwu) full() []float64 {
	s := u.run
	defer s.call(5, RoutineMWUFull, PhaseMWUFull)()
	p := &s.params
	v, vHat := make([]float64, len(u.w)), make([]float64, len(u.w)) // line 1
	fewCuts := func() bool { return float64(u.cuts) <= float64(u.round)/(2*p.k) }

	for { // line 3
		u.solveRound(4)
		cut := false
		if group := u.outliers(); group != nil { // lines 5 and 6
			cut = u.handleOutliers(group, v, vHat)
		}
		if !cut {
			floats.Add(u.sum, u.delta)
		}
		if clipped := u.setLosses(); clipped != nil { // line 22
			e := u.event(KindTruncate, 22)
			e.Columns = clipped
			s.emit(e)
		}
		u.reweight(23)

		decided := fewCuts() && u.settled() || p.adaptive && !fewCuts() && float64(u.round) >= 2*p.k
		if u.round == u.rounds || decided || !s.live() {
			break
		}
	}

	var e Event
	if fewCuts() { // line 25
		u.average()
		e = u.event(KindExitAverage, 26)
		e.Checks = u.checkAverage(FullAverage, FullValue)
	} else {
		length := 1 / p.k
		if p.adaptive {
			length = p.radius
		}
		u.delta = floats.ScaleTo(v, length/max(maxAbs(vHat), 1), v)
		e = u.event(KindExitCut, 28)
		e.Checks = u.checkCuts(length)
	}
	s.emit(e)
	return u.delta
}

// outliers returns the s columns with the largest |δ| if a gap sets them apart
// from the rest (lines 5 and 6), and otherwise nil.
func (u *mwu) outliers() []int {
	p := &u.run.params
	top := maxAbs(u.delta) / p.unit
	most := int(p.rho)
	if p.adaptive {
		most = ceil(p.rho)
	}
	if top < p.rho/4 || p.adaptive && top <= p.rho {
		return nil
	}
	order := make([]int, len(u.delta))
	for j := range order {
		order[j] = j
	}
	size := func(j int) float64 { return math.Abs(u.delta[j]) / p.unit }
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(size(b), size(a)), a-b) })
	for s := 1; s <= most && s < len(order); s++ {
		last, next := size(order[s-1]), size(order[s])
		if last-next >= p.gap && next <= p.rho/2 && last >= p.rho/4 {
			return order[:s]
		}
	}
	return nil
}

// handleOutliers is lines 7 to 20. It reports whether the round joined S.
func (u *mwu) handleOutliers(group []int, v, vHat []float64) (cut bool) {
	r := u.run
	m := u.ball.model
	signs := u.scratch // vₖ, line 7
	clear(signs)
	var slopeUp, slopeDown float64 // of vₖ⁺ and vₖ⁻, line 8
	for _, j := range group {
		signs[j] = math.Copysign(1, u.delta[j])
		if signs[j] > 0 {
			slopeUp += m.grad[j]
		} else {
			slopeDown -= m.grad[j]
		}
	}
	slope := slopeUp + slopeDown
	curvature := m.curvature(signs)
	event := func(kind Kind, line int) Event {
		e := u.event(kind, line)
		e.Columns = group
		e.Vars.Slope = slope
		e.Vars.Curvature = curvature
		return e
	}

	n := float64(len(signs))
	eps := r.options.Epsilon / (r.diameter * n * n * n) // line 5 of Algorithm 6
	up := math.Abs(slopeUp) > eps                       // line 14
	if r.params.adaptive {
		eps = 0.01 * math.Abs(u.ball.value()) / m.radius
		up = slopeUp < slopeDown
	}

	if math.Abs(slope) <= 2*eps && r.params.unit*curvature <= 4*eps { // line 9
		r.emit(event(KindRecurse, 11))
		z := r.mwuBasic(m.restrict(group), r.params.basicK) // lines 10 and 11
		for k, j := range group {                           // line 12
			u.delta[j] = z[k]
		}
		u.auditSplice()
		r.emit(event(KindSplice, 12))
		return false
	}
	for _, j := range group { // lines 15 and 17
		if signs[j] > 0 == up {
			v[j] += signs[j]
			vHat[j]++
		}
	}
	u.cuts++ // line 19
	u.auditCut(group, up)
	r.emit(event(KindCut, 19))
	return true
}
