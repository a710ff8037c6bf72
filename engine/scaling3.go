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
	if r.options.Warm != WarmNone {
		r.phase = PhaseWarmStart
	}
	return scaling3{newSecondOrder(r)}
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

// warmStart finds the x₀ that Theorem 8.1 asks for (Corollary 8.2).
func (s scaling3) warmStart() {
	if s.options.Warm == WarmScaling0 {
		leave := s.call(1, RoutineScaling0, PhaseWarmStart)
		warm := scaling0{paperSolver: s.paperSolver}
		warm.couple(s.params.warmCoupling)
		leave()
	} else {
		leave := s.call(1, RoutineScaling2, PhaseWarmStart)
		warm := scaling2{secondOrder: s.secondOrder, innerSteps: s.params.warmInner}
		for t := 0; t < s.params.warmOuter && s.next(); t++ {
			warm.iterate()
		}
		leave()
	}
	if s.ended && s.status == Stalled { // the warm start's own limit is not the run's
		s.ended = false
	}
	s.diameter = max(s.diameter, maxAbs(s.at.x)) // LC may go as far as 15N
	s.emit(Event{Kind: KindWarmDone, Line: 1})
	if s.live() {
		s.phase = PhaseMWUFull
	}
}
