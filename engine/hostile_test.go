package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// hostileData mixes the ends of float64, zeros, and targets that may be tiny or impossible.
func hostileData(random *rand.Rand) samples.Data {
	d, n := 1+random.IntN(5), 1+random.IntN(5)
	data := samples.Data{
		Entries:    engine.Entries{Rows: d, Cols: n, Values: make([]float64, d*n), Log: random.IntN(3) == 0},
		RowTargets: make([]float64, d), ColTargets: make([]float64, n),
	}
	values := []float64{0, 0, 1, 1, 1, 2, 1e-8, 1e30, 1e-300, 1e300, 5e-324, math.MaxFloat64}
	if data.Log {
		values = []float64{math.Inf(-1), 0, 0, 1, -40, -1000, 3000, -1e5}
	}
	flows := [][]float64{{1, 2, 3}, {1, 1e-6, 1e6}, {1, 1e-40, 1e-200}, {1e-200, 3e-200}, {1e250}}[random.IntN(5)]
	for k := range data.Values {
		data.Values[k] = values[random.IntN(len(values))]
		flow := flows[random.IntN(len(flows))]
		if data.Values[k] != values[0] || random.IntN(4) == 0 {
			data.RowTargets[k/n] += flow
			data.ColTargets[k%n] += flow
		}
	}
	if random.IntN(10) == 0 {
		data.RowTargets[0] *= 2
	}
	return data
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func TestHostileProblemsNeverGiveNaN(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	for trial := range 1500 {
		d := hostileData(random)
		p, err := d.Problem()
		if err != nil {
			continue
		}
		o := engine.Options{
			Algorithm:     engine.Algorithm(trial % 7),
			Profile:       engine.Profile(trial / 7 % 4 / 3),
			Warm:          engine.WarmStart(trial % 3),
			MaxIterations: 30,
			Vectors:       true,
			Checks:        true,
		}
		if o.Profile == engine.Paper {
			o.K = 2
			o.Diameter = 3
			o.MaxIterations = 3
		}
		run, err := engine.NewRun(p, o)
		if errors.Is(err, engine.ErrNotScalable) {
			continue
		}
		for e := range must(run, err).Events(t.Context()) {
			if e.Step > 3000 {
				break
			}
			_, err := p.Scale(e.X)
			if !finite(e.Objective, e.Error, e.Passes, e.Vars.Change, e.Vars.Model) ||
				!finite(e.Delta...) || !finite(e.Weights...) || err != nil {
				t.Fatalf("trial %d, %v on %+v: %+v", trial, o.Algorithm, d, e)
			}
		}
		if r := run.Result(); !finite(r.Error, r.MaxRelativeError) {
			t.Fatalf("trial %d, %v on %+v: %+v", trial, o.Algorithm, d, r)
		}
	}
}

func TestNewtonSolvesHostileProblems(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 12))
	for trial := range 3000 {
		d := hostileData(random)
		p, err := d.Problem()
		if err != nil || p.Diagnose().Verdict == engine.Infeasible {
			continue
		}
		if r := must(engine.Solve(t.Context(), p, engine.Options{MaxIterations: 500})); r.Status != engine.Converged {
			t.Errorf("trial %d: %v at %g after %d on %+v", trial, r.Status, r.Error, r.Iterations, d)
		}
		c, err := engine.Explain(t.Context(), p, 0)
		if err == nil && !finite(c.Gap, c.PerDigit, c.Plateau, c.Iterations, c.RowRange) {
			t.Errorf("trial %d: %+v on %+v", trial, c, d)
		}
	}
}

// These end just short of ε if a failed line search is final, or if a step is stretched again and again.
func TestNewtonFinishesWhereRoundingMisleadsIt(t *testing.T) {
	random := rand.New(rand.NewPCG(99, 12))
	for trial := range 50_000 {
		d := hostileData(random)
		if !slices.Contains([]int{1641, 8588, 18364, 43286, 47571, 49260}, trial) {
			continue
		}
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{MaxIterations: 500}))
		if r.Status != engine.Converged {
			t.Errorf("trial %d: %v at %g after %d", trial, r.Status, r.Error, r.Iterations)
		}
	}
}
