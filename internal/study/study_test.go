package study

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

func load(t *testing.T, sample string) *setup.Setup {
	t.Helper()
	s, err := setup.Load(t.Context(), setup.Spec{Input: setup.SamplePrefix + sample}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func measure(t *testing.T, sample, question string, o engine.Options, budget time.Duration) Findings {
	t.Helper()
	q, err := ParseQuestion(question)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := NewPlan(q, load(t, sample), o)
	if err != nil {
		t.Fatal(err)
	}
	found, err := plan.Run(t.Context(), budget, nil)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestFitsRecoverKnownLaws(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	xs := []float64{1e2, 1e3, 1e4, 1e5, 1e6}
	noisy := func(law func(x float64) float64) (costs []float64) {
		for _, x := range xs {
			costs = append(costs, law(x)*(0.98+0.04*random.Float64()))
		}
		return costs
	}
	for range 200 {
		scale, exponent := math.Exp(12*random.Float64()-6), 0.3+2*random.Float64()
		fit := FitLaw(xs, noisy(func(x float64) float64 { return scale * math.Pow(x, exponent) }))
		if fit.Law != Power || math.Abs(fit.Exponent-exponent) > 0.01 {
			t.Errorf("x^%g is fitted as %+v", exponent, fit)
		}
		offset := 10*random.Float64() - 3
		fit = FitLaw(xs, noisy(func(x float64) float64 { return scale * (offset + math.Log(x)) }))
		if fit.Law != Log || math.Abs(fit.Slope/scale-1) > 0.1 {
			t.Errorf("%g·(%g + ln x) is fitted as %+v", scale, offset, fit)
		}
	}
	if fit := FitLaw(xs[:2], xs[:2]); fit.Law != NoLaw {
		t.Errorf("two points are fitted as %+v", fit)
	}
}

func TestTheTriangleShowsThreeLaws(t *testing.T) {
	f := measure(t, "triangular", "algo=ras:scaling0:scaling1:newton,values=1e-2:3e-3:1e-3", engine.Options{}, 0)
	for k, want := range []struct {
		law              Law
		exponent, passes float64
		says             string
	}{
		{Power, 1, 103_202, "well under the paper's Õ(m·n/ε²)"},
		{Power, 0.5, 7_380, "well under"},
		{Log, 0.12, 6_049, "agrees"},
	} {
		s := f.Series[k]
		fit, passes := f.Fit(s), s.Points[2].Costs[Passes]
		if fit.Law != want.law || math.Abs(fit.Exponent-want.exponent) > 0.05 || math.Abs(passes/want.passes-1) > 0.05 {
			t.Errorf("%v: %+v and %g passes, want %+v", s.Entrant, fit, passes, want)
		}
		if verdict := f.Verdict(s); !strings.Contains(verdict, want.says) {
			t.Errorf("the verdict is %q", verdict)
		}
	}
	if losses := f.Losses(); !strings.Contains(losses, "lose to newton at every point") {
		t.Errorf("the losses are %q", losses)
	}
}

func TestMWUfullsBranchesSaveRounds(t *testing.T) {
	f := measure(t, "outliers", "vary=size,count=rounds,values=16:128", engine.Options{Warm: engine.WarmNone}, 0)
	saving := func(rival, point int) float64 {
		return f.Series[rival].Points[point].Costs[Rounds] / f.Series[1].Points[point].Costs[Rounds]
	}
	for _, rival := range []int{0, 2} {
		if small, large := saving(rival, 0), saving(rival, 1); small < 1 || large < 1.5*small {
			t.Errorf("%v takes %g times the rounds at 16, and %g at 128", f.Series[rival].Entrant, small, large)
		}
	}
}

func TestRoundsAreThoseThatTheStepperShows(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling3, Warm: engine.WarmNone}
	f := measure(t, "island", "count=rounds,algo=scaling3,values=1e-8", o, 0)
	o.Epsilon = 1e-8
	rounds := 0.0
	cursor, err := stepper.New(t.Context(), load(t, "island").Problem, o)
	if err != nil {
		t.Fatal(err)
	}
	defer cursor.Close()
	for event, err := range cursor.All(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		if event.Kind == engine.KindRound {
			rounds++
		}
	}
	if got := f.Series[0].Points[0].Costs[Rounds]; got != rounds || rounds == 0 {
		t.Errorf("the study counts %g rounds, and the stepper %g", got, rounds)
	}
}

func TestOnlyFinishedPointsAreFitted(t *testing.T) {
	f := measure(t, "triangular", "algo=ras,values=1e-10:1e-11:1e-12", engine.Options{}, time.Millisecond)
	s := f.Series[0]
	if slices.ContainsFunc(s.Points, func(p Point) bool { return p.Status != OutOfTime }) || f.Fit(s).Law != NoLaw {
		t.Errorf("a millisecond gives %+v", s.Points)
	}
	s.Points = nil
	for k, cost := range []float64{10, 100, 1000, 1234} {
		s.Points = append(s.Points, Point{Value: 1 / cost, Status: Converged, Costs: [Counts]float64{cost}})
		if k == 3 {
			s.Points[k].Value = 1e-9
			s.Points[k].Status = OutOfTime
		}
	}
	if fit := f.Fit(s); math.Abs(fit.Exponent-1) > 1e-9 {
		t.Errorf("a point that ran out of time bends the fit to %+v", fit)
	}
}

func TestFamiliesStayInTheirCase(t *testing.T) {
	for _, family := range Families() {
		for _, size := range []string{":16", ":100"} {
			p := load(t, family.Sample+size).Problem
			want := family.Regime
			if want.Case == bounds.Bounded {
				want.Case = bounds.General
				result, err := engine.Solve(t.Context(), p, engine.Options{Algorithm: engine.Newton})
				spread := slices.Max(result.LogColFactors) - slices.Min(result.LogColFactors)
				if err != nil || spread > math.Log(float64(len(result.LogColFactors)))+1e-6 {
					t.Errorf("%s%s has factors e^%g apart (%v)", family.Sample, size, spread, err)
				}
			}
			if got := bounds.RegimeOf(p); got != want {
				t.Errorf("%s%s is in %v, want %v", family.Sample, size, got, want)
			}
		}
	}
}

func TestACostThatLeapsHasNoPace(t *testing.T) {
	q := Question{Vary: Eps}
	xs := []float64{1e2, 1e3, 1e4, 1e5, 1e6}
	for want, costs := range map[string][]float64{
		"uneven":      {310, 331, 387, 443, 35_261},
		"+50 a digit": {300, 350.1, 400.2, 450.3, 500.4},
		"×10 a digit": {1, 10, 100, 1000, 10_000},
	} {
		if got := q.Pace(FitLaw(xs, costs)); got != want {
			t.Errorf("%v have the pace %q, want %q", costs, got, want)
		}
	}
}
