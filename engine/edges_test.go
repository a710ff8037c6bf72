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

// trueError recomputes the error of the worse side from the factors alone.
func trueError(d samples.Data, result engine.Result) float64 {
	rows, cols := make([]float64, d.Rows), make([]float64, d.Cols)
	for k, v := range apply(d, result) {
		rows[k/d.Cols] += v
		cols[k%d.Cols] += v
	}
	r, c := must(d.Problem()).Targets()
	on := len(slices.DeleteFunc(slices.Clone(c), func(v float64) bool { return v == 0 }))
	norm := func(sums, targets []float64) float64 {
		squares := 0.0
		for k, target := range targets {
			squares += (sums[k] - target) / max(target, 1e-300) * (sums[k] - target)
		}
		return math.Sqrt(squares * float64(on) / floats.Sum(c))
	}
	return max(norm(rows, r), norm(cols, c))
}

// symmetricData is feasible. It may be bipartite, have lines that are off, or be scalable only in the limit.
func symmetricData(random *rand.Rand) samples.Data {
	n := 2 + random.IntN(7)
	bipartite := random.IntN(3) == 0
	d := samples.Data{Entries: engine.Entries{Rows: n, Cols: n, Values: make([]float64, n*n)}}
	targets := make([]float64, n)
	for i := range n {
		for j := range i + 1 {
			if bipartite && (i+j)%2 == 0 || (i != 1 || j != 0) && random.IntN(2) == 0 {
				continue
			}
			d.Values[i*n+j] = math.Exp(random.NormFloat64())
			d.Values[j*n+i] = d.Values[i*n+j]
			if i == 1 || random.IntN(2) == 0 {
				flow := float64(1 + random.IntN(9))
				targets[i] += flow
				targets[j] += flow
			}
		}
	}
	d.RowTargets, d.ColTargets = targets, targets
	return d
}

func TestSymmetricProblemsGetOneFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 21))
	converged := map[engine.Verdict]int{}
	for trial := range 700 {
		d := symmetricData(random)
		p := must(d.Problem())
		o := engine.Options{
			Algorithm:     allAlgorithms[trial%len(allAlgorithms)],
			Epsilon:       []float64{1e-8, 1e-2, 0.3}[random.IntN(3)],
			MaxIterations: []int{2, 200}[random.IntN(2)],
		}
		run := must(engine.NewRun(p, o))
		best := math.Inf(1)
		for e := range run.Events(t.Context()) {
			best = min(best, e.Error)
		}
		r := run.Result()
		if got := trueError(d, r); math.Abs(got-r.Error) > 1e-12+1e-9*got || r.Error > max(best*(1+1e-9), o.Epsilon) {
			t.Fatalf("trial %d, %v: error %g is reported as %g, and the run reached %g",
				trial, o.Algorithm, got, r.Error, best)
		}
		if r.Status != engine.Converged {
			continue
		}
		converged[p.Diagnose().Verdict]++
		if !slices.Equal(r.LogRowFactors, r.LogColFactors) {
			t.Fatalf("trial %d, %v on %+v: %+v", trial, o.Algorithm, d, r)
		}
	}
	if converged[engine.Exact] < 50 || converged[engine.Limit] < 50 {
		t.Errorf("too few of one kind: %v", converged)
	}
}

func TestVerdictAloneAgreesWithTheDiagnosis(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 22))
	seen := map[engine.Verdict]int{}
	for range 2000 {
		d := symmetricData(random)
		d.RowTargets[random.IntN(d.Rows)] += float64(random.IntN(3)) // which may leave no way to meet them
		want := must(d.Problem()).Diagnose().Verdict
		seen[want]++
		if got := must(must(d.Problem()).Verdict(t.Context())); got != want {
			t.Fatalf("%+v is %v, but the verdict alone is %v", d, want, got)
		}
	}
	if len(seen) != 3 {
		t.Errorf("a verdict is missing: %v", seen)
	}
}

// leastLargestFactor returns the least largest log factor of a triangular matrix
// whose diagonal scales to 1 and whose other entries scale to at most most.
func leastLargestFactor(d samples.Data, most float64) (least float64) {
	n := d.Rows
	rise := make([]float64, n) // how far each row's log factor must lie above the lowest allowed
	for j := range n {
		diagonal := math.Log(d.Values[j*n+j])
		rise[j] = max(0, -diagonal)
		for i := range j {
			rise[j] = max(rise[j], rise[i]+math.Log(d.Values[i*n+j]/most)-diagonal)
		}
		least = max(least, (rise[j]+max(0, diagonal))/2)
	}
	return least
}

func TestFactorsInTheLimitAreNearlyTheLeast(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 22))
	for trial := range 200 {
		n := 3 + random.IntN(25)
		d := samples.Data{Entries: engine.Entries{Rows: n, Cols: n, Values: make([]float64, n*n)}}
		for k := range d.Values {
			if i, j := k/n, k%n; i == j || k == 1 || i < j && random.IntN(3) == 0 {
				d.Values[k] = math.Exp(random.NormFloat64())
			}
		}
		eps := []float64{1e-6, 1e-8, 1e-12}[trial%3]
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{Epsilon: eps}))
		if got := trueError(d, r); r.Status != engine.Converged || got > eps || got < eps/4 {
			t.Fatalf("trial %d: %v with error %g for ε = %g", trial, r.Status, got, eps)
		}
		largest := floats.Norm(slices.Concat(r.LogRowFactors, r.LogColFactors), math.Inf(1))
		low, high := leastLargestFactor(d, eps), leastLargestFactor(d, eps/4/math.Sqrt(float64(n)))
		if largest < low || largest > high {
			t.Errorf("trial %d: the largest log factor is %g, outside %g to %g", trial, largest, low, high)
		}
	}
}

func bell(n int, middle, width float64) []float64 {
	heights := make([]float64, n)
	for i := range heights {
		heights[i] = math.Exp(-math.Pow((float64(i)/float64(n)-middle)/width, 2) / 2)
	}
	floats.Scale(1/floats.Sum(heights), heights)
	return heights
}

func TestNewtonSolvesSharpKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 23))
	for trial := range 30 {
		n := 40 + random.IntN(60)
		kernel := math.Pow(10, -4-2.5*random.Float64())
		width := []float64{0.01, 0.02, 0.03, 0.1, 1}[trial%5]
		d := samples.Data{
			Entries:    engine.Entries{Rows: n, Cols: n, Values: make([]float64, n*n), Log: true},
			RowTargets: bell(n, 0.2, width), ColTargets: bell(n, 0.75, width),
		}
		points := make([][]float64, 2*n)
		for k := range points {
			points[k] = []float64{random.Float64(), random.Float64()}
		}
		for k := range d.Values {
			d.Values[k] = -math.Pow(floats.Distance(points[k/n], points[n+k%n], 2), 2) / kernel
		}
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{MaxIterations: 200}))
		if got := trueError(d, r); r.Status != engine.Converged || got > 1.2e-8 {
			t.Errorf("trial %d: %v with error %g after %d iterations", trial, r.Status, got, r.Iterations)
		}
	}
}

func TestTinyTargetsAreMet(t *testing.T) {
	// A matrix of ones scales to rᵢcⱼ/total, so its factors are the targets.
	d := table([][]float64{{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}, []float64{1e20, 0x1p-1074, 1},
		[]float64{0x1p-1030, 1e20, 1})
	rows, cols := []float64{0, -1074*math.Ln2 - 20*math.Ln10}, []float64{-1030*math.Ln2 - 20*math.Ln10, 0}
	for _, a := range []engine.Algorithm{engine.Newton, engine.RAS, engine.KnightRuiz} {
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{Algorithm: a}))
		gotRows := []float64{0, r.LogRowFactors[1] - r.LogRowFactors[0]}
		gotCols := []float64{r.LogColFactors[0] - r.LogColFactors[1], 0}
		if r.Status != engine.Converged || r.MaxRelativeError > 1e-7 ||
			!near(gotRows, rows, 1e-7) || !near(gotCols, cols, 1e-7) {
			t.Errorf("%v: %+v", a, r)
		}
	}
}

func TestTinyTargetsKeepTheirProportionsInTheVerdict(t *testing.T) {
	pattern := [][]float64{{1, 0}, {0, 1}, {0, 1}}
	for sum, want := range map[float64]engine.Verdict{2e-305: engine.Exact, 1e-305: engine.Infeasible} {
		d := table(pattern, []float64{1, 1e-305, 1e-305}, []float64{1, sum})
		if got := must(d.Problem()).Diagnose().Verdict; got != want {
			t.Errorf("two rows of 1e-305 into a column of %g: %v", sum, got)
		}
	}
}
