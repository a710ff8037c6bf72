package engine_test

import (
	"context"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestWarmStartTakesTheStepsThatItAnnounces(t *testing.T) {
	for _, o := range []engine.Options{
		{},
		{Warm: engine.WarmScaling2},
		{Warm: engine.WarmNone},
		{Profile: engine.Paper, Diameter: 8.5, K: 2},
		{Profile: engine.Paper, Diameter: 8.5, K: 2, Warm: engine.WarmScaling2},
	} {
		o.Algorithm = engine.Scaling3
		o.MaxIterations = 1
		all, taken := events(t, skewed(), o), 0
		for _, e := range all {
			if e.Phase == engine.PhaseWarmStart && (e.Kind == engine.KindIterate || e.Kind == engine.KindReject) {
				taken++
			}
			if e.Warm.Done != taken {
				t.Fatalf("%+v, step %d: %+v after %d steps", o, e.Step, e.Warm, taken)
			}
		}
		if announced := all[0].Warm.Steps; announced != taken || all[len(all)-1].Iteration != 1 {
			t.Errorf("%+v: announced %d steps, and took %d", o, announced, taken)
		}
	}
}

func TestResultSaysWhereTheWarmStartWasStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := func(p engine.Progress) {
		if p.Warm.Done == 3 {
			cancel()
		}
	}
	r := must(engine.Solve(ctx, must(skewed().Problem()), engine.Options{Algorithm: engine.Scaling3, Progress: stop}))
	if r.Status != engine.Interrupted || r.Warm != (engine.WarmProgress{Done: 3, Steps: 8}) {
		t.Errorf("%v at %+v", r.Status, r.Warm)
	}
}
