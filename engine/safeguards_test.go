package engine

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// No sound run on a small matrix needs these branches, so the tests put a fault in.

func smallRun(t *testing.T, o Options) *Run {
	t.Helper()
	p, err := NewProblem(referenceRun(t, 1, referenceX).obj.a, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := NewRun(p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestScaling3FallsBackOnMWUBasic(t *testing.T) {
	r := smallRun(t, Options{Algorithm: Scaling3, Warm: WarmNone})
	var first []Event
	for e := range r.Events(t.Context()) {
		if e.Iteration != 1 {
			continue
		}
		first = append(first, e)
		// MWUfull alone sees the gradient reversed, and so points uphill.
		if e.Kind == KindModel || e.Kind == KindExitAverage || e.Kind == KindExitCut {
			floats.Scale(-1, r.at.grad)
		}
	}
	k := slices.IndexFunc(first, func(e Event) bool { return e.Kind == KindFallback })
	if k < 0 || first[k+1].Routine() != RoutineMWUBasic {
		t.Fatal("MWUbasic did not take over")
	}
	if last := first[len(first)-1]; last.Objective >= first[0].Objective || r.Result().Status != Converged {
		t.Errorf("f went from %g to %g, and the run ended %v", first[0].Objective, last.Objective, r.Result().Status)
	}
}

// Line 5 of Algorithm 5, as printed, moves by the whole of δ.
func TestScaling2RejectsThePrintedStep(t *testing.T) {
	r := smallRun(t, Options{Algorithm: Scaling2, Profile: Paper})
	r.solver.(*scaling2).params.fixedStep = 1
	var before Event
	rejected := 0
	for e := range r.Events(t.Context()) {
		if e.Kind == KindReject {
			rejected++
			if e.Vars.Change < 0 || e.Objective != before.Objective || e.Vars.InnerSteps != 2*before.Rounds {
				t.Fatalf("after %+v came %+v", before, e)
			}
		}
		before = e
	}
	if result := r.Result(); rejected == 0 || result.Status != Stalled || result.Error < 1e-3 {
		t.Errorf("%d steps were rejected, and the run ended %v at %g", rejected, result.Status, result.Error)
	}
}
