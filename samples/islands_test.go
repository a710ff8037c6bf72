package samples_test

import (
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

func TestIslandsRecursesEarlyOnSeveralColumnsForSeveralRounds(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sample, n, err := samples.Find("islands")
	must(err)
	d, err := sample.Build(n)
	must(err)
	p, err := d.Problem()
	must(err)
	run, err := engine.NewRun(p, engine.Options{Algorithm: sample.Solver, Vectors: true})
	must(err)

	var rounds []engine.Event
	for e := range run.Events(t.Context()) {
		if e.Kind == engine.KindSplice {
			break
		}
		if e.Recursion && e.Kind == engine.KindRound {
			rounds = append(rounds, e)
		}
	}
	if len(rounds) < 3 {
		t.Fatalf("the first recursion takes %d rounds", len(rounds))
	}
	first, last := rounds[0], rounds[len(rounds)-1]
	if first.Step > 30 || !slices.Equal(slices.Sorted(slices.Values(first.Columns)), []int{0, 1, 2, 3, 4, 5}) {
		t.Errorf("it starts at step %d, on the columns %v", first.Step, first.Columns)
	}
	if first.Vars.Reach <= 2*first.Vars.Radius || last.Vars.Reach > 0.9*first.Vars.Reach {
		t.Errorf("the longest step goes from %g to %g", first.Vars.Reach, last.Vars.Reach)
	}
	if slices.Min(first.Delta) >= 0 || slices.Max(first.Delta) <= 0 {
		t.Errorf("the steps all go one way: %v", first.Delta)
	}
}
