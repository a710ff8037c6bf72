package engine

import (
	"math"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sdd"
)

// newton is Section 5's framework with a damping term in place of the box.
// After a few RAS steps it solves
//
//	(∇²f + s·diag c)·δ = −∇f,  s = ‖∇f/c‖∞/radius
//
// loosely by CG. By the maximum principle for Laplacians, the exact solution
// has ‖δ‖∞ ≤ radius. Choose it to get an answer: it is the fastest here on
// most problems. It is not in the paper.
type newton struct {
	*Run
	damped
	linear sdd.Solver

	rasSteps int
	rasErr   float64 // before the latest RAS step

	sharp sharpening

	asymmetric    bool // the step for X = Y has failed
	symmetricMiss float64

	amountsFailed bool

	retriedAt float64 // the error when a line search last failed
}

func newNewton(r *Run) solver { return &newton{Run: r, linear: sdd.Solver{Seed: r.options.Seed}} }

func (s *newton) clone(r *Run) (solver, int) {
	c := *s
	c.Run = r
	c.linear = s.linear.Fork()
	return &c, factorBytes(&s.linear)
}

func (s *newton) describe(v Vars) Vars { return v }

func (s *newton) work() float64 { return s.linear.Work }

func (s *newton) run() {
	d := s.problem.proofs.found.Load() // a run that has not waited for it has none
	limit := d != nil && d.Verdict == Limit && !s.problem.Signed()
	if limit && s.blocks == nil && s.live() { // line 1
		s.setVanishingAside()
		s.emit(Event{Kind: KindBlocks, Line: 1})
	}
	s.iterate()
	s.linear = sdd.Solver{Work: s.linear.Work} // which makes room for the result
	s.obj.newtonScratch = newtonScratch{}
}

func (s *newton) iterate() {
	delta := make([]float64, len(s.at.x))
	for s.next() { // line 2
		switch {
		case s.sharpeningPays(): // line 3
			s.stepSharpen(delta)
		case !s.asymmetric && s.problem.symmetric() && s.stepSymmetric(delta): // line 4
		case s.rasPays(): // line 3
			s.stepRAS(delta)
		case s.amountsPay() && s.stepAmounts(delta): // lines 5 to 8
		default:
			s.stepNewton(delta)
		}
	}
}

// rasPays reports whether another RAS step gains more than CG would for its sweep.
// After a long Newton step, RAS also mends the columns that it overshot.
func (s *newton) rasPays() bool {
	if s.phase == PhaseRAS {
		mending := s.at.err < 0.01*s.rasErr
		return mending || s.radius == 0 && (s.rasSteps < 3 || s.at.err < 0.4*s.rasErr)
	}
	return s.obj.missesBy(s.at, 0.3)
}

func (s *newton) stepRAS(delta []float64) {
	s.phase = PhaseRAS
	s.rasSteps++
	s.rasErr = s.at.err
	s.near = false
	s.obj.columnStep(delta, s.at)
	s.moveBy(1, delta)
	s.finish(Event{Kind: KindIterate, Line: 3, Delta: delta, Vars: Vars{StepLength: 1}}, true)
}

// metric weighs CG's residual as the error does, except that a light column far
// above its target must not drown all the others.
func (s *newton) metric() []float64 {
	sizes, sums := s.obj.sizes(s.at), s.at.sums
	noneFarAbove := func(from, to int) bool {
		for j := from; j < to; j++ {
			if sums[j]/2 > sizes[j] {
				return false
			}
		}
		return true
	}
	if s.at.signed == nil && cores.All(len(sums), noneFarAbove) {
		return s.obj.inverseC
	}
	metric := s.obj.scratch(&s.obj.metric)
	cores.Ranges(len(metric), func(from, to int) {
		for j := from; j < to; j++ {
			metric[j] = 1 / max(sizes[j], sums[j]/2)
			if s.at.signed != nil { // every miss is relative
				metric[j] = min(metric[j]*metric[j], 1e300)
			}
		}
	})
	return metric
}

// stepNewton is lines 5 to 8.
func (s *newton) stepNewton(delta []float64) {
	s.phase = PhaseNewton
	// A stretched step that doubled the error served lines too light to count in it.
	mayStretch := !s.stretched || s.at.err <= 2*s.lastErr
	vars, residuals := s.solveDamped(delta) // lines 5 and 6
	if !s.live() {
		return
	}
	s.emit(Event{Kind: KindSolve, Line: 6, Delta: delta, Residuals: residuals, Vars: vars})

	vars.StepLength, vars.Change = s.searchAlong(delta, mayStretch) // line 7
	switch {
	case vars.StepLength > 0:
		s.adapt(vars.StepLength, delta) // line 8
		e := s.take(delta, vars.StepLength, vars.Change, 7)
		e.Vars = vars
		e.Residuals = residuals
		s.finish(e, true)
	case s.at.signed != nil: // the lines that miss are too light for f to show
		s.stepRAS(delta)
	default:
		s.retryShorter(delta)
	}
}

func (s *newton) solveDamped(delta []float64) (Vars, []float64) {
	q := quadratic{
		h:        s.obj.laplacian(s.at),
		grad:     s.at.grad,
		sums:     s.at.sums,
		scale:    s.obj.sizes(s.at),
		metric:   s.metric(),
		rounding: lineRounding * math.Sqrt(float64(len(delta))),
		shift:    s.obj.scratch(&s.obj.shift),
		b:        s.obj.byCol,
	}
	record, residuals := s.recordResiduals()
	s.linear.Observe = record
	vars := s.direction(s.ctx, &s.linear, delta, q, s.at.err, s.tolerance())
	s.linear.Observe = nil
	for j, d := range delta { // a loose solve can be wildly off in a column too light for it to see
		delta[j] = clamp(d, -2*s.radius, 2*s.radius)
	}
	return vars, *residuals
}

// searchAlong returns a length of 0 if f will not fall.
func (s *newton) searchAlong(delta []float64, mayStretch bool) (length, change float64) {
	if maxAbs(delta) > safeStep {
		longest := 1.0
		if mayStretch {
			longest = s.longest(delta)
		}
		return s.searchFrom(delta, longest)
	}
	return 1, s.shownChange(delta)
}

// shownChange is the change in f along a whole step that needs no search. Only a watcher wants it.
func (s *newton) shownChange(delta []float64) (change float64) {
	if s.watched() {
		s.free(func() { change, _ = s.obj.change(s.at, 1, delta) })
	}
	return change
}

// retryShorter follows a failed line search. With little damping, rounding can send δ far along a
// direction that f hardly feels, and a short step may still descend.
func (s *newton) retryShorter(delta []float64) {
	if s.retriedAt > 0 && s.at.err > s.retriedAt/2 {
		s.end(Stalled)
		return
	}
	s.retriedAt = s.at.err
	s.radius = safeStep
	s.stepNewton(delta)
}
