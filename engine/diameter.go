package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// totalInUnits is the paper's h for real targets: their total, in units of the smallest.
func (in *instance) totalInUnits() float64 {
	return floats.Sum(in.c) / min(slices.Min(in.r), slices.Min(in.c))
}

// Diameters bounds ‖x‖∞ at a solution.
type Diameters struct {
	Positive float64 // Lemma 3.2(1); 0 unless every entry is positive
	Exact    float64 // Lemma 3.2(2); holds if the problem is exactly scalable
	Limit    float64 // Lemma 3.3, with its hidden constant taken as 1
}

// Diameters returns the paper's bounds for a solution with error eps.
func (p *Problem) Diameters(eps float64) Diameters { return p.core.diameters(eps) }

func (in *instance) diameters(eps float64) Diameters {
	spread := 0.0 // ln(1/ν), with each row divided by its maximum
	for i := range in.r {
		if _, row := in.a.stored.Row(i); len(row) > 0 {
			spread = max(spread, in.a.log(slices.Max(row))-in.a.log(slices.Min(row)))
		}
	}
	n := float64(len(in.c))
	h := in.totalInUnits()
	d := Diameters{
		Exact: (h + 0.5) * (math.Log(h) + spread),
		Limit: n * (math.Log(n) + math.Log(h) + spread - math.Log(min(eps, 1))),
	}
	if in.a.stored.Dense() {
		d.Positive = math.Log(h) + math.Log(n) + spread
	}
	return d
}
