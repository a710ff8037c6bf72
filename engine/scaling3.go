package engine

// scaling3 is Algorithm 6 of the paper, its main result. From a warm start,
// each iteration moves along
//
//	δ ≈ argmin ⟨∇f, δ⟩ + q·δᵀHδ  over ‖δ−α‖∞ ≤ R,
//
// which MWUfull finds in about ∛n rounds where Scaling1 takes √n. Choose it to
// see truncation, cuts and recursion; for an answer alone, Newton is quicker.
type scaling3 struct{ *secondOrder }

func newScaling3(r *Run) solver {
	s := scaling3{newSecondOrder(r)}
	if r.options.Warm != WarmNone {
		r.phase = PhaseWarmStart
		r.warm.Steps = s.warmLength()
	}
	return s
}

func (s scaling3) clone(r *Run) (solver, int) {
	fork, size := s.fork(r)
	return scaling3{fork}, size
}

func (s scaling3) describe(v Vars) Vars {
	v = s.secondOrder.describe(v)
	v.Rho = s.params.rho
	return v
}

func (s scaling3) run() {
	if s.phase == PhaseWarmStart { // never in a clone
		s.warmStart() // line 1
	}
	for s.next() { // lines 2 and 8
		m := s.buildModel(4)  // lines 3 and 4
		delta := s.mwuFull(m) // line 5
		if !s.live() {
			return
		}
		s.diameter += 1 / s.params.k // line 6
		e, moved := s.move(delta, 6)
		if !moved {
			// Lemma 8.4 rules this out, but only for the printed constants.
			s.emit(Event{Kind: KindFallback, Line: 5, Delta: delta})
			delta = s.mwuBasic(m, s.params.k)
			if !s.live() {
				return
			}
			e, moved = s.move(delta, 6)
		}
		if !moved {
			s.end(Stalled)
			return
		}
		s.finish(e, true)
	}
}
