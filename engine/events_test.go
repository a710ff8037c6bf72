package engine_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

// TestMWUFullBranches rebuilds what each branch of Algorithm 7 should do to the
// numbers from the events before it.
func TestMWUFullBranches(t *testing.T) {
	const n, radius = 32, 0.25
	all := events(t, sample("outliers"), engine.Options{Algorithm: engine.Scaling3, Vectors: true})
	seen := map[engine.Kind]int{}
	var sum, step, inner []float64 // Σδ outside S, this round's δ, and the recursion's answer
	var cutColumns []int
	cut := false

	for k, e := range all {
		if e.Phase == engine.PhaseWarmStart && seen[engine.KindRound] > 0 {
			t.Fatal("the warm start resumed")
		}
		seen[e.Kind]++
		if e.Routine() == engine.RoutineMWUBasic {
			inner = e.Delta
			if len(e.Stack) != 3 || len(e.Delta) != len(e.Columns) {
				t.Fatalf("step %d: a recursion with stack %v", k, e.Stack)
			}
			continue
		}
		switch e.Kind {
		case engine.KindModel:
			sum = make([]float64, n)
			cutColumns = nil
		case engine.KindRound:
			step = e.Delta
			cut = false
		case engine.KindRecurse, engine.KindCut:
			for j, d := range step {
				if !slices.Contains(e.Columns, j) && math.Abs(d) > e.Vars.Rho/2*radius {
					t.Errorf("step %d: column %d has |δ| = %g but was left in", k, j, math.Abs(d))
				}
			}
			cut = e.Kind == engine.KindCut
			if cut {
				cutColumns = append(cutColumns, e.Columns...)
			}
			if cut != (e.Vars.Cuts == all[k-1].Vars.Cuts+1) {
				t.Errorf("step %d: |S| went from %d to %d", k, all[k-1].Vars.Cuts, e.Vars.Cuts)
			}
		case engine.KindSplice:
			step = slices.Clone(step)
			for p, j := range e.Columns {
				if math.Abs(inner[p]) >= math.Abs(step[j]) || math.Abs(inner[p]) > 2*radius {
					t.Errorf("step %d: the recursion turned %g into %g", k, step[j], inner[p])
				}
				step[j] = inner[p]
			}
			if !slices.Equal(e.Delta, step) {
				t.Errorf("step %d: the splice changed other columns", k)
			}
		case engine.KindTruncate:
			checkTruncation(t, e, all[k+1])
		case engine.KindReweight:
			if !cut {
				floats.Add(sum, step)
			}
		case engine.KindExitAverage:
			floats.Scale(1/float64(e.Round), sum)
			if !near(e.Delta, sum, 1e-12) || float64(e.Vars.Cuts) > float64(e.Round)/(2*e.Vars.K) {
				t.Errorf("step %d: not the average of the rounds outside S", k)
			}
		case engine.KindExitCut:
			for j, d := range e.Delta {
				if d != 0 && !slices.Contains(cutColumns, j) {
					t.Errorf("step %d: column %d moves but was never cut", k, j)
				}
			}
			if floats.Norm(e.Delta, math.Inf(1)) != radius || all[k+1].Objective >= e.Objective {
				t.Errorf("step %d: the cut direction %v does not lower f", k, e.Delta)
			}
		case engine.KindIterate:
			want := floats.AddScaledTo(make([]float64, n), all[k-1].X, e.Vars.StepLength, e.Delta)
			if !near(e.X, want, 1e-12) {
				t.Errorf("step %d: x did not move by t·δ", k)
			}
		default:
		}
	}
	for _, kind := range []engine.Kind{
		engine.KindWarmDone, engine.KindTruncate, engine.KindCut, engine.KindRecurse,
		engine.KindExitAverage, engine.KindExitCut,
	} {
		if seen[kind] == 0 {
			t.Errorf("no %v event", kind)
		}
	}
}

// checkTruncation confirms that a clipped column's weight grew by the cap, not by its step.
func checkTruncation(t *testing.T, e, after engine.Event) {
	t.Helper()
	growth := func(j int) float64 { return math.Log(after.Weights[j]/e.Weights[j]) / e.Vars.Eta * e.Vars.Radius }
	free := -1 // a column that is neither clipped nor on the floor
	for j, d := range e.Delta {
		if clipped := math.Abs(d) > e.Vars.Cap; clipped != slices.Contains(e.Columns, j) {
			t.Errorf("step %d: column %d has |δ| = %g against the cap %g", e.Step, j, math.Abs(d), e.Vars.Cap)
		} else if !clipped && after.Weights[j] > 0.5 {
			free = j
		}
	}
	for _, j := range e.Columns {
		if counted := growth(j) - growth(free) + math.Abs(e.Delta[free]); math.Abs(counted-e.Vars.Cap) > 1e-9 {
			t.Errorf("step %d: column %d was charged %g, want the cap %g", e.Step, j, counted, e.Vars.Cap)
		}
	}
}

func TestWatchingChangesNothing(t *testing.T) {
	for _, name := range []string{"outliers", "triangular:6"} {
		for _, a := range allAlgorithms {
			p := must(sample(name).Problem())
			o := engine.Options{Algorithm: a, MaxIterations: 40}
			want := must(engine.Solve(t.Context(), p, o))
			o.Vectors = true
			o.Checks = true
			run := must(engine.NewRun(p, o))
			var last engine.Event
			for e := range run.Events(t.Context()) {
				last = e
			}
			if !reflect.DeepEqual(run.Result(), want) ||
				last.Kind != engine.KindDone || last.Iteration != want.Iterations {
				t.Errorf("%v on %s ends differently when watched", a, name)
			}
		}
	}
}

func TestEventsDescribeTheirOwnX(t *testing.T) {
	d := sample("triangular:6")
	d.Values[6] = 0.5 // a block with two columns
	p := must(d.Problem())
	for _, a := range allAlgorithms {
		for _, e := range events(t, d, engine.Options{Algorithm: a, Vectors: true, MaxIterations: 10}) {
			sums := slices.Clone(must(p.Scale(e.X)).ColSums)
			floats.AddConst(-1, sums)
			if got := floats.Norm(sums, 2); math.Abs(got-e.Error) > 1e-9 {
				t.Fatalf("%v, step %d: X has error %g, the event says %g", a, e.Step, got, e.Error)
			}
		}
	}
}
