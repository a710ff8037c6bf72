package scene

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// mwuRun is a run with its ledger.
type mwuRun struct {
	*testing.T
	*stepper.Stepper
	scene  Scene
	ledger Ledger
}

func (r *mwuRun) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// twoOnAnIsland is a matrix whose first two rows and columns barely touch the rest.
func twoOnAnIsland() string {
	const n = 32
	var text strings.Builder
	for i := range n {
		row := slices.Repeat([]string{"1"}, n)
		for j := range row {
			switch {
			case i < 2 && j >= 2:
				row[j] = "1e-12"
			case i >= 2 && j < 2:
				row[j] = "1e-6"
			case i == 0 && j == 0:
				row[j] = "3"
			}
		}
		text.WriteString(strings.Join(row, ",") + "\n")
	}
	return text.String()
}

// startRun takes a sample's name, or the text of a file.
func startRun(t *testing.T, sample string, o engine.Options) *mwuRun {
	r := &mwuRun{T: t}
	spec := setup.Spec{Input: setup.SamplePrefix + sample}
	if strings.Contains(sample, "\n") {
		spec.Input = "-"
	}
	problem, err := setup.Load(t.Context(), spec, strings.NewReader(sample))
	r.must(err)
	o.Vectors = true
	r.scene = Scene{Subject: Subject{Setup: problem}, Options: o}
	r.Stepper, err = stepper.New(t.Context(), problem.Problem, o)
	r.must(err)
	t.Cleanup(r.Close)
	return r
}

func (r *mwuRun) call() *Call {
	call, err := r.ledger.At(r.Context(), r.scene.Setup.Problem, r.Stepper)
	r.must(err)
	return call
}

// eachWeighted visits every event with weights, in runs that between them cut, recurse, truncate and shift the box.
func eachWeighted(t *testing.T, visit func(r *mwuRun, e engine.Event, call *Call)) {
	var marks Marks
	var shifted, recursedOnSeveral bool
	for _, c := range []struct {
		sample  string
		options engine.Options
	}{
		{"stray", engine.Options{Algorithm: engine.Scaling1}},
		{"outliers", engine.Options{Algorithm: engine.Scaling3}},
		{"survey", engine.Options{Algorithm: engine.Scaling1, Radius: 0.05}},
		{"stray", engine.Options{Algorithm: engine.Scaling1, Diameter: 1, MaxIterations: 6}},
		{"stray:5", engine.Options{Algorithm: engine.Scaling1, Profile: engine.Paper, MaxIterations: 1}},
		{twoOnAnIsland(), engine.Options{Algorithm: engine.Scaling3, Warm: engine.WarmNone}},
	} {
		r := startRun(t, c.sample, c.options)
		for e, err := range r.All(t.Context()) {
			r.must(err)
			if e.Weights == nil {
				continue
			}
			call := r.call()
			visit(r, e, call)
			marks |= call.Marks()
			shifted = shifted || e.Center != nil
			recursedOnSeveral = recursedOnSeveral || call.Outer != nil && call.Size > 1
		}
	}
	if marks != Cut|Recursed|Truncated || !shifted || !recursedOnSeveral {
		t.Errorf("marks %b, a shifted box: %v, a recursion on several columns: %v", marks, shifted, recursedOnSeveral)
	}
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) }

func TestTheAverageIsTheSolvers(t *testing.T) {
	eachWeighted(t, func(_ *mwuRun, e engine.Event, call *Call) {
		got, v := call.Round.Average, e.Vars
		if e.Kind == engine.KindReweight && !near(got.Reach, v.Average/v.Radius, 1e-12) {
			t.Fatalf("step %d: the average reaches %g, want %g", e.Step, got.Reach, v.Average/v.Radius)
		}
		if e.Kind != engine.KindReturn && e.Kind != engine.KindExitAverage {
			return
		}
		across, squares := explain.Offset(e, call.Across)/v.Radius, 0.0
		for k, w := range call.Solved.Weights {
			y := explain.Offset(e, k) / v.Radius
			squares += w * y * y
		}
		ball := call.Ball()
		drawn := ball.Weight*got.Across*got.Across + (ball.Size-ball.Weight)*got.Up*got.Up
		if !near(got.Across, across, 1e-12) || !near(drawn, squares, 1e-9) {
			t.Fatalf("step %d: the average is at %+v, but the solver returns %v", e.Step, got, e.Delta)
		}
	})
}

func TestTheBallHoldsTheCornersAndItsBestStep(t *testing.T) {
	eachWeighted(t, func(r *mwuRun, e engine.Event, call *Call) {
		if e.Kind != engine.KindRound || call.Size < 2 {
			return
		}
		ball, model := call.Ball(), r.scene.Slice(call)
		for _, tried := range []Ellipse{ball, ball.Reweighted(0), ball.Reweighted(1e9)} {
			if a, b := tried.Radii(); !near(math.Hypot(1/a, 1/b), 1, 1e-12) {
				t.Fatalf("step %d: %+v misses the corner", e.Step, tried)
			}
		}
		a, b := ball.Radii()
		best := model.Best
		length, value := math.Hypot(best.Across/a, best.Up/b), model.At(best.Across, best.Up)
		if length > 1+1e-9 {
			t.Fatalf("step %d: δ is outside, at %g of the ball", e.Step, length)
		}
		if math.Abs(e.Vars.Model) < 1e-8 { // this near the end, the solver's own δ is rough
			return
		}
		if !e.Vars.InsideBall && length < 0.998 {
			t.Fatalf("step %d: δ is at %g of the ball", e.Step, length)
		}
		_, targets := r.scene.Setup.Problem.Targets()
		unit := 0.0 // the engine's model is in units of the mean target
		for _, target := range targets {
			unit += target / float64(len(targets))
		}
		if e.Center == nil && !near(value/unit/e.Vars.Model, 1, 5e-3) {
			t.Fatalf("step %d: the slice has %g at δ, and the solver %g", e.Step, value/unit, e.Vars.Model)
		}
		lowest := model.At(model.Lowest(ball))
		if !near(lowest/value, 1, 3e-3) {
			t.Fatalf("step %d: δ has %g, but the slice's best is %g", e.Step, value, lowest)
		}
		for k := range 400 {
			sin, cos := math.Sincos(float64(k))
			scale := float64(1+k%4) / 4
			if other := model.At(scale*a*cos, scale*b*sin); other < lowest+1e-6*value {
				t.Fatalf("step %d: a point with %g beats the best, %g", e.Step, other, lowest)
			}
		}
	})
}

func TestTheRoundsAreTheEvents(t *testing.T) {
	marks := map[engine.Kind]Marks{engine.KindCut: Cut, engine.KindRecurse: Recursed, engine.KindTruncate: Truncated}
	type record struct {
		weights []Weight
		marks   Marks
	}
	records := map[bool][]record{} // of the recursion, and of the outer call
	thinned := false
	eachWeighted(t, func(_ *mwuRun, e engine.Event, call *Call) {
		if e.Kind == engine.KindRound {
			records[e.Recursion] = append(records[e.Recursion][:e.Round-1], record{})
		}
		now := &records[e.Recursion][e.Round-1]
		now.marks |= marks[e.Kind]
		now.weights = nil
		for k, w := range e.Weights {
			now.weights = append(now.weights, Weight{explain.Column(e, k), w})
		}
		if e.Recursion != (call.Outer != nil) || call.Round.Number != e.Round {
			t.Fatalf("step %d is in the wrong call or round", e.Step)
		}
		for _, c := range []*Call{call, call.Root()} {
			rounds := c.Rounds()
			thinned = thinned || len(rounds) < c.Round.Number
			if len(rounds) > keptRounds+1 || len(rounds) < min(c.Round.Number, keptRounds/2) || rounds[0].Number != 1 {
				t.Fatalf("step %d: %d of %d rounds are kept", e.Step, len(rounds), c.Round.Number)
			}
			for _, r := range rounds {
				want := records[c.Outer != nil][r.Number-1]
				if r.Marks != want.marks || !slices.Equal(r.Weights, want.weights) {
					t.Fatalf("step %d: round %d is %+v, want %+v", e.Step, r.Number, r, want)
				}
			}
		}
	})
	if !thinned {
		t.Error("no call was long enough to be thinned")
	}
}

func TestALongWideCallStaysSmallAndLosesNoMark(t *testing.T) {
	const columns, heavy = 2000, 1234
	weights := slices.Repeat([]float64{1}, columns)
	weights[heavy] = 7
	event := func(kind engine.Kind, round int) *engine.Event {
		return &engine.Event{Kind: kind, Round: round, Weights: weights, Delta: weights, Vars: engine.Vars{Radius: 1}}
	}
	call := newCall(event(engine.KindRound, 1), nil, nil)
	for round := 2; round <= 3000; round++ {
		call = call.after(event(engine.KindRound, round))
		if round == 77 {
			call = call.after(event(engine.KindCut, round))
		}
	}
	rounds := call.Rounds()
	k := slices.IndexFunc(rounds, func(r Round) bool { return r.Number >= 77 })
	if len(rounds) > keptRounds+1 || rounds[k].Skipped != Cut || rounds[k+1].Skipped != 0 {
		t.Errorf("%d rounds are kept, and those after the cut skip %b, %b", len(rounds), rounds[k].Skipped,
			rounds[k+1].Skipped)
	}
	if w := call.Round.Weights; len(w) > keptWeights || !slices.Contains(w, Weight{heavy, 7}) {
		t.Errorf("%d weights are kept, and the heaviest must be among them", len(w))
	}
}

func TestACallIsTheSameHoweverTheCursorCame(t *testing.T) {
	for sample, o := range map[string]engine.Options{
		"outliers": {Algorithm: engine.Scaling3},
		"stray:5":  {Algorithm: engine.Scaling1, Profile: engine.Paper, MaxIterations: 2},
	} {
		r := startRun(t, sample, o)
		var calls []*Call
		for _, err := range r.All(t.Context()) {
			r.must(err)
			calls = append(calls, r.call())
			if len(r.ledger.states) > 30 {
				t.Fatalf("the ledger holds %d states", len(r.ledger.states))
			}
		}
		for k := range 400 {
			step := len(calls) - 1 - k%len(calls) // back one by one, and then by leaps
			if k >= 200 {
				step = k * 7919 % len(calls)
			}
			r.must(r.Seek(t.Context(), step))
			if !reflect.DeepEqual(r.call(), calls[step]) {
				t.Fatalf("%s: step %d differs on the way back", sample, step)
			}
		}
	}
}

// Real recursions have almost no edges to the rest, so this one is made up.
func TestASliceKeepsOnlyItsOwnEdgesAboutItsOwnCentre(t *testing.T) {
	r := startRun(t, "positive:6", engine.Options{Algorithm: engine.Scaling1, Profile: engine.Paper})
	scaled, err := r.scene.Setup.Problem.Scale(nil)
	r.must(err)
	rows, cols := r.scene.Setup.Problem.Targets()
	e := &engine.Event{
		Recursion: true, Columns: []int{4, 0, 3}, Round: 1, Vars: engine.Vars{Radius: 0.25},
		Weights: []float64{1.5, 0.6, 0.9}, Delta: []float64{0.1, -0.4, 0.2}, Center: []float64{0.2, 0, -0.1},
	}
	model := func(delta []float64) (value float64) {
		for a, j := range e.Columns {
			value += (scaled.ColSums[j] - cols[j]) * delta[a]
			for b, k := range e.Columns[:a] {
				for i, target := range rows {
					row := maps.Collect(scaled.Row(i))
					apart := delta[a] - delta[b]
					value += row[j] * row[k] / target * apart * apart / 6
				}
			}
		}
		return value
	}
	slice := r.scene.Slice(newCall(e, nil, scaled))
	got, want := slice.At(slice.Best.Across, slice.Best.Up), model(e.Delta)-model(e.Center)
	if !near(got, want, 1e-12) {
		t.Errorf("the slice has %g at δ, want %g", got, want)
	}
}
