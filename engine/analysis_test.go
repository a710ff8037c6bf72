package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

func TestPredictedRateMatchesRAS(t *testing.T) {
	for _, name := range []string{"bottleneck", "hessenberg", "precondition"} {
		p := must(sample(name).Problem())
		iterations := func(eps float64) float64 {
			o := engine.Options{Algorithm: engine.RAS, Epsilon: eps}
			return float64(must(engine.Solve(t.Context(), p, o)).Iterations)
		}
		c := must(engine.Explain(t.Context(), p, 0))
		total := iterations(1e-8)
		measured := (total - iterations(1e-6)) / 2
		t.Logf("%s: predicted %.0f per digit and %.0f in all; measured %.0f and %.0f",
			name, c.PerDigit, c.Iterations, measured, total)
		if math.Abs(c.PerDigit-measured) > 0.02*measured || math.Abs(c.Iterations-total) > 0.2*total {
			t.Errorf("%s: the prediction is off", name)
		}
	}
}

// Here RAS reaches ε while its error still falls like 1/k, long before the gap's rate sets in.
func TestPredictionCoversTheSlowApproach(t *testing.T) {
	for _, d := range []samples.Data{sample("outliers"), table([][]float64{{1, 1e-3}, {1e-15, 1}}, nil, nil)} {
		p := must(d.Problem())
		got := must(engine.Explain(t.Context(), p, 5e-6)).Iterations
		o := engine.Options{Algorithm: engine.RAS, Epsilon: 5e-6}
		want := float64(must(engine.Solve(t.Context(), p, o)).Iterations)
		if got < want/3 || got > 3*want {
			t.Errorf("predicted %.0f iterations, measured %.0f", got, want)
		}
	}
}

func TestGapMatchesSingularValues(t *testing.T) {
	for _, name := range []string{"positive", "hic:40", "grid:49"} {
		d := sample(name)
		scaled, _ := solved(t, d, engine.Options{})
		var svd mat.SVD
		svd.Factorize(mat.NewDense(d.Rows, d.Cols, scaled), mat.SVDNone)
		want := 1 - math.Pow(svd.Values(nil)[1], 2)
		if got := must(engine.Explain(t.Context(), must(d.Problem()), 0)).Gap; math.Abs(got-want) > 1e-4*want {
			t.Errorf("%s: gap %g, want %g", name, got, want)
		}
	}
}

func TestExplainFindsThePlantedCutAndThePlateau(t *testing.T) {
	c := must(engine.Explain(t.Context(), must(sample("bottleneck").Problem()), 0))
	half := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	if !slices.Equal(c.Cut.Rows, half) || !slices.Equal(c.Cut.Cols, half) || c.Plateau != 0 {
		t.Errorf("cut %+v, plateau %g", c.Cut, c.Plateau)
	}

	_, ras := solved(t, sample("extreme"), engine.Options{Algorithm: engine.RAS})
	c = must(engine.Explain(t.Context(), must(sample("extreme").Problem()), 0))
	if total := float64(ras.Iterations); c.Plateau < 0.8*total || math.Abs(c.Iterations-total) > 0.1*total {
		t.Errorf("plateau %g of %g iterations; RAS took %g", c.Plateau, c.Iterations, total)
	}
}

func permanentByExpansion(a []float64, n, row int, used uint) (sum float64) {
	if row == n {
		return 1
	}
	for j := range n {
		if used>>j&1 == 0 {
			sum += a[row*n+j] * permanentByExpansion(a, n, row+1, used|1<<j)
		}
	}
	return sum
}

func TestPermanentIsBracketed(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for trial := range 400 {
		n := 1 + random.IntN(7)
		values := make([]float64, n*n)
		for k := range values {
			values[k] = float64(random.IntN(3) * random.IntN(9))
		}
		o := engine.Options{}
		if trial%2 == 1 { // far from converged
			o = engine.Options{Algorithm: engine.RAS, MaxIterations: 1 + trial%3}
		}
		a := must(engine.NewMatrix(engine.Entries{Rows: n, Cols: n, Values: values}))
		b := must(engine.Permanent(t.Context(), a, o))
		want := permanentByExpansion(values, n, 0, 0)
		exact, _ := b.Exact.Float64()
		if exact != want || b.LogLower > math.Log(want) || b.LogUpper < math.Log(want) {
			t.Fatalf("%v: %g within e^%g to e^%g, want %g", values, exact, b.LogLower, b.LogUpper, want)
		}
		if trial%2 == 0 && want > 0 && b.LogUpper-b.LogLower > float64(n) {
			t.Fatalf("%v: the bounds are e^%g apart", values, b.LogUpper-b.LogLower)
		}
	}
}

func TestBalanceEqualisesRowsAndColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for trial := range 150 {
		n := 1 + random.IntN(25)
		values := make([]float64, n*n)
		for k := range values {
			if (k/n+1)%n == k%n || random.IntN(5) == 0 { // a cycle makes it irreducible
				values[k] = math.Exp([]float64{1, 5, 20}[trial%3] * random.NormFloat64())
			}
		}
		a := must(engine.NewMatrix(engine.Entries{Rows: n, Cols: n, Values: values}))
		b := must(engine.Balance(t.Context(), a, engine.Options{}))
		rows, cols := make([]float64, n), make([]float64, n)
		for k, v := range values {
			v *= math.Exp(b.LogFactors[k/n] - b.LogFactors[k%n])
			rows[k/n] += v
			cols[k%n] += v
		}
		for i := range n {
			if b.Status != engine.Converged || !(math.Abs(rows[i]/cols[i]-1) < 2e-8) {
				t.Fatalf("trial %d: %v after %d, with row %d at %g and its column at %g",
					trial, b.Status, b.Iterations, i, rows[i], cols[i])
			}
		}
	}
}

func TestBalanceNamesAReducibleSet(t *testing.T) {
	d := table([][]float64{{0, 1, 0}, {1, 0, 0}, {1, 0, 1}}, nil, nil)
	_, err := engine.Balance(t.Context(), must(engine.NewMatrix(d.Entries)), engine.Options{})
	reducible, ok := errors.AsType[*engine.ReducibleError](err)
	if !ok || !slices.Equal(reducible.Indices, []int{2}) || reducible.OneWay != 1 {
		t.Errorf("got %#v", err)
	}
}
