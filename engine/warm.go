package engine

import "math"

// WarmProgress says how far Scaling3's warm start has come. It is zero in a
// run that has none. A run that ends with Done < Steps ended inside it.
type WarmProgress struct {
	Done, Steps int // iterations of LC or of Scaling2
}

// warmLength is the number of steps that warmStart sets out to take.
func (s scaling3) warmLength() int {
	switch {
	case s.options.Warm == WarmScaling2:
		return s.params.warmOuter
	case s.params.restarts:
		return s.params.warmCoupling
	}
	return (1+int(math.Log(s.diameter)))*ceil(s.diameter) + s.params.warmCoupling // Algorithm 2, lines 2 to 4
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
		s.warm.Steps = s.warm.Done
	}
	s.diameter = max(s.diameter, maxAbs(s.at.x)) // LC may go as far as 15N
	s.emit(Event{Kind: KindWarmDone, Line: 1})
	if s.live() {
		s.phase = PhaseMWUFull
	}
}
