package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// coupling is the state of LC (Algorithm 1). Its y is the run's current point.
type coupling struct {
	z   []float64
	tau float64
	k   int // iterations since the start or the last restart
}

// startLC is line 1.
func (s *scaling0) startLC() {
	s.coupling = coupling{z: make([]float64, len(s.at.x)), tau: s.params.tau0}
}

// lc is Algorithm 1, called from a line of Algorithm 2.
func (s *scaling0) lc(line, iterations int) {
	defer s.call(line, RoutineLC, PhaseCoupling)()
	s.startLC()
	for k := 1; k <= iterations && s.next(); k++ { // line 2
		s.finish(s.stepLC(k, iterations), false)
	}
}

// stepLC is lines 3 to 7. It returns the event that closes the iteration.
func (s *scaling0) stepLC(round, rounds int) Event {
	lc := &s.coupling
	o := s.obj
	y := s.at
	if lc.k > 0 { // line 3, where τ₋₁ does not exist
		lc.tau *= (math.Sqrt(lc.tau*lc.tau+4) - lc.tau) / 2
	}
	lc.k++
	rate := s.params.mirrorRate / lc.tau
	delta := o.scratch(&o.forward)
	event := func(kind Kind, line int, x *point) Event {
		return Event{
			Kind: kind, Line: line, Round: round, Rounds: rounds, Coupled: x.x, Mirror: lc.z, Delta: delta,
			Vars: Vars{Tau: lc.tau, Rate: rate},
		}
	}

	x := o.step(y, lc.tau, floats.SubTo(delta, lc.z, y.x)) // line 4
	defer o.release(x)
	floats.Scale(lc.tau, delta)
	s.emit(event(KindCouple, 4, x))

	e := event(KindGradient, 5, x)
	e.Vars.Change = o.gradientStep(delta, x, 15*s.diameter) // line 5
	next := o.step(x, 1, delta)
	e.Checks = s.checkGradientStep(x, delta, e.Vars.Change, 15*s.diameter)
	s.emit(e)

	checkCoupling := s.couplingCheck(y, x, next, rate)
	o.mirrorStep(lc.z, x, rate, s.diameter) // lines 6 and 7

	e = event(KindIterate, 7, x)
	e.Vars.StepLength = 1
	e.Checks = checkCoupling()
	floats.SubTo(delta, next.x, y.x)
	if s.params.restarts {
		e.Vars.Change, _ = o.change(y, 1, delta)
		if e.Vars.Change > 0 {
			restart := e
			restart.Kind = KindRestart
			restart.Checks = nil
			s.emit(restart)
			copy(lc.z, next.x)
			lc.tau = s.params.tau0
			lc.k = 0
		}
	}
	s.moveTo(next)
	return e
}

// gradientStep sets delta to Grad's step from p within ‖x‖∞ ≤ bound
// (Definition 4.3), and returns the change in f. The step only raises
// coordinates or only lowers them, whichever gains more.
func (o *objective) gradientStep(delta []float64, p *point, bound float64) float64 {
	up, down := delta, o.scratch(&o.backward)
	for j, g := range p.grad {
		best := -3 * g / (8 * o.c[j]) // maximises Q in Lemma 4.2
		if g > o.c[j] {               // a large coordinate, where Q is linear
			best = -0.5
		}
		up[j] = clamp(best, 0, clamp(bound-p.x[j], 0, 0.5))
		down[j] = clamp(best, clamp(-bound-p.x[j], -0.5, 0), 0)
	}
	changeUp, _ := o.change(p, 1, up)
	changeDown, _ := o.change(p, 1, down)
	if changeDown < changeUp {
		copy(delta, down)
	}
	return min(changeUp, changeDown)
}

// mirrorStep is Mirr (Definition 4.7) on the small part of p's gradient.
// Line 6 prints min{∇ⱼ, 1}; Definition 4.1 has cⱼ.
func (o *objective) mirrorStep(z []float64, p *point, rate, bound float64) {
	for j, g := range p.grad {
		z[j] = clamp(z[j]-rate*min(g, o.c[j])/o.c[j], -bound, bound)
	}
}
