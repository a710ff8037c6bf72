package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// corner is 1,1 / 0,1. The entry off the diagonal must become big−small, so x₁−x₂ = ln(small/(big−small)).
func corner(big, small float64) samples.Data {
	return table([][]float64{{1, 1}, {0, 1}}, []float64{big, small}, []float64{small, big})
}

func TestLemma32CountsTheTargetsInTheirCommonUnit(t *testing.T) {
	for _, c := range []struct{ big, small, h float64 }{
		{1001, 1000, 2001},
		{1.001, 1, 2001},
		{1001e-200, 1000e-200, 2001},
		{6000, 4000, 5},
		{0.3, 0.1, 4},
		{1, 2.0 / 3, 5},
		{987654323, 123456789, 1111111112},
		{math.Pi, 1.0 / 3, math.Inf(1)},
		{1, 1, math.Inf(1)}, // only in the limit
	} {
		got := must(corner(c.big, c.small).Problem()).Diameters(1e-8).Exact
		if want := (c.h + 0.5) * math.Log(c.h); got != want && !(math.Abs(got/want-1) < 1e-12) {
			t.Errorf("targets %g and %g: the bound is %g, want %g", c.big, c.small, got, want)
		}
	}
	none := engine.Diameters{Exact: math.Inf(1), Limit: math.Inf(1)}
	if got := must(corner(1, 2).Problem()).Diameters(1e-8); got != none {
		t.Errorf("an infeasible problem has the bounds %+v", got)
	}
}

func TestBoundsHoldAsTheCornerVanishes(t *testing.T) {
	for excess := 1.0; excess > 1e-16; excess /= 3 {
		big := 1 + excess
		needed := -math.Log(big-1) / 2
		if got := must(corner(big, 1).Problem()).Diameters(1e-8).Exact; got < needed {
			t.Errorf("excess %g: the bound is %g, and every solution needs %g", excess, got, needed)
		}
	}
}

func TestPaperProfileHasRoomForTheSolution(t *testing.T) {
	for _, a := range []engine.Algorithm{engine.Scaling1, engine.Scaling2} {
		o := engine.Options{Algorithm: a, Profile: engine.Paper, Epsilon: 1e-5}
		if r := must(engine.Solve(t.Context(), must(corner(1001, 1000).Problem()), o)); r.Status != engine.Converged {
			t.Errorf("%v: %v with error %g", a, r.Status, r.Error)
		}
	}
}

func TestLemma32CoversATargetBeyondPlainArithmetic(t *testing.T) {
	d := table([][]float64{{1, 1}}, []float64{1e300}, []float64{1e300, 1e-300})
	if got, needed := must(d.Problem()).Diameters(1e-8).Positive, 300*math.Ln10; got < needed {
		t.Errorf("the bound is %g, and every solution needs %g", got, needed)
	}
}

// planted builds a problem from its answer: a connected plan, whose sums are the targets, and x. Being connected,
// it has no solutions but x plus a constant, so the least ‖x‖∞ is half of x's range.
func planted(random *rand.Rand) (d samples.Data, needed float64) {
	n, density := 2+random.IntN(5), []float64{0, 0.3, 1}[random.IntN(3)]
	unit, whole := math.Exp(5*random.NormFloat64()), random.IntN(3) > 0
	heavy, fall := math.Pow(10, float64(random.IntN(7))), random.Float64()
	x, r, c := make([]float64, n), make([]float64, n), make([]float64, n)
	for j := range x { // a slope that evens out the entries, so that the targets are what force it
		x[j] = -fall * float64(j) * math.Log(heavy)
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		rowFactor := math.Exp(10 * random.NormFloat64())
		for j := range n {
			if j != i && j != i+1 && random.Float64() >= density {
				continue
			}
			amount := 1 + 2*random.Float64()
			if whole {
				amount = math.Floor(amount)
			}
			if j == i {
				amount *= heavy
			}
			r[i] += amount
			c[j] += amount
			rows[i][j] = amount * rowFactor * math.Exp(-x[j])
		}
	}
	for k := range n {
		r[k] *= unit
		c[k] *= unit
	}
	return table(rows, r, c), (slices.Max(x) - slices.Min(x)) / 2
}

func TestEveryBoundAdmitsThePlantedSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 2))
	var positive, whole, fractional int
	for trial := range 2000 {
		d, needed := planted(random)
		b := must(d.Problem()).Diameters(1e-8)
		switch {
		case b.Positive > 0:
			positive++
		case math.IsInf(b.Exact, 1):
			fractional++
		default:
			whole++
		}
		if !(b.Exact >= needed && b.Limit >= needed) || b.Positive > 0 && b.Positive < needed {
			t.Fatalf("trial %d: every solution needs %g, against %+v", trial, needed, b)
		}
	}
	if min(positive, whole, fractional) < 200 {
		t.Errorf("too few of a kind: %d positive, %d whole, %d fractional", positive, whole, fractional)
	}
}

// A chain is scalable only in the limit, and each of its links must shrink to about ε.
func TestLemma33AdmitsAPointWithinEpsilon(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 100 {
		n, eps := 2+random.IntN(8), math.Pow(10, -1-7*random.Float64())
		rows, targets := make([][]float64, n), make([]float64, n)
		for i := range rows {
			targets[i] = math.Exp(random.NormFloat64())
			rows[i] = make([]float64, n)
			for j := i; j < min(i+2, n); j++ {
				rows[i][j] = math.Exp(random.NormFloat64())
			}
		}
		d := table(rows, targets, targets)
		result := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{Epsilon: eps}))
		if result.Error > eps {
			t.Fatalf("trial %d: %v", trial, result.Status)
		}
		norm := (slices.Max(result.LogColFactors) - slices.Min(result.LogColFactors)) / 2
		if b := must(d.Problem()).Diameters(eps); norm > b.Limit || b.Positive != 0 || !math.IsInf(b.Exact, 1) {
			t.Fatalf("trial %d: a point within %g has ‖x‖∞ = %g, against %+v", trial, eps, norm, b)
		}
	}
}
