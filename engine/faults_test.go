package engine

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// bench is a checked run that collects the lemmas that fail.
type bench struct {
	*secondOrder
	failed  []Lemma
	onEvent func(Event)
}

// newBench stands at x = 0 of a matrix whose first two columns are far too light.
func newBench(t *testing.T, profile Profile) *bench {
	t.Helper()
	const n = 16
	entries := Entries{Rows: n, Cols: n}
	for k := range n * n {
		value := 1 + float64(k*k%7)/10
		if k%n < 2 {
			value /= 100
		}
		entries.Values = append(entries.Values, value)
	}
	a, err := NewMatrix(entries)
	if err != nil {
		t.Fatal(err)
	}
	p, err := NewProblem(a, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := NewRun(p, Options{Algorithm: Scaling1, Profile: profile, Diameter: 10, K: 4, Rho: 1, Checks: true})
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{secondOrder: r.solver.(scaling1).secondOrder, onEvent: func(Event) {}}
	r.ctx = t.Context()
	r.at = r.obj.origin()
	r.yield = func(e Event) bool {
		b.note(e.Checks)
		b.onEvent(e)
		return true
	}
	return b
}

func (b *bench) note(checks []Check) {
	for _, c := range checks {
		if c.Outcome == Fails {
			b.failed = append(b.failed, c.Lemma)
		}
	}
}

// A trial runs part of a solver with one quantity multiplied by fault, so 1 is the correct run.
type trial func(b *bench, fault float64)

func gradientLength(b *bench, fault float64) {
	delta := make([]float64, len(b.at.x))
	b.obj.gradientStep(delta, b.at, math.Inf(1))
	change, _ := b.obj.change(b.at, fault, delta)
	b.note(b.checkGradientStep(b.at, delta, change, math.Inf(1)))
}

// coupledStep is LC's first iteration, with its gradient step and its mirror step scaled.
func coupledStep(b *bench, gradient, mirror float64) {
	s := &scaling0{paperSolver: b.paperSolver}
	s.startLC()
	rate := s.params.mirrorRate / s.coupling.tau
	delta := make([]float64, len(b.at.x))
	b.obj.gradientStep(delta, b.at, math.Inf(1))
	check := s.couplingCheck(b.at, b.at, b.obj.step(b.at, gradient, delta), rate)
	b.obj.mirrorStep(s.coupling.z, b.at, mirror*rate, s.diameter)
	b.note(check())
}

func coupledGradient(b *bench, fault float64) { coupledStep(b, fault, 1) }

// mirrorRate takes τ = 1 in both profiles. At τ = 1/(32N), one gradient step outweighs any z.
func mirrorRate(b *bench, fault float64) {
	b.params.tau0 = 1
	b.params.mirrorRate = 3.0 / 16
	coupledStep(b, 1, fault)
}

// hessianScale evaluates f truly, and its Hessian wrongly.
func hessianScale(b *bench, fault float64) {
	delta := floats.ScaleTo(make([]float64, len(b.at.x)), -0.2, b.at.grad)
	change, _ := b.obj.change(b.at, 1, delta)
	floats.Scale(fault, b.at.sums)
	b.note(b.checkTaylor(1, delta, change))
}

// inMWU tampers with a call of MWUbasic or MWUfull once it is set up.
func inMWU(routine Routine, tamper func(u *mwu, fault float64)) trial {
	return func(b *bench, fault float64) {
		m := b.buildModel(4)
		if routine == RoutineMWUFull {
			u := b.newFullMWU(m)
			u.run.params.gap = math.Inf(1) // no cuts, so it returns its average
			tamper(u, fault)
			u.full()
			return
		}
		u := b.newMWU(m, 4, 1.0/8, 30)
		tamper(u, fault)
		u.basic()
	}
}

func learningRate(u *mwu, fault float64) { u.eta *= fault }

func ballRadius(u *mwu, fault float64) { u.ball.radius *= fault }

// summand scales what each round adds to the average.
func summand(routine Routine) trial {
	return func(b *bench, fault float64) {
		inMWU(routine, func(u *mwu, fault float64) {
			b.onEvent = func(e Event) {
				if e.Kind == KindReweight {
					floats.AddScaled(u.sum, fault-1, u.delta)
				}
			}
		})(b, fault)
	}
}

func weightTotal(b *bench, fault float64) {
	b.note([]Check{checkWeights([]float64{0.5, 1.5 * fault})})
}

func lightestWeight(b *bench, fault float64) {
	b.note([]Check{checkWeights([]float64{0.5 * fault, 2 - 0.5*fault})})
}

// cutLength scales the step of line 28. Wide balls and a narrow gap make every round a cut.
func cutLength(b *bench, fault float64) {
	b.params.rho = 2
	b.params.gap = 0.1
	b.params.radius = max(b.params.radius, b.params.unit)
	u := b.newFullMWU(b.buildModel(4))
	u.rounds = 1
	floats.Scale(fault, u.full())
	length := 1 / b.params.k
	if b.params.adaptive {
		length = b.params.radius
	}
	b.note(u.checkCuts(length))
}

func TestAFaultTripsEachCheck(t *testing.T) {
	basic, full := RoutineMWUBasic, RoutineMWUFull
	tripped := map[Lemma]bool{}
	for _, c := range []struct {
		name  string
		trial trial
		fault float64
		trips Lemma
	}{
		{"a short gradient step", gradientLength, 0.1, GradientGain},
		{"no gradient step", coupledGradient, 0, CouplingStep},
		{"a reversed mirror step", mirrorRate, -1, CouplingStep},
		{"a long mirror step", mirrorRate, 5, CouplingStep},
		{"too large a Hessian", hessianScale, 1.2, TaylorLower},
		{"too small a Hessian", hessianScale, 0.8, TaylorUpper},
		{"weights that miss n", weightTotal, 1.001, WeightsValid},
		{"a weight below the floor", lightestWeight, 0.999, WeightsValid},
		{"a reversed update", inMWU(basic, learningRate), -1, Regret},
		{"no update", inMWU(basic, learningRate), 0, Regret},
		{"an update 2% short", inMWU(basic, learningRate), 0.98, Regret},
		{"an update 2% long", inMWU(full, learningRate), 1.02, Regret},
		{"a reversed update's average", inMWU(basic, learningRate), -1, BasicAverage},
		{"a wide ball in MWUbasic", inMWU(basic, ballRadius), 1.5, BasicAverage},
		{"a wide ball in MWUfull", inMWU(full, ballRadius), 2, FullAverage},
		{"a narrow ball", inMWU(basic, ballRadius), 0.3, BallValue},
		{"a short average in MWUbasic", summand(basic), 0.3, BasicValue},
		{"a short average in MWUfull", summand(full), 0.3, FullValue},
		{"a reversed cut", cutLength, -1, CutValue},
		{"a short cut", cutLength, 0.9, CutValue},
	} {
		for _, profile := range []Profile{Practical, Paper} {
			correct, faulty := newBench(t, profile), newBench(t, profile)
			c.trial(correct, 1)
			c.trial(faulty, c.fault)
			if len(correct.failed) > 0 {
				t.Errorf("%v: without %s, %v fail", profile, c.name, correct.failed)
			}
			if !slices.Contains(faulty.failed, c.trips) {
				t.Errorf("%v: %s does not trip %v", profile, c.name, c.trips)
			}
		}
		tripped[c.trips] = true
	}
	for l := range CutValue + 1 {
		if l != InsideBall && !tripped[l] {
			t.Errorf("no fault is tried on %v", l)
		}
	}
}
