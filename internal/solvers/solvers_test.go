package solvers_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/views"
)

func TestEverySolverOfTheEngineIsPresented(t *testing.T) {
	var known []engine.Algorithm
	for a := engine.Algorithm(0); (engine.Options{Algorithm: a}).Validate() == nil; a++ {
		known = append(known, a)
	}
	if presented := slices.Sorted(slices.Values(solvers.Algorithms())); !slices.Equal(presented, known) {
		t.Fatalf("the engine has %v, but %v are presented", known, presented)
	}
	hues := map[canvas.Hue]bool{}
	for _, s := range solvers.All() {
		if s.Title == "" || s.About == "" || hues[s.Hue] {
			t.Errorf("%v lacks a title, a line in the menu or a colour of its own", s.Algorithm)
		}
		hues[s.Hue] = true
	}
}

func TestEveryEventHasItsLineStageSentenceAndPane(t *testing.T) {
	for _, solver := range solvers.All() {
		for _, sample := range []string{"outliers", "hic:12", "triangular:5", "table"} {
			for _, o := range []engine.Options{{}, {Warm: engine.WarmScaling2}, {Profile: engine.Paper, Diameter: 3}} {
				o.Algorithm, o.Vectors, o.MaxIterations = solver.Algorithm, true, 30
				checkRun(t, solver, sample, o)
			}
		}
	}
}

func checkRun(t *testing.T, solver *scene.Solver, sample string, o engine.Options) {
	problem, err := setup.Load(t.Context(), setup.Spec{Input: setup.SamplePrefix + sample}, nil)
	if err != nil {
		t.Fatal(err)
	}
	run, err := engine.NewRun(problem.Problem, o)
	if err != nil {
		t.Fatal(err)
	}
	s := &scene.Scene{Options: o, Solver: solver}
	if s.Subject, err = scene.NewSubject(problem, 1e-8); err != nil {
		t.Fatal(err)
	}
	cells := canvas.New(50, 10, canvas.NewTheme(canvas.Look{}))
	for e := range run.Events(t.Context()) {
		s.Event = e
		for depth, line := range append(slices.Clone(e.Calls), e.Line) {
			lines := solver.Listing(e.Stack[depth]).Lines
			if line < 1 || line > len(lines) || strings.TrimSpace(lines[line-1]) == "end" {
				t.Fatalf("%v on %s, step %d: %v has no line %d", solver.Title, sample, e.Step, e.Stack[depth], line)
			}
		}
		active := slices.DeleteFunc(solver.Stages(s), func(stage scene.Stage) bool { return !stage.Active })
		if len(active) != 1 && e.Kind != engine.KindDone {
			t.Fatalf("%v on %s, %v: the active stages are %v", solver.Title, sample, e.Kind, active)
		}
		if text := s.Narration(); strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
			t.Fatalf("%v on %s, step %d: %s", solver.Title, sample, e.Step, text)
		}
		views.Pane(cells, s, solver.Inside(s), false)
		if e.Step == 400 {
			return
		}
	}
}

func TestArgsGiveTheSameOptions(t *testing.T) {
	want := engine.Options{
		Algorithm: engine.Scaling2, Profile: engine.Paper, Warm: engine.WarmNone, Epsilon: 1e-5, MaxIterations: 7,
		Seed: 1 << 63, Radius: 0.1, Diameter: 30, K: 2, Rho: 1.5, Sparsify: 3,
	}
	got, args := engine.Options{Algorithm: want.Algorithm}, solvers.Args(want)
	for _, s := range solvers.Settings() {
		if err := s.Set(&got, args[slices.Index(args, "--"+s.Flag)+1]); err != nil {
			t.Fatal(err)
		}
		if reflect.ValueOf(got).FieldByName(s.Field).IsZero() {
			t.Errorf("--%s does not set %s", s.Flag, s.Field)
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%q gives %+v", args, got)
	}
}

func TestListingsShowWherePracticalDeparts(t *testing.T) {
	full := solvers.Of(engine.Scaling3).Listing(engine.RoutineMWUFull)
	for number, mark := range map[int]string{6: "s ≤ ⌈ρ⌉", 9: "R·vₖᵀHvₖ"} {
		practical, departs := full.Line(number, engine.Practical)
		paper, _ := full.Line(number, engine.Paper)
		if !departs || !strings.Contains(practical, mark) || strings.Contains(paper, mark) {
			t.Errorf("line %d reads %q, and under the paper profile %q", number, practical, paper)
		}
	}
}
