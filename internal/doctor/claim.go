package doctor

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// measures returns a side's error in the norms and units that people use: absolute, relative,
// and as a share of the total; added up, averaged, Euclidean and at its largest.
func (e *exam) measures(s side, p *point) (list []float64) {
	relative := mapped(p.off[s], math.Expm1)
	absolute := floats.MulTo(make([]float64, len(relative)), relative, e.targets[s])
	n := float64(e.countOn(s))
	for _, v := range [][]float64{relative, absolute} {
		list = append(list, floats.Norm(v, 1), floats.Norm(v, 1)/n, floats.Norm(v, 2), floats.Norm(v, 2)/math.Sqrt(n),
			largest(v))
	}
	return append(list, floats.Norm(absolute, 1)/floats.Sum(e.targets[s]), math.Sqrt(floats.Dot(relative, absolute)),
		e.norm(s, p.off[s]))
}

func (e *exam) claim(p *point) float64 { return math.Abs(e.state.Claims[p.step]) }

// testsScaledSide reports whether the claim is no more than the error of a side that is exact.
func (e *exam) testsScaledSide(p *point) bool {
	if p == nil {
		return false
	}
	s, exact := p.scaled()
	rounding := e.precision(p).noise * max(floats.Sum(e.targets[s]), float64(e.countOn(s)))
	return exact && e.claim(p) <= 4*(slices.Max(e.measures(s, p))+rounding)
}

// understates reports whether the claim is far below every measure of the worse side.
func (e *exam) understates(p *point) bool {
	s, _ := p.scaled()
	margin := 1e-3
	if e.testsScaledSide(p) {
		margin = 0.5
	}
	return p.err > e.eps && e.claim(p) < margin*slices.Min(e.measures(s.other(), p))
}

// honest reports whether the claims are the error's square, or follow the error in a unit of their own.
func (e *exam) honest(points []*point) bool {
	squared := true
	var errs, claims []float64
	for _, p := range points {
		s, _ := p.scaled()
		within := 1.0
		if e.testsScaledSide(p) { // among so many measures, one may be near by chance
			within = 0.02
		}
		squared = squared && slices.ContainsFunc(e.measures(s.other(), p), func(m float64) bool {
			return math.Abs(math.Log(e.claim(p)/(m*m))) < within
		})
		errs = append(errs, math.Log(p.err))
		claims = append(claims, math.Log(e.claim(p)))
	}
	fall := floats.Max(errs) - floats.Min(errs)
	follows := func(power float64) bool {
		units := floats.AddScaledTo(make([]float64, len(errs)), claims, -power, errs)
		return slices.Max(units)-slices.Min(units) < power*fall/3
	}
	return squared || len(points) > 2 && (follows(1) || follows(2))
}

func (e *exam) falseClaim() *Finding {
	var claimed []int
	for step, claim := range e.state.Claims {
		if !math.IsNaN(claim) {
			claimed = append(claimed, step)
		}
	}
	if claimed == nil {
		return nil
	}
	p := e.at(claimed[len(claimed)-1])
	if p == nil {
		return nil
	}
	var points []*point
	for k := 1; k <= 4; k++ {
		if q := e.at(claimed[(len(claimed)-1)*k/4]); q != nil && !slices.Contains(points, q) {
			points = append(points, q)
		}
	}
	// A run that has gone on to its floor shows a false claim only at its start.
	if !e.understates(p) && p.miss() < 100*e.precision(p).noise {
		p = e.at(claimed[min(1, len(claimed)-1)])
		points = []*point{p}
	}
	if p == nil || !e.understates(p) || e.honest(points) {
		return nil
	}
	first, _ := slices.BinarySearchFunc(claimed, p.step, func(step, last int) int {
		if q := e.at(step); step >= last || q != nil && e.understates(q) {
			return 1
		}
		return -1
	})
	f := &Finding{
		Kind:     FalseClaim,
		Step:     claimed[first],
		Headline: fmt.Sprintf("It claims an error of %s, but the truth is %s.", number(e.claim(p)), number(p.err)),
		Evidence: "No usual norm of the sums' errors is that small. " + e.worstLine(p),
		Cure:     "Measure the row and the column sums against their targets, after the step.",
	}
	if s, _ := p.scaled(); e.testsScaledSide(p) {
		f.Evidence = fmt.Sprintf("The claim fits the %ss, which it has just scaled, and which are therefore "+
			"always right. %s",
			s.noun(), e.worstLine(p))
		f.Cure = fmt.Sprintf("Test the %s sums instead.", s.other().noun())
	}
	return f
}
