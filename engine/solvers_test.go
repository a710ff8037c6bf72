package engine_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
)

// listedAlgorithms reads the engine's table, so that a new solver is tested with the rest.
func listedAlgorithms() (list []engine.Algorithm) {
	for a := engine.Algorithm(0); (engine.Options{Algorithm: a}).Validate() == nil; a++ {
		list = append(list, a)
	}
	return list
}

func TestEveryAlgorithmHasItsNames(t *testing.T) {
	if len(allAlgorithms) <= int(engine.KnightRuiz) {
		t.Fatalf("only %v are valid", allAlgorithms)
	}
	for _, a := range allAlgorithms {
		if parsed, err := engine.ParseAlgorithm(a.String()); parsed != a || err != nil {
			t.Errorf("%v parses as %v, %v", a, parsed, err)
		}
		for _, e := range events(t, sample("table"), engine.Options{Algorithm: a, MaxIterations: 3}) {
			_, err := engine.ParsePhase(e.Phase.String())
			name := e.Routine().String()
			if err != nil || name == "" || name == fmt.Sprintf("unknown(%d)", e.Routine()) {
				t.Fatalf("%v is in routine %q and phase %q", a, e.Routine(), e.Phase)
			}
		}
	}
	if a, _ := engine.ParseAlgorithm("Sinkhorn"); a != engine.RAS {
		t.Errorf("Sinkhorn is %v", a)
	}
}

// Each fork runs only after its parent has finished, so anything shared shows.
func TestForksYieldTheRestOfTheRun(t *testing.T) {
	for _, a := range allAlgorithms {
		for _, spec := range []string{"outliers", "triangular:5", "hic:12"} {
			o := engine.Options{Algorithm: a, MaxIterations: 12, Vectors: true}
			run := must(engine.NewRun(must(sample(spec).Problem()), o))
			var all []engine.Event
			forks := map[int]*engine.Run{}
			for e := range run.Events(t.Context()) {
				all = append(all, e)
				if fork, _ := run.Fork(); fork != nil {
					forks[len(all)] = fork
				}
			}
			if len(forks) == 0 && spec == "outliers" {
				t.Errorf("%v never forks", a)
			}
			for next, fork := range forks {
				rest := slices.Collect(fork.Events(t.Context()))
				if !reflect.DeepEqual(rest, all[next:]) || !reflect.DeepEqual(fork.Result(), run.Result()) {
					t.Fatalf("%v on %s: the fork before step %d goes another way", a, spec, next)
				}
			}
		}
	}
}

func TestEventsSayWhereTheyWereCalled(t *testing.T) {
	seen := map[string]bool{}
	for _, o := range []engine.Options{
		{Algorithm: engine.Scaling0},
		{Algorithm: engine.Scaling0, Profile: engine.Paper, Diameter: 2},
		{Algorithm: engine.Scaling1},
		{Algorithm: engine.Scaling3},
		{Algorithm: engine.Scaling3, Warm: engine.WarmScaling2},
	} {
		o.MaxIterations = 20
		for _, e := range events(t, sample("outliers"), o) {
			if len(e.Calls) != len(e.Stack)-1 {
				t.Fatalf("the stack %v has the calls %v", e.Stack, e.Calls)
			}
			for k, line := range e.Calls {
				seen[fmt.Sprint(e.Stack[k], line, e.Stack[k+1])] = true
			}
			inFull := slices.Contains(e.Stack, engine.RoutineMWUFull)
			if e.Recursion != (inFull && e.Routine() == engine.RoutineMWUBasic) {
				t.Fatalf("Recursion is %v in %v", e.Recursion, e.Stack)
			}
		}
	}
	want := map[string]bool{
		"Scaling0 3 LC":       true,
		"Scaling0 4 LC":       true,
		"Scaling1 5 MWUbasic": true,
		"Scaling3 1 Scaling0": true,
		"Scaling3 1 Scaling2": true,
		"Scaling3 5 MWUfull":  true,
		"MWUfull 11 MWUbasic": true,
	}
	if !reflect.DeepEqual(seen, want) {
		t.Errorf("the calls were %v", seen)
	}
}

func TestRoundsSayWhetherTheyAreInsideTheBall(t *testing.T) {
	seen := map[bool]bool{}
	for _, e := range events(t, sample("outliers"), engine.Options{Algorithm: engine.Scaling1, Vectors: true}) {
		if e.Kind != engine.KindRound {
			continue
		}
		seen[e.Vars.InsideBall] = true
		fill := 0.0
		for j, d := range e.Delta {
			fill += e.Weights[j] * d * d / (float64(len(e.Delta)) * e.Vars.Radius * e.Vars.Radius)
		}
		if e.Vars.InsideBall != (e.Vars.Multiplier == 0) || e.Vars.InsideBall && fill > 0.999 {
			t.Errorf("step %d fills %g of the ball, and InsideBall is %v", e.Step, fill, e.Vars.InsideBall)
		}
	}
	if len(seen) != 2 {
		t.Errorf("InsideBall was only %v", seen)
	}
}

func TestNewtonSaysWhenItUsesSymmetry(t *testing.T) {
	for spec, want := range map[string]bool{"hic": true, "hessenberg": false} {
		all := events(t, sample(spec), engine.Options{})
		solve := all[slices.IndexFunc(all, func(e engine.Event) bool { return e.Kind == engine.KindSolve })]
		if move := all[solve.Step+1]; solve.Vars.Symmetric != want || move.Vars.Symmetric != want {
			t.Errorf("%s: Symmetric is %v and then %v", spec, solve.Vars.Symmetric, move.Vars.Symmetric)
		}
	}
}

func TestOptionErrorsNameTheirField(t *testing.T) {
	for field, o := range map[string]engine.Options{
		"Epsilon":       {Epsilon: math.NaN()},
		"MaxIterations": {MaxIterations: -1},
		"Radius":        {Radius: 101},
		"Diameter":      {Diameter: 0.5},
		"K":             {K: 0.5},
		"Rho":           {Rho: -1},
		"Sparsify":      {Sparsify: 1},
		"Algorithm":     {Algorithm: 200},
		"Profile":       {Profile: 2},
		"Warm":          {Warm: 3},
	} {
		e, ok := errors.AsType[*engine.OptionError](o.Validate())
		if !ok || e.Field != field || reflect.ValueOf(o).FieldByName(e.Field).IsZero() {
			t.Errorf("%s: got %v", field, e)
		}
	}
}
