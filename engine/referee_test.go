package engine_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// referee follows a run with the paper's pseudocode in hand, as
// docs/algorithms.md corrects it. At each line it works out what must happen,
// requires the next event to show that, and goes on from the run's own numbers.
type referee struct {
	*testing.T
	denseProblem
	o         engine.Options
	practical bool

	q, radius, unit float64
	k, rho          float64
	diameter        float64

	x      []float64
	events []engine.Event
	last   engine.Event
	seen   map[string]int // the cases that came up
}

// runEnded unwinds the referee, as a run may reach its limit at any line.
type runEnded struct{}

// follow runs the solver, and pseudocode beside it. Each of the cases must come up.
func follow(t *testing.T, d samples.Data, o engine.Options, pseudocode func(*referee), cases ...string) {
	t.Helper()
	o.Vectors, o.Checks = true, true
	o.Epsilon = cmp.Or(o.Epsilon, 1e-8)
	r := &referee{T: t, denseProblem: newDenseProblem(d), o: o, events: events(t, d, o), seen: map[string]int{}}
	r.x = make([]float64, d.Cols)
	r.chooseConstants()
	defer func() {
		if stop := recover(); stop != nil && stop != (runEnded{}) {
			panic(stop)
		}
		for _, name := range cases {
			if r.seen[name] == 0 && !t.Failed() {
				t.Errorf("%q never came up, among %v", name, r.seen)
			}
		}
	}()
	r.next(engine.KindStart)
	pseudocode(r)
}

// chooseConstants is the table of the two profiles.
func (r *referee) chooseConstants() {
	n := float64(len(r.c))
	r.practical = r.o.Profile == engine.Practical
	r.diameter = cmp.Or(r.o.Diameter, math.Inf(1))
	if r.practical {
		r.q = 1.0 / 2
		r.radius = cmp.Or(r.o.Radius, 1.0/4)
		r.unit = r.radius
		r.k = cmp.Or(r.o.K, 4)
		r.rho = cmp.Or(r.o.Rho, math.Cbrt(n))
		return
	}
	r.q = 1.0 / 6
	r.radius = cmp.Or(r.o.Radius, 1.0/32)
	r.unit = 1
	r.k = cmp.Or(r.o.K, math.Ceil(math.Log(1/r.o.Epsilon)))
	r.rho = cmp.Or(r.o.Rho, 10*math.Cbrt(n))
}

func (r *referee) next(kind engine.Kind) engine.Event {
	r.Helper()
	r.last = r.events[0]
	r.events = r.events[1:]
	if r.last.Kind == engine.KindDone && r.last.Iteration == r.o.MaxIterations {
		panic(runEnded{})
	}
	r.require(r.last.Kind == kind, "want %v", kind)
	r.seen[kind.String()]++
	return r.last
}

func (r *referee) note(name string, happened bool) {
	if happened {
		r.seen[name]++
	}
}

func (r *referee) require(ok bool, format string, args ...any) {
	r.Helper()
	if !ok {
		r.Fatalf("step %d (%v): "+format, append([]any{r.last.Step, r.last.Kind}, args...)...)
	}
}

func (r *referee) equal(what string, got, want float64) {
	r.Helper()
	r.require(math.Abs(got-want) <= 1e-10+1e-8*math.Abs(want), "%s is %g, want %g", what, got, want)
}

// same takes nil for a vector of zeros.
func (r *referee) same(what string, got, want []float64) {
	r.Helper()
	if got == nil {
		got = make([]float64, len(want))
	}
	r.require(len(got) == len(want) && near(got, want, 1e-9), "%s is %v, want %v", what, got, want)
}

// arrive requires the latest event to stand at x.
func (r *referee) arrive(x []float64) {
	r.Helper()
	r.same("x", r.last.X, x)
	r.x = r.last.X
	r.equal("f", r.last.Objective, r.f(r.x))
	squares := 0.0
	for j, g := range r.gradient(r.x) {
		squares += g * g / r.c[j]
	}
	r.equal("the error", r.last.Error, math.Sqrt(squares))
}

func (r *referee) check(lemma engine.Lemma) engine.Check {
	r.Helper()
	k := slices.IndexFunc(r.last.Checks, func(c engine.Check) bool { return c.Lemma == lemma })
	r.require(k >= 0, "%v is not checked", lemma)
	return r.last.Checks[k]
}

// bounded requires the lemma to hold with the given left side, and returns its right side.
func (r *referee) bounded(lemma engine.Lemma, left float64) float64 {
	r.Helper()
	right := r.check(lemma).Right
	r.lemma(lemma, true, left, right)
	return right
}

// lemma requires the latest event to check left ≤ right if, and only if, the lemma applies.
func (r *referee) lemma(lemma engine.Lemma, applies bool, left, right float64) {
	r.Helper()
	c := r.check(lemma)
	if !applies {
		r.require(c.Outcome == engine.DoesNotApply, "%v %v outside its hypotheses", lemma, c.Outcome)
		return
	}
	r.require(c.Outcome == engine.Holds, "%v %v", lemma, c.Outcome)
	r.equal(lemma.String()+"'s left side", c.Left, left)
	r.equal(lemma.String()+"'s right side", c.Right, right)
	r.seen[lemma.String()]++
}

func roundUp(v float64) int { return max(1, int(math.Ceil(v))) }

// skewed has uneven targets, a column far too heavy and one far too light.
func skewed() samples.Data {
	return table([][]float64{
		{50, 0.2, 0, 1e-9, 1},
		{90, 3, 0.5, 0, 2},
		{70, 0, 0.1, 2e-9, 0.3},
		{5, 1, 2.5, 1e-9, 0},
	}, []float64{4, 3, 5, 2}, []float64{1, 3, 4, 4, 2})
}
