package stepper_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/stepper"
)

func TestRaceReportsStandingsThatStayAsTheyWere(t *testing.T) {
	p := problem("hessenberg")
	var reports [][]stepper.Entrant
	keep := func(standings []stepper.Entrant) { reports = append(reports, standings) }
	algorithms := []engine.Algorithm{engine.Newton, engine.RAS}
	field := must(stepper.Race(t.Context(), p, engine.Options{}, algorithms, 0, keep))

	halfway := func(s []stepper.Entrant) bool { return s[0].Finished && !s[1].Finished }
	if !slices.ContainsFunc(reports, halfway) {
		t.Error("no report shows the first finish alone")
	}
	for _, e := range field {
		result := must(engine.Solve(t.Context(), p, engine.Options{Algorithm: e.Algorithm}))
		want := engine.Progress{Iteration: result.Iterations, Error: result.Error, Passes: result.Passes}
		if last := e.Laps[len(e.Laps)-1].Progress; last != want {
			t.Errorf("%v ends at %+v, want %+v", e.Algorithm, last, want)
		}
	}
}

// RAS would need far more than its million iterations here.
func TestRaceStopsAnEntrantAtItsBudget(t *testing.T) {
	algorithms := []engine.Algorithm{engine.RAS}
	field := must(stepper.Race(t.Context(), problem("triangular"), engine.Options{}, algorithms, time.Nanosecond, nil))
	if field[0].Status != engine.Interrupted {
		t.Errorf("it ended %v", field[0].Status)
	}
}

func TestRateCountsEachIterationOnce(t *testing.T) {
	var e stepper.Entrant
	lap := func(iteration int, residual float64) {
		e.Laps = append(e.Laps, stepper.Lap{Progress: engine.Progress{Iteration: iteration, Error: residual}})
	}
	lap(0, 1)
	lap(1, 0.5)
	lap(1, 0.4) // the result, measured on both sides
	if rate, ok := e.Rate(); ok {
		t.Errorf("one iteration gave the rate %+v", rate)
	}
	lap(2, 0.25)
	if rate, ok := e.Rate(); !ok || math.Abs(rate.Factor-0.5) > 1e-12 {
		t.Errorf("halving gave the rate %+v", rate)
	}
}
