package doctor

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// rate is the fall in the logarithm of the error for each step.
func rate(from, to *point) float64 { return math.Log(from.err/to.err) / float64(to.step-from.step) }

// quarters returns the steps a half and a quarter of the run before p. They are an even
// number of steps away where they can be, as a run may write its half-steps.
func (e *exam) quarters(p *point) (middle, late *point) {
	quarter := max(p.step/8*2, min(p.step/2, 2), 1)
	return e.at(p.step - 2*quarter), e.at(p.step - quarter)
}

// falling reports whether the error still falls at a rate that has not collapsed.
func (e *exam) falling(p *point) bool {
	middle, late := e.quarters(p)
	if late == nil || !(p.err < late.err) {
		return false
	}
	if p.err < late.err/2 { // unless all of that fall is over
		before := e.at(p.step - min(2, p.step-late.step))
		return before != nil && e.travel(before, p) > tolerance*min(p.miss(), 1) && p.err < 0.99*before.err ||
			middle != nil && rate(late, p) > 0.9*rate(middle, late) && before != nil && p.err < before.err
	}
	significant := late.miss()-p.miss() > 4*e.precision(p).noise
	return significant && middle != nil && rate(middle, late) > 0 && rate(late, p) > rate(middle, late)/2
}

// converging reports whether more of the same steps would reach ε.
func (e *exam) converging(p *point) bool {
	_, exact := p.scaled()
	before := e.at(p.step - 1)
	if before == nil {
		return exact || p.miss() < 0.01
	}
	if _, found := e.schemeOf(p); found || e.followsRAS(p) || e.falling(p) {
		return true
	}
	// On a plateau the error is level, but the convex function that scaling minimises still slopes down.
	slope := 0.0
	for _, s := range sides {
		gradient := mapped(p.off[s], math.Expm1)
		floats.Mul(gradient, e.targets[s])
		slope += floats.Dot(gradient, e.move(s, before, p))
	}
	return e.moving(p) && (exact && slope < 0 || p.err < 0.9*before.err)
}

// forecast is how a scheme goes on.
type forecast struct {
	steps             int
	reached, diverged bool
	err, rate         float64 // at the end
}

// The most work for a forecast.
const (
	forecastEntries = 10_000_000
	forecastSteps   = 10_000
)

func (e *exam) runOn(sc scheme, p *point) (f forecast) {
	limit := min(max(forecastEntries/(len(e.matrix.Values)+e.matrix.Rows+e.matrix.Cols), 4), forecastSteps)
	x := p.x
	halfway := p.err
	for f.steps < limit && e.ctx.Err() == nil {
		x = sc.step(e, x)
		f.steps++
		off := e.truth(sc.first, x)
		f.err = e.norm(sc.first, off)
		if f.err <= e.eps {
			f.err = max(f.err, e.norm(sc.first.other(), e.truth(sc.first.other(), x)))
		}
		f.reached = f.err <= e.eps
		f.diverged = !(largest(off) < p.miss()+e.span(p)+double.logMax())
		if f.reached || f.diverged {
			return f
		}
		if f.steps == limit/2 {
			halfway = f.err
		}
	}
	f.rate = math.Log(halfway/f.err) / float64(limit-limit/2)
	return f
}

// wholeRAS estimates RAS's iterations from its usual start. It is 0 if that takes too much work, or fails.
func (e *exam) wholeRAS() float64 {
	if len(e.matrix.Values) > forecastEntries/100 {
		return 0
	}
	c, err := engine.Explain(e.ctx, e.s.Problem, e.eps)
	if err != nil {
		return 0
	}
	return c.Iterations
}

func (e *exam) stoppedEarly(p *point) *Finding {
	f := &Finding{
		Kind:     StoppedEarly,
		Step:     p.step,
		Evidence: fmt.Sprintf("The error is %s, and %s is asked for. %s", number(p.err), number(e.eps), e.worstLine(p)),
		Cure:     "Raise the limit on steps, and stop when both sides' sums meet the targets.",
	}
	sc, known := e.schemeOf(p)
	_, late := e.quarters(p)
	var steps float64
	about := "about "
	if !known && e.falling(p) {
		steps = math.Log(p.err/e.eps) / rate(late, p)
		f.Evidence += " The count assumes that the error keeps falling at its latest rate."
	} else {
		if !known {
			sc = rasAfter(p)
			f.Evidence += " The count is that of exact RAS from here."
		}
		future := e.runOn(sc, p)
		steps = float64(future.steps)
		switch {
		case future.reached:
		case future.rate*steps > 0.01:
			steps += math.Log(future.err/e.eps) / future.rate
		default: // a plateau says nothing of its own length
			about = "over "
			if rest := e.wholeRAS() - float64(p.step); rest > steps {
				steps = rest
				about = "roughly "
			}
		}
	}
	count := int(min(max(math.Ceil(steps), 1), 1e15))
	f.Headline = "It stopped early: it needs " + about + words.Counted(count, "more step.", "more steps.")
	if count > 10_000 {
		f.Cure += " Newton's method needs far fewer: try --algo newton."
	}
	if pr := e.precision(p); pr.noise > e.eps && (pr.format != double || pr.digits > 0) {
		f.Cure += " Work and write in float64 too, as rounding would stop it near " + number(pr.noise) + "."
	}
	return f
}
