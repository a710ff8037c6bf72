package doctor

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/words"
)

// scheme is RAS with each side's step multiplied by its ω.
type scheme struct {
	omega    [2]float64
	first    side
	together bool // both sides start from the old values
	linear   bool // ω multiplies the change in the factors, not in their logarithms
}

// rasAfter is RAS, going on with the side that is farther from its targets at p.
func rasAfter(p *point) scheme {
	last, _ := p.scaled()
	return scheme{omega: [2]float64{1, 1}, first: last.other()}
}

// step returns the next log factors.
func (sc scheme) step(e *exam, x pair) pair {
	next := x
	for _, s := range []side{sc.first, sc.first.other()} {
		if !sc.together {
			x = next
		}
		next[s] = mapped(e.truth(s, x), func(off float64) float64 {
			if sc.linear {
				return math.Log1p(sc.omega[s] * math.Expm1(-off))
			}
			return -sc.omega[s] * off
		})
		floats.Add(next[s], x[s])
	}
	return next
}

// schemeOf finds the scheme that leads to p from the step before, and to that from the one before it.
func (e *exam) schemeOf(p *point) (scheme, bool) {
	before := e.at(p.step - 1)
	if before == nil {
		return scheme{}, false
	}
	noise := e.precision(p).noise
	leads := func(sc scheme, from, to *point) bool {
		next := &point{x: sc.step(e, from.x)}
		size := max(largest(e.move(rows, from, to)), largest(e.move(cols, from, to)))
		miss := max(largest(e.move(rows, next, to)), largest(e.move(cols, next, to)))
		return size > 16*noise && miss < 1e-3*size+8*noise
	}
	for _, sc := range []scheme{
		{first: rows}, {first: cols}, {together: true},
		{first: rows, linear: true}, {first: cols, linear: true}, {together: true, linear: true},
	} {
		for _, s := range sides {
			off := before.off[s]
			if s != sc.first && !sc.together {
				off = e.truth(s, p.x.with(s, before.x[s]))
			}
			plain, taken := mapped(off, func(v float64) float64 { return -v }), e.move(s, before, p)
			if sc.linear {
				plain, taken = mapped(plain, math.Expm1), mapped(taken, math.Expm1)
			}
			sc.omega[s] = floats.Dot(plain, taken) / floats.Dot(plain, plain)
		}
		if !(min(sc.omega[rows], sc.omega[cols]) > 0) || !leads(sc, before, p) {
			continue
		}
		// The step before may be the start, which need not come from the scheme's own state.
		if earlier := e.at(p.step - 2); earlier != nil && p.step > 2 && !leads(sc, earlier, before) {
			continue
		}
		// On a plateau, ten steps of RAS written as one look like ω = 10, but they overshoot nothing.
		last, exact := p.scaled()
		short := floats.Dot(e.move(last.other(), before, p), p.off[last.other()]) < 0
		return sc, !(exact && short && sc.omega[last.other()] > 1.02)
	}
	return scheme{}, false
}

// overshoots finds a scheme that does not converge.
func (e *exam) overshoots(p *point) *Finding {
	broke := p.step < e.last
	sc, found := e.schemeOf(p)
	// Once the numbers are wild, only the first steps show the scheme.
	for step := min(3, p.step-1); !found && step > 0 && (broke || p.miss() > 1); step-- {
		if early := e.at(step); early != nil {
			sc, found = e.schemeOf(early)
		}
	}
	if !found {
		return nil
	}
	least, most := min(sc.omega[rows], sc.omega[cols]), max(sc.omega[rows], sc.omega[cols])
	_, exact := p.scaled()
	f := &Finding{Kind: Oscillating}
	switch {
	case sc.together && least > 0.98 && !exact:
		f.Headline = "Both sides are updated at once, from the old values."
		f.Evidence = "Each side makes the whole correction, so it is made twice, and the sums swing with period 2."
		f.Cure = "Compute v from the new u. With one vector for both sides, take the geometric mean of the old " +
			"and the new."
	case most > 1.02 && (least > 1.995 || broke && e.blowsUp(sc, p) || !broke && e.swings(sc, p)):
		f.Headline = fmt.Sprintf("There is too much relaxation: ω is about %s.", words.Number(most, 3))
		f.Evidence = "Each step goes that many times as far as RAS's, and overshoots."
		f.Cure = "Keep ω below 2, and near 1 until the error is small. With ω = 1 it always converges."
	default:
		return nil
	}
	f.Step = e.onset(p, func(q *point) bool {
		_, exact := q.scaled()
		return q.step > 0 && !exact
	})
	f.Evidence += " " + e.worstLine(p)
	return f
}

// blowsUp reports whether a run that broke down after p did so by its scheme, and not for want of range.
func (e *exam) blowsUp(sc scheme, p *point) bool {
	start := cmp.Or(e.at(0), p)
	return p.miss() > start.miss()+1 || e.runOn(sc, start).diverged
}

// swings reports whether a scheme goes back and forth at p, and would never get far below its error.
func (e *exam) swings(sc scheme, p *point) bool {
	once := &point{x: sc.step(e, p.x)}
	twice := &point{x: sc.step(e, once.x)}
	turn := 0.0
	for _, s := range sides {
		turn += floats.Dot(e.move(s, p, once), e.move(s, once, twice))
	}
	future := e.runOn(sc, p)
	return future.diverged || turn < 0 && !future.reached && future.err > p.err/10 && future.rate < 1e-6
}

// cycles finds a run that returns to where it was two steps ago, for no known reason.
func (e *exam) cycles(p *point) *Finding {
	returns := func(q *point) bool {
		before, earlier := e.at(q.step-1), e.at(q.step-2)
		return earlier != nil && before != nil && e.moving(q) && e.travel(earlier, q) < 1e-3*e.travel(before, q)
	}
	if !returns(p) {
		return nil
	}
	return &Finding{
		Kind:     Oscillating,
		Step:     e.onset(p, returns),
		Headline: "The run swings between two states.",
		Evidence: "Every second step is the same, and the cause is unknown. " + e.worstLine(p),
		Cure:     "Shorten the step, or compute " + update + ".",
	}
}
