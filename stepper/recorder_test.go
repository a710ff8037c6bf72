package stepper

import (
	"math"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
)

// record makes a history of a start and then moves, which describe fills in.
func record(count int, describe func(step int, e *engine.Event)) History {
	var r recorder
	for step := range count {
		e := engine.Event{Kind: engine.KindIterate}
		if step == 0 {
			e.Kind = engine.KindStart
		}
		describe(step, &e)
		r.add(&e)
	}
	return r.History
}

func wantStops(t *testing.T, h History, text string, want ...int) {
	t.Helper()
	b, err := ParseBreakpoint(text)
	if err != nil {
		t.Fatal(err)
	}
	var got []int
	for step := range h.Len() {
		if b.Hit(h, step) {
			got = append(got, step)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%q stops at %v, want %v", text, got, want)
	}
}

func TestAStallIsFiftyMovesWithinOnePercent(t *testing.T) {
	falling := func(share float64) History { // by that share in 50 moves
		return record(200, func(step int, e *engine.Event) { e.Error = math.Pow(1-share, float64(step)/50) })
	}
	wantStops(t, falling(0.009), "stall", 51)
	wantStops(t, falling(0.011), "stall")
}

func TestBreakpointsReadTheirOwnQuantity(t *testing.T) {
	h := record(10, func(step int, e *engine.Event) {
		e.Objective = -float64(step)
		e.Passes = 10 * float64(step)
		e.Vars.Norm = 100 * float64(step)
		switch step {
		case 3:
			e.Objective = 0
			e.Checks = []engine.Check{{Outcome: engine.Holds}, {Outcome: engine.DoesNotApply}}
		case 5:
			e.Vars.Change = 1e-20 // too small to show in f
		case 7:
			e.Vars.MaxWeight = 1
			e.Checks = []engine.Check{{Outcome: engine.Holds}, {Outcome: engine.Fails}}
		}
	})
	wantStops(t, h, "rising", 3, 5)
	wantStops(t, h, "lemma-fails", 7)
	wantStops(t, h, "maxweight<2", 7)
	wantStops(t, h, "objective<=-6", 6)
	wantStops(t, h, "objective<-6", 7)
	wantStops(t, h, "passes>=20", 2)
	wantStops(t, h, "norm>200", 3)
	wantStops(t, h, "step==4", 4)
}

func TestSpansHoldEveryKindAndPhase(t *testing.T) {
	const odd = pageSize + 9
	kinds, phases := len(names(engine.ParseKind)), len(names(engine.ParsePhase))
	for k := range max(kinds, phases) {
		kind, phase := engine.Kind(k%kinds), engine.Phase(k%phases)
		h := record(3*pageSize, func(step int, e *engine.Event) {
			e.Kind, e.Phase = engine.KindStart, engine.PhaseWarmStart
			if step == odd {
				*e = engine.Event{Kind: kind, Phase: phase, Error: 1, Objective: -1}
			}
		})
		if s := h.Span(-5, 9999); !s.HasKind(kind) || !s.HasPhase(phase) || s.MaxError != 1 || s.MinObjective != -1 {
			t.Errorf("%v in %v is missing from %+v", kind, phase, s)
		}
		if s := h.Span(0, odd); s.HasKind(kind) != (kind == 0) || s.HasPhase(phase) != (phase == 0) {
			t.Errorf("%v in %v shows before its step", kind, phase)
		}
	}
}

func TestSuggestionsReachTheLastKindAndPhase(t *testing.T) {
	for typed, want := range map[string]string{"solvee": "solve", "knight-ruis": "knight-ruiz", "userr": "user"} {
		if got := suggest(typed); got != "did you mean "+want+"?" {
			t.Errorf("%s: %s", typed, got)
		}
	}
}
