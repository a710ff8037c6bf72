package stepper_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
	"github.com/matscale/matscale/stepper"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func problem(spec string) *engine.Problem {
	s, size, err := samples.Find(spec)
	return must(must(s.Build(must(size, err))).Problem())
}

func start(t *testing.T, spec string, o engine.Options) *stepper.Stepper {
	t.Helper()
	s := must(stepper.New(t.Context(), problem(spec), o))
	t.Cleanup(s.Close)
	return s
}

func straight(t *testing.T, spec string, o engine.Options) []engine.Event {
	t.Helper()
	return slices.Collect(must(engine.NewRun(problem(spec), o)).Events(t.Context()))
}

func TestAnySeeksLandWhereSteppingDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	type scenario struct {
		spec    string
		options engine.Options
	}
	scenarios := []scenario{
		{"grid:900", engine.Options{}},
		{"positive:4", engine.Options{Algorithm: engine.Scaling0, Profile: engine.Paper, MaxIterations: 300}},
		{"positive:4", engine.Options{
			Algorithm: engine.Scaling3, Profile: engine.Paper, K: 2, Warm: engine.WarmScaling2,
		}},
		{"positive:60", engine.Options{Algorithm: engine.Scaling1, Sparsify: 4, MaxIterations: 5}},
	}
	for a := engine.Algorithm(0); (engine.Options{Algorithm: a}).Validate() == nil; a++ {
		for _, spec := range []string{"outliers", "extreme:4", "triangular:5"} {
			scenarios = append(scenarios, scenario{spec, engine.Options{Algorithm: a, MaxIterations: 120}})
		}
	}
	for _, c := range scenarios {
		c.options.Vectors, c.options.Checks = true, true
		want := straight(t, c.spec, c.options)
		s := must(stepper.NewFrugal(t.Context(), problem(c.spec), c.options))
		for range 40 {
			step := random.IntN(len(want)+4) - 2
			switch random.IntN(4) {
			case 0:
				step = s.Event().Step - 1
				must(s.Prev(t.Context()))
			case 1:
				step = s.Event().Step + 1
				must(s.Next(t.Context()))
			default:
				must(0, s.Seek(t.Context(), step))
			}
			step = min(max(step, 0), len(want)-1)
			if !reflect.DeepEqual(s.Event(), want[step]) {
				t.Fatalf("%v on %s, step %d:\n got %+v\nwant %+v",
					c.options.Algorithm, c.spec, step, s.Event(), want[step])
			}
		}
		s.Close()
	}
}

func TestAMillionEventsStaySmallAndSeekable(t *testing.T) {
	o := engine.Options{Algorithm: engine.RAS, Vectors: true, Checks: true}
	s := start(t, "triangular:8", o)
	must(0, s.Seek(t.Context(), 123_456))
	want := s.Event()
	must(0, s.Seek(t.Context(), 1_000_000))

	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	if live := memory.HeapAlloc >> 20; live > 90 { // the collector may double it
		t.Errorf("%d MB are live", live)
	}
	must(0, s.Seek(t.Context(), want.Step))
	if !reflect.DeepEqual(s.Event(), want) {
		t.Error("the replayed event differs")
	}
}

func TestStoppingEarlyLeaksNothing(t *testing.T) {
	before := runtime.NumGoroutine()
	for step := range 60 {
		s := must(stepper.NewFrugal(t.Context(), problem("outliers"), engine.Options{Algorithm: engine.Scaling3}))
		for e, err := range s.All(t.Context()) {
			if must(e, err).Step == step {
				break
			}
		}
		must(0, s.Seek(t.Context(), step/2))
		s.Close()
	}
	if after := runtime.NumGoroutine(); after > before {
		t.Errorf("%d goroutines became %d", before, after)
	}
}

func TestCancelling(t *testing.T) {
	life, end := context.WithCancel(t.Context())
	s := must(stepper.New(life, problem("hessenberg"), engine.Options{Algorithm: engine.RAS}))
	defer s.Close()

	move, cancel := context.WithCancel(t.Context())
	_, err := s.Forward(move, func(_ stepper.History, step int) bool {
		if step == 10 {
			cancel()
		}
		return false
	})
	cancel()
	if !errors.Is(err, context.Canceled) || s.Event().Step != 10 {
		t.Fatalf("a cancelled move returned %v at step %d", err, s.Event().Step)
	}
	if moved, err := s.Next(t.Context()); !moved || err != nil {
		t.Fatalf("the run did not survive a cancelled move: %v", err)
	}
	end()
	if _, err := s.Next(t.Context()); !errors.Is(err, stepper.ErrClosed) {
		t.Errorf("after its context ended, Next returned %v", err)
	}
}

func TestBreakpointsStopInBothDirections(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling3}
	all := straight(t, "outliers", o)
	becomes := func(holds func(engine.Event) bool) func(int) bool {
		return func(k int) bool { return holds(all[k]) && !holds(all[k-1]) }
	}
	for text, oracle := range map[string]func(step int) bool{
		"cut":                 func(k int) bool { return all[k].Kind == engine.KindCut },
		" Truncation ":        func(k int) bool { return all[k].Kind == engine.KindTruncate },
		"round && iter >= 11": func(k int) bool { return all[k].Kind == engine.KindRound && all[k].Iteration >= 11 },
		"mwu-basic":           becomes(func(e engine.Event) bool { return e.Phase == engine.PhaseMWUBasic }),
		"error<1e-4":          becomes(func(e engine.Event) bool { return e.Error < 1e-4 }),
		"maxweight>4":         becomes(func(e engine.Event) bool { return e.Vars.MaxWeight > 4 }),
		"iteration=3":         becomes(func(e engine.Event) bool { return e.Iteration == 3 }),
	} {
		var want, forward, backward []int
		for k := 1; k < len(all); k++ {
			if oracle(k) {
				want = append(want, k)
			}
		}
		s := start(t, "outliers", o)
		b := must(stepper.ParseBreakpoint(text))
		for must(s.Forward(t.Context(), b.Hit)) {
			forward = append(forward, s.Event().Step)
		}
		for must(s.Backward(t.Context(), b.Hit)) {
			backward = slices.Insert(backward, 0, s.Event().Step)
		}
		if len(want) == 0 || !slices.Equal(forward, want) || !slices.Equal(backward, want) {
			t.Errorf("%q stops at %v and, backwards, %v; want %v", text, forward, backward, want)
		}
	}
}

func TestRisingAndStall(t *testing.T) {
	for _, c := range []struct {
		text, spec string
		algorithm  engine.Algorithm
		want       bool
	}{
		{"rising", "hessenberg", engine.Scaling0, true},
		{"rising", "positive", engine.RAS, false},
		{"stall", "infeasible", engine.RAS, true},
		{"stall", "island", engine.RAS, true},
		{"stall", "extreme", engine.RAS, false}, // a plateau that ends
		{"lemma-fails", "outliers", engine.Scaling3, false},
	} {
		s := start(t, c.spec, engine.Options{Algorithm: c.algorithm, MaxIterations: 20_000, Checks: true})
		if got := must(s.Forward(t.Context(), must(stepper.ParseBreakpoint(c.text)).Hit)); got != c.want {
			t.Errorf("%s with %v on %s: stopped %v, at step %d", c.text, c.algorithm, c.spec, got, s.Event().Step)
		}
	}
}

func TestOutOfASubroutine(t *testing.T) {
	s := start(t, "outliers", engine.Options{Algorithm: engine.Scaling3})
	must(s.Forward(t.Context(), must(stepper.ParseBreakpoint("mwu-basic")).Hit))
	for _, want := range []engine.Kind{engine.KindSplice, engine.KindIterate} {
		must(s.Forward(t.Context(), stepper.OutOf(s.Event())))
		if s.Event().Kind != want {
			t.Errorf("stopped at %v, want %v", s.Event().Kind, want)
		}
	}
}

func TestBadBreakpointsAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"trunkate": "did you mean truncate?", "eror<1": "did you mean error?", "error": "needs one of",
		"error<abc": `"abc" after error< is not a number`, "cut>3": "write it alone", "": "a name is missing",
		"error!=1": "needs one of", "zzz": "try an event",
	} {
		if _, err := stepper.ParseBreakpoint(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParseBreakpoint(f *testing.F) {
	for _, seed := range []string{"error<1e-4", "cut && iteration>=3", "<<", "stall&&", "é\n=1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if b, err := stepper.ParseBreakpoint(text); err == nil {
			if _, err := stepper.ParseBreakpoint(b.String()); err != nil {
				t.Errorf("%q does not parse again: %v", b, err)
			}
		}
	})
}

func TestSpanMatchesItsMarks(t *testing.T) {
	s := start(t, "hessenberg", engine.Options{Algorithm: engine.Scaling0})
	must(0, s.Seek(t.Context(), 2000))
	h := s.History()
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		from := random.IntN(h.Len())
		to := from + 1 + random.IntN(h.Len()-from)
		lo := h.Mark(from).Error
		hi := h.Mark(from).Objective
		restarts := false
		for k := from; k < to; k++ {
			lo = min(lo, h.Mark(k).Error)
			hi = max(hi, h.Mark(k).Objective)
			restarts = restarts || h.Mark(k).Kind == engine.KindRestart
		}
		got := h.Span(from, to)
		if got.MinError != lo || got.MaxObjective != hi || got.HasKind(engine.KindRestart) != restarts {
			t.Fatalf("steps %d to %d: %+v", from, to, got)
		}
	}
}

func TestRaceFitsEachRate(t *testing.T) {
	race := func(spec string) []stepper.Entrant {
		o := engine.Options{MaxIterations: 20_000}
		return must(stepper.Race(t.Context(), problem(spec), o, []engine.Algorithm{engine.RAS, engine.Newton}, 0, nil))
	}
	field := race("hessenberg")
	gap := must(engine.Explain(t.Context(), problem("hessenberg"), 0)).Gap
	rate, _ := field[0].Rate()
	if math.Abs((1-rate.Factor)/gap-1) > 0.05 || !field[1].Finished || len(field[0].Laps) > 2000 {
		t.Errorf("RAS fitted %+v from %d laps; the gap is %g", rate, len(field[0].Laps), gap)
	}
	field = race("triangular:4")
	rate, _ = field[0].Rate()
	if math.Abs(rate.Power+1) > 0.05 || field[0].Status != engine.IterationLimit {
		t.Errorf("in the limit RAS fitted %+v, want 1/k", rate)
	}
}
