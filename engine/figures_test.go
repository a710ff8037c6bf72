package engine_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

func TestAnUnfinishedResultDescribesItsFactors(t *testing.T) {
	d := skewed()
	p := newDenseProblem(d)
	for _, a := range allAlgorithms {
		o := engine.Options{Algorithm: a, MaxIterations: 1, Warm: engine.WarmNone}
		r := must(engine.Solve(t.Context(), must(d.Problem()), o))
		var squares, worst float64
		for j, g := range p.gradient(r.LogColFactors) {
			squares += g * g / p.c[j]
			worst = max(worst, math.Abs(g)/p.c[j])
		}
		got := []float64{r.Error, r.MaxRelativeError, r.Objective}
		want := []float64{math.Sqrt(squares), worst, p.f(r.LogColFactors)}
		if r.Status != engine.IterationLimit || !near(got, want, 1e-10) {
			t.Errorf("%v: %v with error, worst miss and f of %v, want %v", a, r.Status, got, want)
		}
		if gap := floats.Sum(r.LogRowFactors)/4 - floats.Sum(r.LogColFactors)/5; math.Abs(gap) > 1e-10 {
			t.Errorf("%v: the mean log factors of rows and columns are %g apart", a, gap)
		}
	}
}

// Each row's largest entry is 1 and the smallest target is 1, as the lemmas assume.
func TestDiametersAreThoseOfSection3(t *testing.T) {
	const n, h, nu, eps = 3, 9, 0.01, 1e-3
	r, c := []float64{8, 1}, []float64{2, 3, 4}
	full := table([][]float64{{1, nu, 0.5}, {0.2, 0.3, 1}}, r, c)
	holed := table([][]float64{{1, nu, 0.5}, {0, 0.3, 1}}, r, c)
	positive := math.Log(h * n / nu)    // Lemma 3.2(1)
	exact := (h + 0.5) * math.Log(h/nu) // Lemma 3.2(2)
	limit := n * math.Log(n*h/(nu*eps)) // Lemma 3.3

	o := engine.Options{Algorithm: engine.Scaling2, Profile: engine.Paper, Epsilon: eps, MaxIterations: 1}
	for k, d := range []samples.Data{full, holed} {
		bounds := must(d.Problem()).Diameters(eps)
		got := []float64{bounds.Positive, bounds.Exact, bounds.Limit, events(t, d, o)[0].Vars.Diameter}
		want := [][]float64{{positive, exact, limit, positive}, {0, exact, limit, limit}}[k]
		if !near(got, want, 1e-12) {
			t.Errorf("the bounds and the paper profile's N are %v, want %v", got, want)
		}
	}
}
