package tour_test

import (
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/stepper"
)

// The lessons take their numbers from the run. This checks the words around them.
func TestLessonsSayWhatHappens(t *testing.T) {
	type run = *stepper.Stepper
	strays := func(s run) bool { return s.Event().Vars.Reach > 2*s.Event().Vars.Radius }
	fits := func(s run) bool { return s.Event().Round > 3 && !strays(s) }
	for _, claim := range []struct {
		lesson string
		stop   int
		words  string
		holds  func(run) bool
	}{
		{"by-hand", 2, "the columns slip by less", func(s run) bool {
			return s.Event().Error < s.History().Mark(0).Error/2
		}},
		{"impossible", 1, "the error is stuck", func(s run) bool {
			return s.Event().Error > 0.999*s.History().Mark(100).Error
		}},
		{"slow", 0, "it almost stops", func(s run) bool {
			return s.Event().Error > 0.9*s.History().Mark(s.Event().Step-200).Error
		}},
		{"coupling", 1, "z runs ahead", func(s run) bool {
			return slices.Max(s.Event().Mirror) > 1.2*slices.Max(s.Event().X)
		}},
		{"coupling", 2, "z overshoots", func(s run) bool {
			return s.History().Span(0, s.Event().Step).HasKind(engine.KindRestart)
		}},
		{"box", 1, "the step leaves the box", func(s run) bool { return strays(s) && s.Event().Vars.MaxWeight == 1 }},
		{"box", 2, "the squeezed ball holds it back", fits},
		{"mwubasic", 0, "a column strays", strays},
		{"mwubasic", 1, "the average is within twice the box", fits},
		{"mwufull", 1, "f is not flat", func(s run) bool { return s.Event().Vars.Slope < -0.1 }},
		{"mwufull", 3, "f is nearly flat", func(s run) bool {
			return s.Event().Vars.Slope > -1e-3 && s.Event().Vars.Curvature < 1e-3
		}},
		{"mwufull", 4, "the step is pulled in", func(s run) bool { return !strays(s) }},
	} {
		number, err := tour.Find(claim.lesson)
		if err != nil {
			t.Fatal(err)
		}
		l := tour.Lessons()[number-1]
		problem, err := setup.Load(t.Context(), setup.Spec{Input: setup.SamplePrefix + l.Sample}, nil)
		if err != nil {
			t.Fatal(err)
		}
		l.Options.Vectors = true
		s, err := stepper.New(t.Context(), problem.Problem, l.Options)
		if err != nil {
			t.Fatal(err)
		}
		if err := l.Arrive(claim.stop)(t.Context(), s); err != nil || !claim.holds(s) {
			t.Errorf("%s, stop %d: %q is not so: %+v, %v", claim.lesson, claim.stop+1, claim.words, s.Event().Vars, err)
		}
		s.Close()
	}
}
