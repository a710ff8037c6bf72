package engine

// runScaling3 is Algorithm 6: Scaling1 with MWUfull for MWUbasic, from a warm start.
func (r *Run) runScaling3() {
	if r.phase == PhaseWarmStart { // never in a fork
		r.warmStart()
	}
	for r.next() { // lines 2 and 8
		m := r.buildModel(4)  // lines 3 and 4
		delta := r.mwuFull(m) // line 5
		if !r.live() {
			return
		}
		r.diameter += 1 / r.params.k // line 6
		e, moved := r.move(delta, 6)
		if !moved {
			// Lemma 8.4 rules this out, but only for the printed constants.
			r.emit(Event{Kind: KindFallback, Line: 5, Delta: delta})
			if delta = r.mwuBasic(m, r.params.k); !r.live() {
				return
			}
			e, moved = r.move(delta, 6)
		}
		if !moved {
			r.end(Stalled)
			return
		}
		r.finish(e, true)
	}
}

// warmStart finds the x₀ that Theorem 8.1 asks for (Corollary 8.2).
func (r *Run) warmStart() {
	if r.options.Warm == WarmScaling0 {
		leave := r.call(1, RoutineScaling0, PhaseWarmStart)
		r.scaling0Coupling(r.params.warmCoupling)
		leave()
	} else {
		leave := r.call(1, RoutineScaling2, PhaseWarmStart)
		r.innerSteps = r.params.warmInner
		for t := 0; t < r.params.warmOuter && r.next(); t++ {
			r.stepScaling2()
		}
		leave()
	}
	if r.ended && r.status == Stalled { // the warm start's own limit is not the run's
		r.ended = false
	}
	r.diameter = max(r.diameter, maxAbs(r.at.x)) // LC may go as far as 15N
	r.emit(Event{Kind: KindWarmDone, Line: 1})
	if r.live() {
		r.phase = PhaseMWUFull
	}
}
