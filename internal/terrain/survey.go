package terrain

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"sync"

	"github.com/matscale/matscale/engine"
)

// Survey is a plane, chosen for one run, with that run's path across it. Goroutines may share it.
type Survey struct {
	*Plane
	Trail Trail

	// Minimum is nil when f has none. Floor is the value that f reaches there,
	// or only approaches; it is nil when f falls for ever.
	Minimum *Spot
	Floor   *float64

	// Start is f where the path begins.
	Start float64

	// Unit is the mean column target, which counts as 1 in f.
	Unit float64

	problem *engine.Problem
	mu      sync.Mutex
	relief  *Relief // the latest
}

// Trail is a solver's path.
type Trail struct {
	Algorithm engine.Algorithm
	Stops     []Stop
	Bold      []Stop // linear coupling's z
	Passes    float64
	Converged bool
}

// Stop is where a run stood at one of its steps.
type Stop struct {
	Spot
	Step   int
	Passes float64
}

// A path is followed this far. The limits are counts, so the picture is the same every time.
const (
	mostSteps = 30_000
	mostWork  = 2e8
)

// passCost is about the nanoseconds of a pass, with the work on its vectors.
func passCost(p *engine.Problem) float64 {
	rows, cols := p.Matrix().Dims()
	return float64(p.Matrix().Nonzeros() + 15*(rows+cols))
}

// NewSurvey runs a solver ahead of the screen, and chooses the plane.
func NewSurvey(ctx context.Context, p *engine.Problem, o engine.Options) (*Survey, error) {
	if p.Signed() {
		return nil, errors.New("a signed table has another f, whose landscape is not drawn")
	}
	if _, err := engine.NewRun(p, o); err != nil {
		return nil, err
	}
	return SurveyOf(ctx, p, o, events(ctx, p, o))
}

// SurveyOf is NewSurvey for any run that can be ranged over twice. Of the options, only the algorithm and ε count.
func SurveyOf(ctx context.Context, p *engine.Problem, o engine.Options, run iter.Seq[engine.Event]) (*Survey, error) {
	_, targets := p.Targets()
	var on []int
	for j, target := range targets {
		if target > 0 {
			on = append(on, j)
		}
	}
	if len(on) < 2 {
		return nil, errors.New("with one column there is nothing to choose, and no landscape")
	}
	d := p.Diagnose()
	s := &Survey{problem: p, Unit: d.ColTotal / float64(len(on))}
	points, converged := sampleRun(limited(p, run), o)
	if points == nil {
		return nil, cmp.Or(ctx.Err(), errors.New("the run has no steps"))
	}
	end := points[len(points)-1]
	best, err := engine.Solve(ctx, p, engine.Options{Epsilon: 1e-11, MaxIterations: 500})
	if err == nil && best.Error < 1e-7 {
		s.Floor = &best.Objective
	}
	attained := s.Floor != nil && d.Verdict == engine.Exact
	if attained && !converged { // where the minimum is not unique, the run's own is the one to show
		end = best.LogColFactors
	}

	if len(on) == 2 || len(on) == 3 && !d.UnequalTotals {
		s.Plane = columnPlane(len(targets), on)
	} else {
		s.Plane = fitPlane(end, points, on, !d.UnequalTotals)
	}
	if attained {
		s.Minimum = new(s.Project(end))
	}
	s.Trail = s.trail(run, o)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	s.Start = s.Height(s.Trail.Stops[0].Spot)
	return s, ctx.Err()
}

func events(ctx context.Context, p *engine.Problem, o engine.Options) iter.Seq[engine.Event] {
	return func(yield func(engine.Event) bool) {
		o.Vectors = true
		o.Checks = false
		o.Progress = nil
		run, err := engine.NewRun(p, o)
		if err != nil { // NewSurvey has ruled that out
			return
		}
		run.Events(ctx)(yield)
	}
}

// limited yields a run's events, as far as the limits allow.
func limited(p *engine.Problem, run iter.Seq[engine.Event]) iter.Seq[engine.Event] {
	return func(yield func(engine.Event) bool) {
		mostPasses := max(mostWork/passCost(p), 30)
		for e := range run {
			if !yield(e) || e.Step == mostSteps || e.Passes > mostPasses {
				return
			}
		}
	}
}

func moves(e engine.Event) bool {
	return e.Kind == engine.KindStart || e.Kind == engine.KindIterate || e.Kind == engine.KindBlocks
}

func converges(e engine.Event, o engine.Options) bool {
	eps := o.Epsilon
	if eps == 0 {
		eps = engine.DefaultEpsilon
	}
	return e.Error <= eps
}

// sampleRun returns the first points of a run, ever fewer of the later ones, and the last.
func sampleRun(run iter.Seq[engine.Event], o engine.Options) (points [][]float64, converged bool) {
	var last engine.Event
	count, due := 0.0, 0.0
	for last = range run {
		if !moves(last) {
			continue
		}
		count++
		if count >= due {
			points = append(points, last.X)
			due = math.Floor(1.15*count) + 1
		}
	}
	if points == nil {
		return nil, false
	}
	return append(points, last.X), converges(last, o)
}

// Follow returns the path of a run on the survey's problem.
func (s *Survey) Follow(ctx context.Context, o engine.Options) Trail {
	return s.trail(events(ctx, s.problem, o), o)
}

func (s *Survey) trail(run iter.Seq[engine.Event], o engine.Options) Trail {
	t := Trail{Algorithm: o.Algorithm}
	for e := range limited(s.problem, run) {
		t.Passes = e.Passes
		t.Converged = converges(e, o)
		if !moves(e) {
			continue
		}
		t.Stops = append(t.Stops, Stop{s.Project(e.X), e.Step, e.Passes})
		if e.Mirror == nil {
			continue
		}
		if t.Bold == nil {
			t.Bold = []Stop{t.Stops[0]} // z starts where y does
		}
		t.Bold = append(t.Bold, Stop{s.Project(e.Mirror), e.Step, e.Passes})
	}
	return t
}

// Height returns f at a spot, or NaN where the factors are beyond any use.
func (s *Survey) Height(at Spot) float64 {
	f, _, err := s.problem.Measure(engine.Factors{LogCols: s.At(at)})
	if err != nil {
		return math.NaN()
	}
	return f
}
