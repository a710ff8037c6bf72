package engine

// scaling1 is Algorithm 4 of the paper. Each iteration moves along
//
//	δ ≈ argmin ⟨∇f, δ⟩ + q·δᵀHδ  over ‖δ−α‖∞ ≤ R,
//
// which MWUbasic finds in about √n rounds of linear solves. Choose it to see
// multiplicative weights in their plain form.
type scaling1 struct{ *secondOrder }

func newScaling1(r *Run) solver { return scaling1{newSecondOrder(r)} }

func (s scaling1) clone(r *Run) (solver, int) {
	fork, size := s.fork(r)
	return scaling1{fork}, size
}

// run goes on until ε, where the paper takes NK iterations.
func (s scaling1) run() {
	for s.next() { // line 2
		m := s.buildModel(4)               // lines 3 and 4
		delta := s.mwuBasic(m, s.params.k) // line 5
		if !s.live() {
			return
		}
		s.diameter += 1 / (50 * s.params.k) // line 6
		e, moved := s.move(delta, 6)
		if !moved {
			s.end(Stalled)
			return
		}
		s.finish(e, true)
	}
}
