package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Diameters holds Section 3's bounds on ‖x‖∞. Each is met by some x, not by
// all: adding a constant to x changes no scaled entry.
type Diameters struct {
	// Positive is Lemma 3.2(1), for a solution. It is 0 unless every entry is
	// positive and the totals agree.
	Positive float64

	// Exact is Lemma 3.2(2), for a solution. It is +Inf if there is none, or if
	// the matrix has zeros and no common unit makes the targets whole numbers.
	Exact float64

	// Limit is Lemma 3.3, for a point whose error is at most ε, with 1 for the
	// lemma's hidden constant. It is +Inf if the problem is infeasible.
	Limit float64
}

// Diameters returns the paper's bounds, with eps as Lemma 3.3's ε. A signed problem has none.
func (p *Problem) Diameters(eps float64) Diameters {
	verdict := p.Diagnose().Verdict
	d := Diameters{Exact: math.Inf(1), Limit: math.Inf(1)}
	if verdict == Infeasible || p.Signed() {
		return d
	}
	in := p.core
	spread := in.logSpread()
	d.Positive, d.Limit = in.realDiameters(spread, eps)
	if verdict == Exact {
		h := in.totalInUnits() // enough without zeros, where Lemma 3.2(1)'s argument covers it
		if !in.full() {
			h = wholeTotal(p.rows.pick(p.r), p.cols.pick(p.c))
		}
		d.Exact = (h + 0.5) * (max(math.Log(h), in.logTotalInUnits()) + spread)
	}
	return d
}

// realDiameters returns Lemmas 3.2(1) and 3.3, which hold for real targets
// too. docs/algorithms.md says why.
func (in *instance) realDiameters(spread, eps float64) (positive, limit float64) {
	n := float64(len(in.c))
	logRatio := math.Log(n) + in.logTotalInUnits() + spread // ln(nh/ν)
	if in.full() {
		positive = logRatio
	}
	return positive, n * (logRatio - math.Log(min(eps, 1)))
}

func (in *instance) full() bool { return in.a.Nonzeros() == len(in.r)*len(in.c) }

// logSpread is ln(1/ν). Dividing each row by its maximum, as the lemmas assume, leaves x alone.
func (in *instance) logSpread() (spread float64) {
	for i := range in.r {
		if _, row := in.a.stored.Row(i); len(row) > 0 {
			spread = max(spread, in.a.log(slices.Max(row))-in.a.log(slices.Min(row)))
		}
	}
	return spread
}

// totalInUnits is h where the paper needs only that every target is at least 1.
func (in *instance) totalInUnits() float64 {
	return floats.Sum(in.c) / min(slices.Min(in.r), slices.Min(in.c))
}

// logTotalInUnits is ln h, also for targets too small for plain arithmetic.
func (in *instance) logTotalInUnits() float64 {
	least := math.Inf(1)
	for i := range in.r {
		least = min(least, in.logRowTarget(i))
	}
	for j := range in.c {
		least = min(least, in.logColTarget(j))
	}
	return math.Log(floats.Sum(in.c)) - least
}

const (
	maxWholeTotal = 1e15 // beyond it, every float64 is whole
	maxParts      = 1e6  // of the smallest target; with more, any number is a fraction up to rounding
)

// wholeTotal is the paper's own h: the total in the largest unit that makes
// every target a whole number, or +Inf if there is no such unit.
func wholeTotal(r, c []float64) float64 {
	targets, total := slices.Concat(r, c), floats.Sum(c)
	h := total / roundedUnit(targets)
	if h > maxWholeTotal {
		h = total / exactUnit(targets, total/maxWholeTotal)
	}
	return math.Round(h)
}

// roundedUnit divides the smallest target into the fewest parts that measure
// the others up to rounding, as for 0.1 and 0.3, or 1 and 2/3. It returns 0 if none do.
func roundedUnit(targets []float64) float64 {
	least, parts := slices.Min(targets), 1.0
	for _, target := range targets {
		parts *= denominator(target / least * parts)
		if parts > maxParts {
			return 0
		}
	}
	return least / parts
}

// denominator follows v's continued fraction until q·v is whole up to rounding, or q is past maxParts.
func denominator(v float64) float64 {
	previous, q := 0.0, 1.0
	for rest := v; q <= maxParts && math.Abs(q*v-math.Round(q*v)) > 1e-15*q*v; {
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return q
}

// exactUnit is Euclid's algorithm, for large counts. It returns 0 for a unit below least.
func exactUnit(targets []float64, least float64) (unit float64) {
	for _, rest := range targets {
		for rest != 0 {
			unit, rest = rest, math.Mod(unit, rest)
		}
		if unit < least {
			return 0
		}
	}
	return unit
}
