package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

var allAlgorithms = listedAlgorithms()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample(spec string) samples.Data {
	s, size, err := samples.Find(spec)
	return must(s.Build(must(size, err)))
}

func table(rows [][]float64, r, c []float64) samples.Data {
	return samples.Data{
		Entries:    engine.Entries{Rows: len(rows), Cols: len(rows[0]), Values: slices.Concat(rows...)},
		RowTargets: r, ColTargets: c,
	}
}

// randomData is exactly scalable: its targets are the sums of another matrix on its pattern.
func randomData(random *rand.Rand, size int, sigma float64) samples.Data {
	d, n := 1+random.IntN(size), 1+random.IntN(size)
	density := random.Float64()
	data := samples.Data{
		Entries:    engine.Entries{Rows: d, Cols: n, Values: make([]float64, d*n)},
		RowTargets: make([]float64, d), ColTargets: make([]float64, n),
	}
	for k := range data.Values {
		if i, j := k/n, k%n; i%n == j || j%d == i || random.Float64() < density {
			data.Values[k] = math.Exp(sigma * random.NormFloat64())
			flow := 0.1 + random.Float64()
			data.RowTargets[i] += flow
			data.ColTargets[j] += flow
		}
	}
	return data
}

// apply recomputes the scaled matrix from the factors alone, densely.
func apply(d samples.Data, result engine.Result) []float64 {
	scaled := make([]float64, d.Rows*d.Cols)
	for i := range d.Rows {
		from, to := i*d.Cols, (i+1)*d.Cols
		if d.RowStart != nil {
			from, to = int(d.RowStart[i]), int(d.RowStart[i+1])
		}
		for k := from; k < to; k++ {
			j := k % d.Cols
			log := d.Values[k]
			if d.RowStart != nil {
				j = int(d.Col[k])
			}
			if !d.Log {
				mantissa, exponent := math.Frexp(log)
				log = math.Log(mantissa) + float64(exponent)*math.Ln2
			}
			scaled[i*d.Cols+j] = math.Exp(log + result.LogRowFactors[i] + result.LogColFactors[j])
		}
	}
	return scaled
}

// solved solves d and checks the sums of what the factors give.
func solved(t *testing.T, d samples.Data, o engine.Options) ([]float64, engine.Result) {
	t.Helper()
	p := must(d.Problem())
	result, err := engine.Solve(t.Context(), p, o)
	if err != nil || result.Status != engine.Converged {
		t.Fatalf("%v: %v at error %g after %d iterations, %v",
			o.Algorithm, result.Status, result.Error, result.Iterations, err)
	}
	scaled := apply(d, result)
	r, c := p.Targets()
	rows, cols := make([]float64, d.Rows), make([]float64, d.Cols)
	for k, v := range scaled {
		rows[k/d.Cols] += v
		cols[k%d.Cols] += v
	}
	for _, side := range [][2][]float64{{rows, r}, {cols, c}} {
		squares := 0.0
		for k, target := range side[1] {
			squares += (side[0][k] - target) * (side[0][k] - target) / max(target, 1e-300)
		}
		if e := math.Sqrt(squares * float64(d.Cols) / floats.Sum(c)); !(e <= 1.5e-8) {
			t.Fatalf("%v: the factors give error %g", o.Algorithm, e)
		}
	}
	return scaled, result
}

func events(t *testing.T, d samples.Data, o engine.Options) []engine.Event {
	t.Helper()
	return slices.Collect(must(engine.NewRun(must(d.Problem()), o)).Events(t.Context()))
}

func near(a, b []float64, tolerance float64) bool {
	return floats.Distance(a, b, math.Inf(1)) <= tolerance
}
