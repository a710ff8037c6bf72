// Package scenetest makes scenes for the tests of what draws them.
package scenetest

import (
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// At runs a sample up to a breakpoint.
func At(t *testing.T, sample string, a engine.Algorithm, until string) *scene.Scene {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	problem, err := setup.Load(t.Context(), setup.Spec{Input: setup.SamplePrefix + sample}, nil)
	must(err)
	s := &scene.Scene{Options: engine.Options{Algorithm: a, Vectors: true, Checks: true}, Solver: &scene.Solver{}}
	s.Subject, err = scene.NewSubject(problem, s.Epsilon())
	must(err)
	run, err := stepper.New(t.Context(), problem.Problem, s.Options)
	must(err)
	defer run.Close()
	stop, err := stepper.ParseBreakpoint(until)
	must(err)
	if !stop.Hit(run.History(), 0) {
		_, err = run.Forward(t.Context(), stop.Hit)
		must(err)
	}
	s.Event, s.History = run.Event(), run.History()
	s.Scaled, err = problem.Problem.Scale(s.Event.X)
	must(err)
	s.Call, err = new(scene.Ledger).At(t.Context(), problem.Problem, run)
	must(err)
	return s
}
