package engine

import (
	"math"
	"math/bits"
)

// maxInnerSteps matters only when one tiny target makes h enormous.
const maxInnerSteps = 1 << 16

// runScaling2 is Algorithm 5: second-order steps, each found by accelerated
// gradient descent inside the box.
func (r *Run) runScaling2() {
	for r.next() { // line 2
		r.stepScaling2()
	}
}

func (r *Run) stepScaling2() {
	m := r.buildModel(3)
	delta := r.descendInBox(m, r.innerSteps) // line 4
	if !r.live() {
		return
	}
	// Line 5 prints x + δ. But δ is three Newton steps, and Lemma 5.4 needs δ/6.6.
	if step := r.params.fixedStep; step > 0 {
		change, _ := r.obj.change(r.at, step, delta)
		if change < 0 {
			r.finish(r.take(delta, step, change, 5), true)
			return
		}
		if r.innerSteps *= 2; r.innerSteps > 2*maxInnerSteps {
			r.end(Stalled)
		}
		r.finish(Event{Kind: KindReject, Line: 5, Delta: delta, Vars: Vars{Change: change, InnerSteps: r.innerSteps}}, false)
		return
	}
	if e, moved := r.move(delta, 5); moved {
		r.finish(e, true)
	} else {
		r.end(Stalled)
	}
}

// descendInBox takes steps of projected accelerated descent (FISTA) on the
// model, in the coordinates where H has a unit diagonal (Lemma 7.1). There H
// is a normalised Laplacian, whose norm is at most 2; the proof prints 1.
func (r *Run) descendInBox(m *model, steps int) []float64 {
	n := len(m.grad)
	delta, ahead, product, rate := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	m.h.Diagonal(rate)
	for j, d := range rate {
		rate[j] = 1 / (4*m.q*(d+m.ridge[j]) + 1e-300)
	}
	for k, t := 1, 1.0; k <= steps && r.live(); k++ {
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
			delta[j], ahead[j] = d, d+momentum*(d-previous)
		}
		t = nextT
		if bits.OnesCount(uint(k)) == 1 || k == steps { // the later steps differ little
			r.emit(Event{Kind: KindDescend, Line: 4, Round: k, Rounds: steps, Delta: delta, Center: m.alpha})
		}
	}
	return delta
}
