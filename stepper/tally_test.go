package stepper_test

import (
	"testing"
	"unsafe"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

func TestTallyCountsTheChecksUpToAnyStep(t *testing.T) {
	if size := unsafe.Sizeof(stepper.Mark{}); size > 40 {
		t.Errorf("a mark takes %d bytes", size)
	}
	problem, err := setup.Load(t.Context(), setup.Spec{Input: setup.SamplePrefix + "island"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	options := engine.Options{Algorithm: engine.Scaling1, Checks: true, Profile: engine.Paper, MaxIterations: 2}
	s, err := stepper.New(t.Context(), problem.Problem, options)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var counts [engine.CutValue + 1][engine.Fails + 1]int
	var after [][len(counts)][engine.Fails + 1]int
	for e, err := range s.All(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range e.Checks {
			counts[c.Lemma][c.Outcome]++
		}
		after = append(after, counts)
		if len(after) == 1000 {
			break
		}
	}
	if counts[engine.WeightsValid][engine.Holds] < 256 {
		t.Fatalf("the run is too short to fill a page: %v", counts)
	}
	for step, counts := range after {
		for lemma, outcomes := range counts {
			for outcome, want := range outcomes {
				if got := s.History().Tally(engine.Lemma(lemma), engine.Outcome(outcome), step); got != want {
					t.Fatalf("step %d, lemma %d, outcome %d: got %d, want %d", step, lemma, outcome, got, want)
				}
			}
		}
	}
}
