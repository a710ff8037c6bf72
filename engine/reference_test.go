package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// The expected values in this file come from an independent NumPy
// implementation, with the paper profile and with r and c not rescaled.

var referenceX = []float64{0.5, -0.25, 0.125, -0.99}

func referenceRun(t *testing.T, diameter float64, x []float64) *secondOrder {
	t.Helper()
	a, err := NewMatrix(Entries{Rows: 4, Cols: 4, Values: []float64{
		1, 0.02, 0, 0.1,
		1, 0.3, 0.05, 0,
		1, 0, 0.01, 0.2,
		0.5, 1, 0.25, 0.125,
	}})
	if err != nil {
		t.Fatal(err)
	}
	return bareRun(t, newInstance(a, []float64{4, 3, 5, 2}, []float64{2, 3, 5, 4}), diameter, x)
}

// bareRun is a paper-profile run that stands at x, with the targets as given.
func bareRun(t *testing.T, in *instance, diameter float64, x []float64) *secondOrder {
	t.Helper()
	o := Options{Algorithm: Scaling1, Profile: Paper, Diameter: diameter, Epsilon: DefaultEpsilon, MaxIterations: 1000}
	r := newSecondOrder(&Run{options: o, obj: newObjective(in), ctx: t.Context()})
	r.solver = scaling1{r}
	r.at = r.obj.at(x)
	r.phase = PhaseMWUBasic
	return r
}

func wantNear(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !(floats.Distance(got, want, math.Inf(1)) <= tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestReferenceObjective(t *testing.T) {
	r := referenceRun(t, 1, referenceX)
	wantNear(t, "f", []float64{r.obj.value(r.at)}, []float64{11.26873545549833}, 1e-9)
	wantNear(t, "gradient", r.at.grad, []float64{
		10.032955047796937, -1.7960613268995145, -4.586551627743626, -3.6503420931537973,
	}, 1e-9)
	for j, want := range [][]float64{
		{1.2259396162015732, -0.6865285331272637, -0.23060304578090798, -0.3088080372934015},
		{-0.6865285331272637, 0.83535922070841, -0.12866686082554252, -0.020163826755603707},
		{-0.23060304578090798, -0.12866686082554252, 0.3677133255205014, -0.008443418914050873},
		{-0.3088080372934015, -0.020163826755603707, -0.008443418914050873, 0.33741528296305606},
	} {
		unit, got := make([]float64, 4), make([]float64, 4)
		unit[j] = 1
		r.obj.hessian(r.at).Apply(got, unit)
		wantNear(t, "Hessian column", got, want, 1e-9)
		r.obj.hessian(r.at).Diagonal(got)
		wantNear(t, "Hessian diagonal", got[j:j+1], want[j:j+1], 1e-9)
	}
}

func TestReferenceFirstOrder(t *testing.T) {
	r := referenceRun(t, 1, referenceX)
	delta := make([]float64, 4)
	r.obj.gradientStep(delta, r.at, math.Inf(1))
	wantNear(t, "Grad", floats.AddTo(delta, delta, referenceX), []float64{0, -0.25, 0.125, -0.99}, 1e-9)

	r = referenceRun(t, 2, make([]float64, 4))
	(&scaling0{paperSolver: r.paperSolver}).lc(4, 25)
	wantNear(t, "LC", r.at.x, []float64{
		-3.503556814380332, 0.08228642875448909, 1.958451340252095, -0.8608803868043552,
	}, 1e-9)
}

func TestReferenceSecondOrder(t *testing.T) {
	r := referenceRun(t, 1, referenceX)
	m := r.buildModel(0)
	wantNear(t, "α", m.alpha, []float64{0, 0, 0, 0.02125}, 1e-9)

	w := []float64{4, 0.1, 2, 0.7}
	project(w, make([]float64, 4))
	wantNear(t, "projection", w, []float64{2, 0.5, 1, 0.5}, 1e-9)

	delta := newBall(m, new(sdd.Solver), r.params.accuracy, 0).solve(t.Context(), []float64{2, 0.5, 0.75, 0.75})
	wantNear(t, "Lemma A.4", delta, []float64{
		-0.030948812056486325, 0.022079308130074488, 0.037777326557019514, 0.051283300173561044,
	}, 1e-6)

	u := r.newMWU(m, 4, 1.0/(2+4), 50)
	wantNear(t, "MWUbasic", u.basic(), []float64{
		-0.04996958537425572, 0.010535153492314502, 0.02542560055546118, 0.041873446906726175,
	}, 1e-6)
	wantNear(t, "its weights", u.w, []float64{
		1.205545527598378, 0.867891926088475, 0.9825529708618961, 0.9440095754512513,
	}, 1e-6)
}

func randomInstance(t *testing.T, random *rand.Rand) *instance {
	t.Helper()
	d, n := 1+random.IntN(20), 1+random.IntN(20)
	values := make([]float64, d*n)
	r, c := make([]float64, d), make([]float64, n)
	for k := range values {
		if i, j := k/n, k%n; i%n == j || j%d == i || random.IntN(2) == 0 {
			values[k] = math.Exp(2 * random.NormFloat64())
			flow := 0.1 + random.Float64()
			r[i] += flow
			c[j] += flow
		}
	}
	a, err := NewMatrix(Entries{Rows: d, Cols: n, Values: values})
	if err != nil {
		t.Fatal(err)
	}
	return newInstance(a, r, c)
}

func randomVector(random *rand.Rand, n int, scale float64) []float64 {
	v := make([]float64, n)
	for j := range v {
		v[j] = scale * random.NormFloat64()
	}
	return v
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const h = 1e-5
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		o := newObjective(randomInstance(t, random))
		n := len(o.c)
		x, v := randomVector(random, n, 1), randomVector(random, n, 1)
		if trial%2 == 1 { // far enough to need a frame of its own
			floats.AddConst(500, x)
		}
		p := o.at(x)
		ahead, behind := o.step(p, h, v), o.step(p, -h, v)

		slope := (o.value(ahead) - o.value(behind)) / (2 * h)
		wantNear(t, "⟨∇f, v⟩", []float64{floats.Dot(p.grad, v)}, []float64{slope}, 1e-4)
		got := make([]float64, n)
		want := floats.SubTo(make([]float64, n), ahead.grad, behind.grad)
		o.hessian(p).Apply(got, v)
		wantNear(t, "∇²f·v", got, floats.ScaleTo(want, 1/(2*h), want), 1e-5)
		for _, length := range []float64{0.01, 1, 20, 300} {
			change, _ := o.change(p, length, v)
			wantNear(t, "change", []float64{change}, []float64{o.value(o.step(p, length, v)) - o.value(p)}, 1e-8)
		}
	}
}

// The projection is the unique point of Δ of the form max(a·y, ½), so
// bisection on a is an oracle.
func TestProjectionMatchesBisection(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := 1; n <= 60; n++ {
		y := randomVector(random, n, 2)
		want := make([]float64, n)
		for j := range y {
			y[j] = math.Exp(y[j])
		}
		lo, hi := 0.0, 1e6
		for range 100 {
			mid := (lo + hi) / 2
			for j := range y {
				want[j] = max(mid*y[j], 0.5)
			}
			if floats.Sum(want) > float64(n) {
				hi = mid
			} else {
				lo = mid
			}
		}
		project(y, make([]float64, n))
		wantNear(t, "projection", y, want, 1e-9)
	}
}

func TestBallMeetsOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var inside, onSphere int
	for trial := range 80 {
		in := randomInstance(t, random)
		n := len(in.c)
		r := bareRun(t, in, 1, randomVector(random, n, 0.5))
		m := r.buildModel(0)
		m.radius = []float64{1.0 / 32, 500}[trial%2]
		w := randomVector(random, n, 0.2)
		floats.AddConst(1.5, w)
		b := newBall(m, new(sdd.Solver), 1e-8, 0)
		delta := b.solve(t.Context(), w)

		stationary := make([]float64, n)
		squares := 0.0
		m.h.Apply(stationary, delta)
		value := floats.Dot(m.grad, delta) + m.q*floats.Dot(delta, stationary)
		for j, d := range delta {
			stationary[j] = m.grad[j] + 2*m.q*stationary[j] + 2*b.multiplier()*w[j]*(d-m.alpha[j])
			squares += w[j] * (d - m.alpha[j]) * (d - m.alpha[j])
		}
		wantNear(t, "the Lagrangian's gradient", stationary, make([]float64, n), 1e-5)
		wantNear(t, "the model's value", []float64{b.value()}, []float64{value}, 1e-5*(1+math.Abs(value)))
		switch fill := squares / (float64(n) * m.radius * m.radius); {
		case b.multiplier() == 0 && fill <= 1:
			inside++
		case math.Abs(fill-1) < 1e-6:
			onSphere++
		default:
			t.Errorf("δ fills %g of the ball with multiplier %g", fill, b.multiplier())
		}
	}
	if inside < 10 || onSphere < 10 {
		t.Errorf("%d solutions inside and %d on the sphere; both cases need testing", inside, onSphere)
	}
}

// With ∇ = e₁−e₂ and H = I−11ᵀ/n, the two weights saturate at 4.5 and no
// number of rounds brings the average within the printed 1/32 + 1/(8K).
func TestLemma61AsPrintedHasACounterexample(t *testing.T) {
	const n, k, rounds = 16, 50, 40_000
	h := sdd.Graph{Vertices: n}
	for u := range int32(n) {
		for v := range u {
			h.List = append(h.List, sdd.Edge{U: u, V: v, W: 1.0 / n})
		}
	}
	m := &model{
		grad: make([]float64, n), alpha: make([]float64, n), h: h, q: 1.0 / 6, radius: 1.0 / 32,
		ridge: make([]float64, n), metric: slices.Repeat([]float64{1}, n),
	}
	m.grad[0], m.grad[1] = 1, -1
	const eta = 1.0 / (4 + k)
	u := referenceRun(t, 1, referenceX).newMWU(m, k, eta, rounds)
	norm := maxAbs(u.basic())

	printed := 1.0/32 + 1.0/(8*k)
	corrected := 2 * (1.0/32 + eta/512 + math.Log(2*n*n)/(eta*rounds))
	if norm <= printed || norm > corrected {
		t.Errorf("‖δ̄‖∞ = %g, want it above the printed %g and within the corrected %g", norm, printed, corrected)
	}
	wantNear(t, "the saturated weights", u.w[:3], []float64{4.5, 4.5, 0.5}, 1e-6)
}
