package doctor

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// equations return, for each line of a side, the logarithm of the factor over what an update would make it.
type equations func(s side, x pair) []float64

// theory is a faulty update, with what to say if the run follows it.
type theory struct {
	Finding
	off equations
}

// misfit says how far p is from being a step of the update. One side was scaled last, and must fit p.
// The other must fit the step before, or p itself if the run is at rest. It may do so up
// to a common factor, as a solver is free to move one between u and v.
func (e *exam) misfit(off equations, p *point, within float64) float64 {
	best := math.Inf(1)
	for _, last := range sides {
		scaled := largest(off(last, p.x))
		if !(scaled < within) {
			continue
		}
		var states []pair
		if before := e.at(p.step - 1); before != nil {
			states = append(states, p.x.with(last, before.x[last]))
		}
		if !e.moving(p) {
			states = append(states, p.x)
		}
		for _, x := range states {
			if spread := e.spread(last.other(), off(last.other(), x)); spread < best {
				best = min(best, max(scaled, spread))
			}
		}
	}
	return best
}

// spread is half the range of the values of the lines that are on.
func (e *exam) spread(s side, values []float64) float64 {
	e.masked(s, values, values[floats.MaxIdx(e.targets[s])])
	return (slices.Max(values) - slices.Min(values)) / 2
}

// followsRAS reports whether the step to p was a correct one.
func (e *exam) followsRAS(p *point) bool {
	return e.moving(p) && e.misfit(e.truth, p, math.Inf(1)) < 0.1*p.miss()
}

// solvesAnother finds the theory that explains what the true problem leaves unexplained.
func (e *exam) solvesAnother(p *point) *Finding {
	noise := e.precision(p).noise
	unexplained := min(e.misfit(e.truth, p, math.Inf(1)), p.miss())
	if unexplained < 8*noise || untouched(e.sample(e.written(p.step))) {
		return nil
	}
	if e.moving(p) && unexplained < e.eps { // too slight to keep the run from ε
		return nil
	}
	if e.at(p.step-1) == nil && e.onPlateau(p) {
		return nil
	}
	within := min(tolerance*min(unexplained, 1)+4*noise, unexplained/4)
	// Without the step before, a run that has not converged still fits on the side that it scaled last.
	halfProof := within / 2
	fit := func(t theory, q *point) float64 {
		misfit := e.misfit(t.off, q, within)
		if _, exact := q.scaled(); exact {
			return misfit
		}
		for _, s := range sides {
			if lone := largest(t.off(s, q.x)); e.countOn(s) > 2 && lone < 1e-6*min(unexplained, 1)+4*noise {
				misfit = min(misfit, halfProof)
			}
		}
		return misfit
	}
	var best *theory
	for _, t := range e.theories(p) {
		misfit := fit(t, p)
		// A theory with a fitted number can match one step by chance, but not two.
		if before := e.at(p.step - 1); misfit < within && p.step > 2 && before != nil && e.moving(p) {
			misfit = max(misfit, fit(t, before))
		}
		if misfit < within {
			best = &t
			within = misfit / 4 // a later theory must do clearly better
			if misfit < 4*noise {
				break
			}
		}
	}
	if best == nil {
		return nil
	}
	f := best.Finding
	f.Step = e.onset(p, func(q *point) bool {
		s, _ := q.scaled()
		return min(largest(best.off(rows, q.x)), largest(best.off(cols, q.x))) < largest(q.off[s])/4 || q.err <= 2*p.err
	})
	f.Evidence += " " + e.worstLine(p)
	return &f
}

// onPlateau reports whether p has one side exact, and RAS would leave its sums as they are. Those
// of the other side then repeat the first's targets, and look like a mistake that was never made.
func (e *exam) onPlateau(p *point) bool {
	last, exact := p.scaled()
	if !exact {
		return false
	}
	change := e.truth(last.other(), rasAfter(p).step(e, p.x))
	floats.Sub(change, p.off[last.other()])
	return largest(change) < tolerance*p.miss()
}

// untouched reports whether the numbers are those that a solver starts from.
func untouched(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 1 })
}

// settles finds a run whose matrix has come to rest, for no known reason.
func (e *exam) settles(p *point) *Finding {
	first, earlier := cmp.Or(e.at(0), e.at(1)), e.at(p.step-max(p.step/4, 1))
	if p.step < 2 || first == nil || earlier == nil || e.falling(p) {
		return nil
	}
	lately := e.travel(earlier, p)
	if !(lately < tolerance*min(p.miss(), 1)) || lately > 0.01*e.travel(first, p)+4*e.precision(p).noise {
		return nil
	}
	if !e.state.Ended && p.step < 10 {
		return nil
	}
	f := &Finding{
		Kind:     WrongFixedPoint,
		Step:     e.levelFrom(p),
		Headline: "It settles at an error of " + number(p.err) + ", away from the solution.",
		Evidence: "The scaled matrix has stopped changing, so more steps will not help. The cause is unknown. " +
			e.worstLine(p),
		Cure: "Check that the code has this matrix and these targets, and computes " + update + ".",
	}
	if p.miss() > single.unit()/30 && p.miss() < single.unit()*(2+e.span(p)/2) {
		f.Kind = PrecisionFloor
		f.Headline = "It settles at " + number(p.err) + ", the size of float32's rounding."
		f.Evidence = "The factors are finer, so the matrix or the targets may have been rounded. " + e.worstLine(p)
		f.Cure = "Keep the matrix and the targets in float64 too."
	}
	return f
}

// drifts finds a matrix at rest whose u grows by what its v loses, step after step.
func (e *exam) drifts(p *point) *Finding {
	before := e.at(p.step - 1)
	if before == nil {
		return nil
	}
	gain := e.move(rows, before, p)[floats.MaxIdx(e.targets[rows])]
	if math.Abs(gain) < 100*e.precision(p).noise || !(e.travel(before, p) < tolerance*math.Abs(gain)) {
		return nil
	}
	return &Finding{
		Kind:     WrongFixedPoint,
		Headline: "The sums are steady while the factors drift.",
		Evidence: fmt.Sprintf("Each step multiplies u by %s and divides v by as much, as when the two sides' "+
			"targets have different totals.", ratio(gain)),
		Cure: "Give the code row and column targets with the same total.",
	}
}
