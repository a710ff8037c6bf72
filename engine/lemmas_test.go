package engine_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// held counts the checks that held in a run. None may fail, and none may change the result.
func held(t *testing.T, d samples.Data, o engine.Options, counts map[engine.Lemma]int) {
	t.Helper()
	p := must(d.Problem())
	want := must(engine.Solve(t.Context(), p, o))
	o.Checks = true
	run := must(engine.NewRun(p, o))
	for e := range run.Events(t.Context()) {
		for _, c := range e.Checks {
			switch {
			case c.Outcome == engine.Fails || math.IsInf(c.Right, 0):
				t.Errorf("%+v, step %d: %v fails: %g > %g", o, e.Step, c.Lemma, c.Left, c.Right)
				return
			case c.Outcome == engine.Holds:
				counts[c.Lemma]++
			case c.Why == "":
				t.Fatalf("%v does not apply, for no reason given", c.Lemma)
			}
		}
	}
	if !reflect.DeepEqual(run.Result(), want) {
		t.Errorf("%+v ends differently when checked", o)
	}
}

// randomRun draws a problem and settings, a third of them with tiny targets.
func randomRun(seed uint64) (samples.Data, engine.Options) {
	random := rand.New(rand.NewPCG(seed, 5))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	d := randomData(random, int(pick(3, 10, 24)), pick(0.5, 2, 8, 30))
	hasTiny := random.IntN(3) == 0
	if hasTiny {
		tiny := pick(1e-6, 1e-15, 1e-80)
		clear(d.RowTargets)
		clear(d.ColTargets)
		for k, v := range d.Values {
			flow := min(v*1e300, 1)
			if k%d.Cols == 0 {
				flow *= tiny
			}
			d.RowTargets[k/d.Cols] += flow
			d.ColTargets[k%d.Cols] += flow
		}
	}
	o := engine.Options{
		Algorithm:     engine.Scaling0 + engine.Algorithm(seed%4),
		Profile:       engine.Profile(seed / 4 % 2),
		Warm:          engine.WarmStart(random.IntN(3)),
		Epsilon:       pick(1e-6, 1e-15),
		Diameter:      pick(0, 0, 1, 4),
		Radius:        pick(0, 0, 0.01, 1, 20),
		Rho:           pick(0, 1, 2, 40),
		K:             pick(1, 3),
		Sparsify:      pick(0, 0, 4),
		MaxIterations: 40,
	}
	if o.Profile == engine.Paper {
		o.Diameter = pick(1, 4, 30)
		o.MaxIterations = 8
		if hasTiny { // Scaling2 would take √h inner steps
			o.Warm = engine.WarmNone
			if o.Algorithm == engine.Scaling2 {
				o.MaxIterations = 1
			}
		}
	}
	return d, o
}

func TestNoCheckFailsOnACorrectRun(t *testing.T) {
	var counts [2]map[engine.Lemma]int
	for profile := range counts {
		counts[profile] = map[engine.Lemma]int{}
	}
	for seed := range uint64(400) {
		d, o := randomRun(seed)
		held(t, d, o, counts[o.Profile])
	}
	for profile, count := range counts {
		for l := range engine.CutValue + 1 {
			if l == engine.InsideBall != (count[l] == 0) {
				t.Errorf("%v held %d times under %v", l, count[l], engine.Profile(profile))
			}
		}
	}
}

func TestChecksHoldWithASparsifiedHessian(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling3, Warm: engine.WarmNone, Sparsify: 4, MaxIterations: 3}
	d := sample("positive:200")
	thinned := false
	for _, e := range events(t, d, o) {
		thinned = thinned || e.Vars.Sparsifier.EdgesAfter < e.Vars.Sparsifier.EdgesBefore
	}
	counts := map[engine.Lemma]int{}
	held(t, d, o, counts)
	if !thinned || counts[engine.FullValue] == 0 {
		t.Errorf("thinned is %v, and the checks were %v", thinned, counts)
	}
}

func TestEveryCheckAppliesOnTheDefaultRun(t *testing.T) {
	counts := map[engine.Lemma]int{}
	held(t, sample("outliers"), engine.Options{Algorithm: engine.Scaling3}, counts)
	for l := range engine.CutValue + 1 {
		if l != engine.InsideBall && counts[l] == 0 {
			t.Errorf("%v never held", l)
		}
	}
}

func TestCancellingFailsNoCheck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run := must(engine.NewRun(must(sample("outliers").Problem()), engine.Options{
		Algorithm: engine.Scaling1, Checks: true,
	}))
	for e := range run.Events(ctx) {
		if e.Kind == engine.KindModel {
			cancel()
		}
		for _, c := range e.Checks {
			if c.Outcome == engine.Fails {
				t.Errorf("%v fails on an unfinished solve", c.Lemma)
			}
		}
	}
}
