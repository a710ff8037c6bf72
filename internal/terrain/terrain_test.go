package terrain_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/terrain"
	"github.com/matscale/matscale/samples"
)

// survey also returns f for the sample, from its formula.
func survey(t *testing.T, name string, a engine.Algorithm) (*terrain.Survey, *engine.Problem, func([]float64) float64) {
	t.Helper()
	sample, size, _ := samples.Find(name)
	data, _ := sample.Build(size)
	p, err := data.Problem()
	if err != nil {
		t.Fatal(err)
	}
	s, err := terrain.NewSurvey(t.Context(), p, engine.Options{Algorithm: a})
	if err != nil {
		t.Fatal(err)
	}
	r, c := p.Targets()
	return s, p, func(x []float64) (f float64) {
		for i, row := range slices.Collect(slices.Chunk(data.Values, data.Cols)) {
			sum := 0.0
			for j, a := range row {
				sum += a * math.Exp(x[j])
			}
			f += r[i] * math.Log(sum)
		}
		for j, target := range c {
			f -= target * x[j]
		}
		return f / s.Unit
	}
}

func TestThreeColumnsLoseNothing(t *testing.T) {
	for _, name := range []string{"valley", "table", "bottomless"} {
		s, p, _ := survey(t, name, engine.Scaling0)
		run, _ := engine.NewRun(p, engine.Options{Algorithm: engine.Scaling0, MaxIterations: 40})
		stops := s.Trail.Stops
		for e := range run.Events(t.Context()) {
			if e.Kind != engine.KindStart && e.Kind != engine.KindIterate {
				continue
			}
			if height := s.Height(stops[0].Spot); stops[0].Step != e.Step || math.Abs(height-e.Objective) > 1e-9 {
				t.Fatalf("%s, step %d: f is %g, but the map has %g at %+v", name, e.Step, e.Objective, height, stops[0])
			}
			stops = stops[1:]
		}
		if (s.Minimum == nil) != (name == "bottomless") {
			t.Errorf("%s has the minimum %v", name, s.Minimum)
		}
	}
}

func TestASliceHoldsTheMinimumAndMostOfThePath(t *testing.T) {
	s, p, f := survey(t, "hessenberg:8", engine.Scaling2)
	m, _ := s.ModelAt(*s.Minimum)
	if math.Abs(f(s.At(*s.Minimum))-*s.Floor) > 1e-9 || m.Slope.Distance(terrain.Spot{}) > 1e-7 || s.Columns != nil {
		t.Errorf("the minimum has f = %g and the slope %v", f(s.At(*s.Minimum)), m.Slope)
	}
	run, _ := engine.NewRun(p, engine.Options{Algorithm: engine.Scaling2, Vectors: true})
	spread := func(a, b []float64) float64 { // of a − b about its mean
		var sum, squares float64
		for j := range a {
			sum += a[j] - b[j]
			squares += (a[j] - b[j]) * (a[j] - b[j])
		}
		return squares - sum*sum/float64(len(a))
	}
	var off, all float64
	for e := range run.Events(t.Context()) {
		if e.Kind == engine.KindStart || e.Kind == engine.KindIterate {
			off += spread(e.X, s.At(s.Project(e.X)))
			all += spread(e.X, s.At(*s.Minimum))
		}
	}
	if held := 1 - off/all; math.Abs(held-s.Share) > 1e-6 || held < 0.95 {
		t.Errorf("the plane holds %g of the path, and claims %g", held, s.Share)
	}
}

func TestATrialFindsTheModelsBestStepAndItsRealFall(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"cliff", "table", "trips:6"} {
		s, _, f := survey(t, name, engine.RAS)
		for range 30 {
			at := terrain.Spot{Across: 2 * random.NormFloat64(), Up: 2 * random.NormFloat64()}
			radius := math.Exp2(float64(random.IntN(8) - 4))
			along := func(t float64, step terrain.Spot) float64 { return f(s.At(at.Plus(t, step))) }
			taylor := func(step terrain.Spot) float64 { // by finite differences
				h := 1e-3 / step.Distance(terrain.Spot{})
				ahead, here, behind := along(h, step), along(0, step), along(-h, step)
				return (ahead-behind)/(2*h) + (ahead-2*here+behind)/(2*h*h)
			}
			reach := func(step terrain.Spot) (most float64) {
				from := s.At(at)
				for j, x := range s.At(at.Plus(1, step)) {
					most = max(most, math.Abs(x-from[j]))
				}
				return most
			}
			m, _ := s.ModelAt(at)
			trial := s.Try(m, radius)
			if math.Abs(trial.Promised+taylor(trial.Step)) > 1e-4*(1+trial.Promised) ||
				reach(trial.Step) > radius+1e-9 ||
				math.Abs(trial.Real-(along(0, trial.Step)-along(1, trial.Step))) > 1e-9 {
				t.Fatalf("%s at %v, R = %g: %+v, where the model gives %g", name, at, radius, trial, taylor(trial.Step))
			}
			for range 100 {
				other := terrain.Spot{Across: random.NormFloat64(), Up: random.NormFloat64()}
				other = terrain.Spot{}.Plus(min(2*random.Float64(), 1)*radius/reach(other), other)
				if -taylor(other) > trial.Promised+1e-4*(1+trial.Promised) {
					t.Fatalf("%s at %v, R = %g: %v beats %+v", name, at, radius, other, trial)
				}
			}
		}
	}
}

func TestTheSamplesShowWhatTheyClaim(t *testing.T) {
	s, _, _ := survey(t, "valley", engine.RAS)
	newton := s.Follow(t.Context(), engine.Options{Algorithm: engine.Newton})
	coupling := s.Follow(t.Context(), engine.Options{Algorithm: engine.Scaling0})
	overshoots := slices.ContainsFunc(coupling.Bold, func(z terrain.Stop) bool {
		return z.Across < s.Minimum.Across-0.3
	})
	if len(s.Trail.Stops) < 50*len(newton.Stops) || !overshoots {
		t.Errorf("RAS stops %d times and Newton %d; z overshoots: %v", len(s.Trail.Stops), len(newton.Stops),
			overshoots)
	}

	s, _, _ = survey(t, "cliff", engine.RAS)
	m, _ := s.ModelAt(terrain.Spot{})
	if near, far := s.Try(m, 0.25), s.Try(m, 8); near.Real < 0.99*near.Promised || far.Real > 0 {
		t.Errorf("in a small box %+v, and in a large one %+v", near, far)
	}
}
