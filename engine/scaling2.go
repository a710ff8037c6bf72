package engine

import (
	"math"
	"math/bits"
)

// maxInnerSteps matters only when one tiny target makes h enormous.
const maxInnerSteps = 1 << 16

// scaling2 is Algorithm 5 of the paper. Each iteration moves along
//
//	δ ≈ argmin ⟨∇f, δ⟩ + q·δᵀHδ  over ‖δ−α‖∞ ≤ R,
//
// which accelerated gradient descent finds inside the box. Choose it for
// second-order steps that need only products with H, and no linear solves.
type scaling2 struct {
	*secondOrder
	innerSteps int
}

func newScaling2(r *Run) solver {
	s := newSecondOrder(r)
	return &scaling2{s, s.params.innerSteps}
}

func (s *scaling2) clone(r *Run) (solver, int) {
	fork, size := s.fork(r)
	return &scaling2{fork, s.innerSteps}, size
}

func (s *scaling2) run() {
	for s.next() { // line 2
		s.iterate()
	}
}

// iterate is lines 3 to 5.
func (s *scaling2) iterate() {
	m := s.buildModel(3)
	delta := s.descendInBox(m, s.innerSteps) // line 4
	if !s.live() {
		return
	}
	if s.params.fixedStep > 0 {
		s.tryFixedStep(delta)
		return
	}
	e, moved := s.move(delta, 5)
	if !moved {
		s.end(Stalled)
		return
	}
	s.finish(e, true)
}

// tryFixedStep is line 5, which prints x + δ. But δ is three Newton steps, and
// Lemma 5.4 needs δ/6.6. If f does not fall, the next δ gets twice the steps.
func (s *scaling2) tryFixedStep(delta []float64) {
	change, _ := s.obj.change(s.at, s.params.fixedStep, delta)
	if change < 0 {
		s.finish(s.take(delta, s.params.fixedStep, change, 5), true)
		return
	}
	s.innerSteps *= 2
	if s.innerSteps > 2*maxInnerSteps {
		s.end(Stalled)
	}
	vars := Vars{Change: change, InnerSteps: s.innerSteps}
	s.finish(Event{Kind: KindReject, Line: 5, Delta: delta, Vars: vars}, false)
}

// descendInBox is line 4.
func (s *scaling2) descendInBox(m *model, steps int) []float64 {
	delta, advance := m.descent()
	for k := 1; k <= steps && s.live(); k++ {
		advance()
		if bits.OnesCount(uint(k)) == 1 || k == steps { // the later steps differ little
			s.emit(Event{Kind: KindDescend, Line: 4, Round: k, Rounds: steps, Delta: delta, Center: m.alpha})
		}
	}
	return delta
}

// descent returns δ = 0, and a function that moves it by a step of projected
// accelerated descent (FISTA) on the model, in the coordinates where H has a
// unit diagonal (Lemma 7.1). There H is a normalised Laplacian, whose norm is
// at most 2; the proof prints 1.
func (m *model) descent() (delta []float64, advance func()) {
	n := len(m.grad)
	delta = make([]float64, n)
	ahead := make([]float64, n)
	product := make([]float64, n)
	rate := make([]float64, n)
	m.h.Diagonal(rate)
	for j, d := range rate {
		rate[j] = 1 / (4*m.q*(d+m.ridge[j]) + 1e-300)
	}
	t := 1.0
	return delta, func() {
		m.h.Apply(product, ahead)
		nextT := (1 + math.Sqrt(1+4*t*t)) / 2
		momentum := (t - 1) / nextT
		for j, previous := range delta {
			d := ahead[j] - rate[j]*(m.grad[j]+2*m.q*product[j])
			if wall := m.alpha[j] + m.radius; d > wall {
				d = wall
			} else if wall := m.alpha[j] - m.radius; d < wall {
				d = wall
			}
			delta[j] = d
			ahead[j] = d + momentum*(d-previous)
		}
		t = nextT
	}
}
