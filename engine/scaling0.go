package engine

import (
	"math"
	"slices"
)

// scaling0 is Algorithm 2 of the paper, its first-order method. It couples a
// gradient step with a mirror step:
//
//	x ← τz + (1−τ)y,  y ← Grad(x),  z ← Mirr(z, α·∇ˢf(x)).
//
// An iteration costs a few of RAS's, and the error falls like T^(-3/2) at worst.
// Choose it for a rough answer where RAS crawls, with no linear solves.
type scaling0 struct {
	paperSolver
	coupling coupling
	schedule int // T
}

func newScaling0(r *Run) solver { return &scaling0{paperSolver: newPaperSolver(r)} }

func (s *scaling0) clone(r *Run) (solver, int) {
	c := *s
	c.Run = r
	c.coupling.z = slices.Clone(s.coupling.z)
	return &c, 8 * len(c.coupling.z)
}

func (s *scaling0) work() float64 { return 0 }

func (s *scaling0) run() {
	if s.params.restarts {
		s.restartingLC()
		return
	}
	// The paper takes T as an input. Here it doubles until the error is ε.
	if s.schedule == 0 {
		s.schedule = ceil(s.diameter)
	}
	for s.live() {
		s.couple(s.schedule)
		s.descend(s.schedule)
		if s.live() {
			s.schedule *= 2
			s.moveTo(s.obj.origin()) // line 1
			s.finish(Event{Kind: KindRestart, Line: 1, Rounds: s.schedule}, true)
		}
	}
}

// restartingLC is one LC until ε.
func (s *scaling0) restartingLC() {
	s.stack = []Routine{RoutineScaling0, RoutineLC} // not by call, since a clone is there already
	s.calls = []int{4}
	if s.coupling.z == nil {
		s.startLC()
	}
	for s.next() {
		s.finish(s.stepLC(0, 0), true)
	}
	s.stack = s.stack[:1]
	s.calls = nil
}

// couple is lines 2 to 4 of Algorithm 2, which find z₁.
func (s *scaling0) couple(t int) {
	if !s.params.restarts {
		for range 1 + int(math.Log(s.diameter)) { // line 2
			s.lc(3, ceil(s.diameter))
		}
	}
	s.lc(4, t)
}

// descend is lines 5 and 6. Every run keeps its best point, which is line 7.
func (s *scaling0) descend(t int) {
	delta := make([]float64, len(s.at.x))
	for k := 1; k <= t && s.next(); k++ {
		s.phase = PhaseDescent
		change := s.obj.gradientStep(delta, s.at, math.Inf(1))
		checks := s.checkGradientStep(s.at, delta, change, math.Inf(1))
		s.moveBy(1, delta)
		s.finish(Event{
			Kind: KindIterate, Line: 6, Round: k, Rounds: t, Delta: delta, Checks: checks,
			Vars: Vars{Change: change, StepLength: 1},
		}, false)
	}
	if s.live() {
		s.phase = PhaseCoupling
	}
}
