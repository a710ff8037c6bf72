package engine

import (
	"math"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// secondOrder is Section 5's framework, which Scaling1, 2 and 3 fill in: build
// a quadratic model of f, find a step δ that lowers it inside a box, and move.
type secondOrder struct {
	paperSolver
	linear     sdd.Solver
	sparsifier Sparsifier
	multiplier float64 // the last ball's, to start the next from
}

func newSecondOrder(r *Run) *secondOrder {
	return &secondOrder{paperSolver: newPaperSolver(r), linear: sdd.Solver{Seed: r.options.Seed}}
}

// fork is clone for the solvers that embed this.
func (s *secondOrder) fork(r *Run) (fork *secondOrder, size int) {
	c := *s
	c.Run = r
	c.linear = s.linear.Fork()
	return &c, factorBytes(&s.linear)
}

func (s *secondOrder) describe(v Vars) Vars {
	v = s.paperSolver.describe(v)
	v.Radius = s.params.radius
	v.Sparsifier = s.sparsifier
	return v
}

func (s *secondOrder) work() float64 { return s.linear.Work }

// move steps along δ as the profile says, and returns the event for it. It
// reports false, and stays, if δ is no way down.
func (s *secondOrder) move(delta []float64, line int) (Event, bool) {
	if length := s.params.fixedStep; length != 0 {
		change, _ := s.obj.change(s.at, length, delta)
		return s.take(delta, length, change, line), true
	}
	// The line search may stretch δ, but not beyond the diameter.
	longest := float64(longestStep)
	for j, d := range delta {
		x := s.at.x[j]
		delta[j] = clamp(d, min(-s.diameter-x, 0), max(s.diameter-x, 0))
		if d != 0 {
			longest = min(longest, max(1, (s.diameter-x*math.Copysign(1, d))/math.Abs(d)))
		}
	}
	length, change := s.searchFrom(delta, longest)
	if length == 0 {
		return Event{}, false
	}
	return s.take(delta, length, change, line), true
}
