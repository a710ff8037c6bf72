package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/samples"
)

// DefaultBudget is the time that a study takes at most.
const DefaultBudget = 10 * time.Second

// Plan is a question put to a problem, with the defaults filled in.
type Plan struct {
	Question
	Regime  bounds.Regime
	Options engine.Options

	problem *engine.Problem
	family  samples.Sample // under Size
}

// Family is a sample that stays in one regime at every size.
type Family struct {
	Sample string
	Regime bounds.Regime
}

// Families has one for each case of the paper's Tables 1 and 2.
func Families() []Family {
	return []Family{
		{"positive", bounds.Regime{UnitTargets: true, Case: bounds.Positive}},
		{"planted", bounds.Regime{UnitTargets: true, Case: bounds.Bounded}},
		{"triangular", bounds.Regime{UnitTargets: true, Case: bounds.General}},
		{"census", bounds.Regime{Case: bounds.Positive}},
		{"planted-counts", bounds.Regime{Case: bounds.Bounded}},
		{"staircase", bounds.Regime{Case: bounds.General}},
	}
}

// ErrSigned refuses a signed table.
var ErrSigned = errors.New("a study tests the paper's bounds, which do not cover a signed table")

// NewPlan checks a question. The problem must be scalable.
func NewPlan(q Question, s *setup.Setup, o engine.Options) (Plan, error) {
	if s.Problem.Signed() {
		return Plan{}, ErrSigned
	}
	if s.Problem.Diagnose().Verdict == engine.Infeasible {
		return Plan{}, fmt.Errorf("%w: no run would ever finish", engine.ErrNotScalable)
	}
	o.Vectors, o.Checks, o.Progress = false, false, nil
	if o.Epsilon == 0 {
		o.Epsilon = engine.DefaultEpsilon
	}
	if o.MaxIterations == 0 { // time is the limit
		o.MaxIterations = math.MaxInt
	}
	p := Plan{Question: q, Regime: bounds.RegimeOf(s.Problem), Options: o, problem: s.Problem}
	if name, isSample := strings.CutPrefix(s.Spec.Input, setup.SamplePrefix); isSample && len(s.Spec.Args()) == 1 {
		p.family, _, _ = samples.Find(name) // it was found when it was loaded
	}
	if k := slices.IndexFunc(Families(), func(f Family) bool { return f.Sample == p.family.Name }); k >= 0 {
		p.Regime = Families()[k].Regime
	}
	if q.Vary == Size && p.family.MinSize == p.family.MaxSize {
		return Plan{}, errors.New("only a sample that has sizes, such as triangular or planted, " +
			"can be grown, and only as it comes")
	}
	if p.Entrants == nil {
		p.Entrants = q.usualEntrants()
	}
	if p.Values == nil {
		p.Values = p.usualValues()
	}
	p.Values = slices.Compact(slices.Sorted(slices.Values(p.Values)))
	if q.Vary == Eps { // the cheap points come first
		slices.Reverse(p.Values)
	}
	return p, p.checkValues()
}

func (q Question) usualEntrants() []Entrant {
	basic, full := Entrant{Algorithm: engine.Scaling1}, Entrant{Algorithm: engine.Scaling3}
	switch {
	case q.Vary == Rho:
		return []Entrant{full}
	case q.Vary == K:
		return []Entrant{basic, full}
	case q.Count == Rounds:
		return []Entrant{basic, full, {engine.Scaling3, Unbranched}}
	case q.Vary == Radius:
		return []Entrant{basic, {Algorithm: engine.Scaling2}, full}
	}
	return []Entrant{
		{Algorithm: engine.RAS}, {Algorithm: engine.Scaling0}, basic, {Algorithm: engine.Scaling2}, full,
		{engine.Scaling3, AfterScaling2}, {Algorithm: engine.Newton},
	}
}

func (p Plan) usualValues() []float64 {
	doubling := func(first float64, count int) (values []float64) {
		for k := range count {
			values = append(values, math.Ldexp(first, k))
		}
		return values
	}
	switch {
	case p.Vary == Eps:
		return []float64{1e-2, 1e-3, 1e-4, 1e-5, 1e-6}
	case p.Vary == Size && p.problem.Matrix().Entries().RowStart != nil && p.family.MaxSize > 100_000:
		return doubling(256, 6)
	case p.Vary == Size:
		return doubling(16, 6)
	case p.Vary == Radius:
		return doubling(1.0/32, 6)
	}
	return doubling(1, 5)
}

func (p Plan) checkValues() error {
	for _, v := range p.Values {
		if p.Vary == Size && (v != math.Floor(v) || v < float64(p.family.MinSize) || v > float64(p.family.MaxSize)) {
			return fmt.Errorf("the size of sample %s is a whole number from %d to %d, not %g",
				p.family.Name, p.family.MinSize, p.family.MaxSize, v)
		}
		if bad, ok := errors.AsType[*engine.OptionError](p.options(Entrant{}, v, 1).Validate()); ok {
			bad.Field = p.Vary.Symbol()
			return bad
		}
	}
	return nil
}

// options are an entrant's at one value, on a matrix of n columns.
func (p Plan) options(e Entrant, value float64, n int) engine.Options {
	o := p.Options
	o.Algorithm = e.Algorithm
	if field := [...]*float64{Eps: &o.Epsilon, Rho: &o.Rho, K: &o.K, Radius: &o.Radius}[p.Vary]; field != nil {
		*field = value
	}
	switch e.Variant {
	case AfterScaling2:
		o.Warm = engine.WarmScaling2
	case Unbranched:
		o.Rho = UnbranchedRho(n)
	default:
	}
	return o
}

// UnbranchedRho is a ρ that no step on n columns reaches.
func UnbranchedRho(n int) float64 { return 2 * math.Sqrt(float64(n)) }

func (p Plan) problemAt(value float64) (*engine.Problem, error) {
	if p.Vary != Size {
		return p.problem, nil
	}
	data, err := p.family.Build(int(value))
	if err != nil {
		return nil, err
	}
	return data.Problem()
}

// Bound returns what the paper proves of an entrant. Without its branches, MWUfull is no better than MWUbasic.
func (p Plan) Bound(e Entrant) bounds.Bound {
	if e.Variant == Unbranched {
		return bounds.Of(engine.Scaling1, 0, p.Regime)
	}
	return bounds.Of(e.Algorithm, p.options(e, 1, 1).Warm, p.Regime)
}
