package engine_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

func TestAllSolversFindTheSameMatrix(t *testing.T) {
	for _, name := range []string{
		"positive", "hessenberg", "transport", "bottleneck", "survey", "extreme", "precondition",
	} {
		t.Run(name, func(t *testing.T) {
			want, _ := solved(t, sample(name), engine.Options{Epsilon: 1e-12})
			for _, a := range allAlgorithms {
				got, _ := solved(t, sample(name), engine.Options{Algorithm: a})
				if !near(got, want, 1e-5*floats.Max(want)) {
					t.Errorf("%v differs by %g", a, floats.Distance(got, want, math.Inf(1)))
				}
			}
		})
	}
}

func TestKnownAnswers(t *testing.T) {
	underflowing := table([][]float64{{-1000, -1001}, {-1001, -1000}}, nil, nil)
	underflowing.Log = true
	faintColumn := table([][]float64{{0, -2000}, {0, -2001}}, nil, nil)
	faintColumn.Log = true
	root := 1 / (1 + math.Exp(0.5))
	for name, c := range map[string]struct {
		data      samples.Data
		want      []float64
		tolerance float64
	}{
		// From the README of ProportionalFitting.jl.
		"published": {
			table([][]float64{{40, 30, 20, 10}, {35, 50, 100, 75}, {30, 80, 70, 120}, {20, 30, 40, 50}},
				[]float64{150, 300, 400, 150}, []float64{200, 300, 400, 100}),
			[]float64{
				64.5585, 46.2325, 35.3843, 3.82473, 49.9679, 68.1594, 156.499, 25.3742,
				56.7219, 144.428, 145.082, 53.7673, 28.7516, 41.18, 63.0347, 17.0337,
			}, 5e-4,
		},
		"every entry underflows": {underflowing, []float64{0.731059, 0.268941, 0.268941, 0.731059}, 1e-6},
		"one column underflows":  {faintColumn, []float64{root, 1 - root, 1 - root, root}, 1e-7},
		"plateau": {
			table([][]float64{{1, 1e-300}, {1, 1}}, []float64{3, 1}, []float64{2, 2}),
			[]float64{2, 1, 0, 1}, 1e-6,
		},
		"nearly triangular": {
			table([][]float64{{1, 1}, {1e-8, 1}}, nil, nil),
			[]float64{1e4 / 10001, 1.0 / 10001, 1.0 / 10001, 1e4 / 10001}, 1e-8,
		},
		"zero target": {
			table([][]float64{{1, 2}, {3, 4}}, []float64{0, 2}, []float64{1, 1}),
			[]float64{0, 0, 1, 1}, 1e-7,
		},
		"rectangular": {table([][]float64{{1, 1}}, nil, nil), []float64{0.5, 0.5}, 1e-9},
		"the ends of float64": {
			table([][]float64{{1.7e308, 1.7e308}, {5e-324, 5e-324}}, nil, nil),
			[]float64{0.5, 0.5, 0.5, 0.5}, 1e-9,
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, a := range allAlgorithms {
				if got, _ := solved(t, c.data, engine.Options{Algorithm: a}); !near(got, c.want, c.tolerance) {
					t.Errorf("%v gives %v, want %v", a, got, c.want)
				}
			}
		})
	}
}

func TestRandomProblemsConverge(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 300 {
		solved(t, randomData(random, 30, []float64{1, 10, 60}[trial%3]), engine.Options{MaxIterations: 300})
	}
	for trial := range 40 {
		d := randomData(random, 12, 2)
		for _, a := range allAlgorithms {
			solved(t, d, engine.Options{Algorithm: a, Warm: engine.WarmStart(trial % 3)})
		}
	}
}

// The counts are those of an independent NumPy model.
func TestIterationCountsOnHessenberg(t *testing.T) {
	for a, want := range map[engine.Algorithm]float64{
		engine.RAS: 18534, engine.Scaling0: 928, engine.Scaling1: 7, engine.Scaling2: 17, engine.Scaling3: 5,
	} {
		_, r := solved(t, sample("hessenberg"), engine.Options{Algorithm: a})
		if math.Abs(float64(r.Iterations)-want) > 0.2*want {
			t.Errorf("%v took %d iterations, want about %g", a, r.Iterations, want)
		}
	}
}

func TestPaperProfileFinishes(t *testing.T) {
	want, _ := solved(t, sample("positive:8"), engine.Options{})
	for _, o := range []engine.Options{
		{Algorithm: engine.Scaling0}, {Algorithm: engine.Scaling1}, {Algorithm: engine.Scaling2},
		{Algorithm: engine.Scaling3}, {Algorithm: engine.Scaling3, Warm: engine.WarmScaling2},
	} {
		o.Profile = engine.Paper
		if got, _ := solved(t, sample("positive:8"), o); !near(got, want, 1e-7) {
			t.Errorf("%v finds another matrix", o.Algorithm)
		}
	}
}

func TestLimitOnlyGivesATrueScaling(t *testing.T) {
	for _, a := range []engine.Algorithm{engine.Newton, engine.Scaling1, engine.Scaling2, engine.Scaling3} {
		got, _ := solved(t, sample("triangular"), engine.Options{Algorithm: a})
		for k, v := range got {
			if k/32 != k%32 && v > 1e-6 {
				t.Fatalf("%v leaves %g in entry (%d, %d)", a, v, k/32, k%32)
			}
		}
	}
	solved(t, sample("triangular:400"), engine.Options{}) // its factors pass 1e308 many times over
}

func TestSparsifiedRunsConverge(t *testing.T) {
	for _, a := range []engine.Algorithm{engine.Scaling1, engine.Scaling2, engine.Scaling3} {
		o := engine.Options{Algorithm: a, Sparsify: 3}
		_, result := solved(t, sample("positive:100"), o)
		if v := result.Sparsifier; 2*v.EdgesAfter > v.EdgesBefore || v.High > 3 {
			t.Errorf("%v kept %d of %d edges at quality %g", a, v.EdgesAfter, v.EdgesBefore, v.High)
		}
	}
}

func TestDiameterHoldsXInItsBox(t *testing.T) {
	for _, a := range []engine.Algorithm{engine.Scaling1, engine.Scaling2, engine.Scaling3} {
		o := engine.Options{Algorithm: a, Diameter: 1, Warm: engine.WarmNone, MaxIterations: 12}
		reached := false
		for _, e := range events(t, sample("hessenberg"), o) {
			if e.Vars.Norm > e.Vars.Diameter+1e-12 {
				t.Fatalf("%v: ‖x‖∞ = %g is beyond N = %g", a, e.Vars.Norm, e.Vars.Diameter)
			}
			reached = reached || e.Vars.Norm > 0.95*e.Vars.Diameter
		}
		if !reached {
			t.Errorf("%v never came near the bound", a)
		}
	}
}

func TestDiameterBoundsHold(t *testing.T) {
	for _, name := range []string{"positive", "hessenberg", "outliers", "survey"} {
		_, result := solved(t, sample(name), engine.Options{})
		bounds := must(sample(name).Problem()).Diameters(1e-8)
		norm := (floats.Max(result.LogColFactors) - floats.Min(result.LogColFactors)) / 2
		if norm > bounds.Exact || norm > bounds.Limit || (bounds.Positive == 0) != (name == "hessenberg") ||
			bounds.Positive > 0 && norm > bounds.Positive {
			t.Errorf("%s: ‖x*‖∞ = %g against %+v", name, norm, bounds)
		}
	}
}

func TestSymmetricProblemHasEqualFactors(t *testing.T) {
	if _, r := solved(t, sample("hic"), engine.Options{}); !near(r.LogRowFactors, r.LogColFactors, 1e-7) {
		t.Error("X differs from Y")
	}
}

// With no diagonal, some of these are bipartite and defeat the symmetric step.
func TestSymmetricProblemsConverge(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	for trial := range 300 {
		n := 2 + random.IntN(60)
		d := samples.Data{
			Entries:    engine.Entries{Rows: n, Cols: n, Values: make([]float64, n*n)},
			RowTargets: make([]float64, n),
		}
		link := func(i, j int) {
			v := math.Exp([]float64{0.1, 3, 30}[trial%3] * random.NormFloat64())
			d.Values[i*n+j], d.Values[j*n+i] = v, v
			d.RowTargets[i]++
			d.RowTargets[j]++
		}
		for i := range n {
			link(i, (i+1)%n)
			if trial%2 == 0 {
				link(i, i)
			}
		}
		d.ColTargets = d.RowTargets
		solved(t, d, engine.Options{MaxIterations: 300})
	}
	band := samples.Data{Entries: engine.Entries{Rows: 500, Cols: 500, Values: make([]float64, 500*500)}}
	for i := range 499 {
		band.Values[501*i], band.Values[501*i+501] = 2, 2
		band.Values[501*i+1], band.Values[501*i+500] = 1, 1
	}
	if _, r := solved(t, band, engine.Options{}); r.Passes > 60 {
		t.Errorf("a symmetric chain took %g passes", r.Passes)
	}
}

func TestResultsDoNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"transport:600", "grid:40000"} {
		var first engine.Result
		for _, cores := range []int{1, 3} {
			runtime.GOMAXPROCS(cores)
			r := must(engine.Solve(t.Context(), must(sample(name).Problem()), engine.Options{MaxIterations: 6}))
			if cores == 1 {
				first = r
			} else if !reflect.DeepEqual(r, first) {
				t.Errorf("%s: %d cores give another result", name, cores)
			}
		}
	}
}

func TestStoppingShortReportsTheBestSoFar(t *testing.T) {
	p := must(sample("hessenberg").Problem())
	best := math.Inf(1)
	r := must(engine.Solve(t.Context(), p, engine.Options{
		Algorithm:     engine.Scaling0,
		MaxIterations: 200,
		Progress:      func(now engine.Progress) { best = min(best, now.Error) },
	}))
	if r.Status != engine.IterationLimit || r.Iterations != 200 || math.Abs(r.Error-best) > 1e-12 {
		t.Errorf("got %v after %d iterations at %g; the best was %g", r.Status, r.Iterations, r.Error, best)
	}

	for _, a := range allAlgorithms {
		ctx, cancel := context.WithCancel(t.Context())
		r = must(engine.Solve(ctx, p, engine.Options{Algorithm: a, Progress: func(engine.Progress) { cancel() }}))
		cancel()
		if r.Status != engine.Interrupted || r.Iterations > 1 {
			t.Errorf("%v: got %v after %d iterations", a, r.Status, r.Iterations)
		}
		easy := must(sample("positive").Problem())
		r = must(engine.Solve(t.Context(), easy, engine.Options{Algorithm: a, Epsilon: 1e-30}))
		if r.Status != engine.Stalled || r.Error > 1e-13 {
			t.Errorf("%v below rounding: got %v at %g", a, r.Status, r.Error)
		}
	}
}

func TestInfeasibleRunFallsWithoutBound(t *testing.T) {
	d := table([][]float64{{1, 0}, {1, 1}}, []float64{3, 1}, []float64{2, 2})
	_, err := engine.Solve(t.Context(), must(d.Problem()), engine.Options{})
	if !errors.Is(err, engine.ErrNotScalable) {
		t.Errorf("Solve returned %v", err)
	}
	for _, a := range allAlgorithms {
		all := events(t, d, engine.Options{Algorithm: a, MaxIterations: 200})
		if last := all[len(all)-1]; !(last.Objective < -50) || !(last.Error > 0.1) {
			t.Errorf("%v ends with f = %g and error %g", a, last.Objective, last.Error)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	ones := [][]float64{{1, 1}, {1, 1}}
	for want, d := range map[string]samples.Data{
		"entry (1, 0) is -2":  table([][]float64{{1, 1}, {-2, 1}}, nil, nil),
		"entry (0, 1) is NaN": table([][]float64{{1, math.NaN()}}, nil, nil),
		"needs 4 values":      table([][]float64{{1, 1}, {1}}, nil, nil),
		"at least one row":    {},
		"out of order": {Entries: engine.Entries{
			Rows: 1, Cols: 3, RowStart: []int32{0, 2}, Col: []int32{1, 1}, Values: []float64{1, 1},
		}},
		"RowStart must rise": {Entries: engine.Entries{
			Rows: 1, Cols: 3, RowStart: []int32{0, 3}, Col: []int32{1}, Values: []float64{1},
		}},
		"3 row targets for 2":  table(ones, []float64{1, 1, 1}, nil),
		"column target 1 is -": table(ones, nil, []float64{1, -1}),
		"every target is 0":    table(ones, []float64{0, 0}, []float64{0, 0}),
		"too large to add":     table(ones, []float64{1e308, 1e308}, nil),
	} {
		if _, err := d.Problem(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if err := (engine.Options{Sparsify: 0.5}).Validate(); err == nil {
		t.Error("κ below 1 was accepted")
	}
}

func TestScaleMatchesItsFactors(t *testing.T) {
	d := table([][]float64{{1, 2, 0}, {3, 4, 5}, {6, 0, 7}}, []float64{3, 0, 5}, []float64{6, 2, 0})
	p := must(d.Problem())
	rows := must(p.Scale([]float64{0.5, -300, 0}))
	for _, s := range []*engine.Scaled{rows, rows.ScaleColumns([]float64{-1, 299, 0})} {
		want := apply(d, engine.Result{LogRowFactors: s.LogRowFactors, LogColFactors: s.LogColFactors})
		got := make([]float64, 9)
		rowSums, colSums := make([]float64, 3), make([]float64, 3)
		for i := range 3 {
			for j, v := range s.Row(i) {
				got[3*i+j] = v
				rowSums[i] += v
				colSums[j] += v
			}
		}
		if !near(got, want, 1e-12) || !near(s.RowSums, rowSums, 1e-12) || !near(s.ColSums, colSums, 1e-12) {
			t.Errorf("got %v with sums %v and %v, want %v", got, s.RowSums, s.ColSums, want)
		}
	}
	if !near(rows.RowSums, d.RowTargets, 1e-12) {
		t.Errorf("rows sum to %v", rows.RowSums)
	}
}
