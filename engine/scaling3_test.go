package engine_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// uneven returns an n×n matrix of entries near 1, each times its factor.
func uneven(n int, factor func(i, j int) float64) samples.Data {
	d := samples.Data{Entries: engine.Entries{Rows: n, Cols: n}}
	for k := range n * n {
		d.Values = append(d.Values, (1+0.5*math.Sin(float64(k*k)))*factor(k/n, k%n))
	}
	return d
}

// islandOf all but cuts off the first size rows and columns. The island's
// columns want surplus more than its rows give.
func islandOf(size, n int, surplus float64) samples.Data {
	d := uneven(n, func(i, j int) float64 {
		if i < size != (j < size) {
			return 1e-13
		}
		return 1
	})
	d.ColTargets = slices.Repeat([]float64{1}, n)
	d.ColTargets[0] += surplus
	d.ColTargets[n-1] -= surplus
	return d
}

// Line 6 asks for a gap of 15, so the branches need a box far wider than 1/32.
func TestMWUFullFollowsThePaper(t *testing.T) {
	const n = 16
	o := engine.Options{
		Algorithm: engine.Scaling3, Profile: engine.Paper, Warm: engine.WarmNone,
		Radius: 12, Diameter: 20, Rho: 20, K: 2, Epsilon: 0.01, MaxIterations: 2,
	}
	tolerance := o.Epsilon / (o.Diameter * n * n * n) // line 5 of Algorithm 6
	bothWays := islandOf(1, n, 0.5)
	for k := range bothWays.Values {
		if k/n == n-1 != (k%n == n-1) {
			bothWays.Values[k] *= 1e-13
		}
	}
	for name, c := range map[string]struct {
		data  samples.Data
		cases []string
	}{
		"up":                 {islandOf(1, n, 0.5), []string{"line 15", "truncate", "exit-average"}},
		"down":               {islandOf(2, n, -0.5), []string{"line 17"}},
		"both ways":          {bothWays, []string{"both signs", "line 15", "exit-cut"}},
		"just within line 9": {islandOf(3, n, 1.9*tolerance), []string{"recursion with edges", "exit-average"}},
		"just beyond line 9": {islandOf(3, n, 2.1*tolerance), []string{"line 15"}},
		"no gap":             {uneven(n, func(_, j int) float64 { return float64(1 + j) }), []string{"exit-average"}},
	} {
		t.Run(name, func(t *testing.T) { follow(t, c.data, o, (*referee).scaling3, c.cases...) })
	}

	o.Diameter = 11 // less than R, which moves the box for the recursion too
	o.MaxIterations = 1
	follow(t, islandOf(3, n, tolerance), o, (*referee).scaling3, "box moved up", "recursion with edges")
}

func TestPracticalMWUFullFollowsItsRules(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling3, MaxIterations: 4}
	follow(t, sample("outliers"), o, (*referee).scaling3, "line 15", "truncate", "exit-cut", "exit-average")

	pair := uneven(32, func(i, j int) float64 {
		switch {
		case i < 2 && j >= 2:
			return 1e-14
		case i >= 2 && j < 2:
			return 1e-6
		}
		return math.Exp(-math.Abs(float64(i-j)) / 12)
	})
	follow(t, pair, o, (*referee).scaling3, "recursion with edges")

	o.MaxIterations = 2
	follow(t, islandOf(2, 32, -0.5), o, (*referee).scaling3, "line 17")
}

func TestWarmStartsFollowCorollary82(t *testing.T) {
	for _, warm := range []engine.WarmStart{engine.WarmScaling0, engine.WarmScaling2} {
		o := engine.Options{Algorithm: engine.Scaling3, Warm: warm, MaxIterations: 1}
		follow(t, skewed(), o, (*referee).scaling3, "warm-done")
		o.Profile = engine.Paper
		o.Diameter, o.K = 3, 2
		follow(t, skewed(), o, (*referee).scaling3, "warm-done")
	}
}

// scaling3 is Algorithm 6.
func (r *referee) scaling3() {
	if r.o.Warm != engine.WarmNone {
		r.warmStart()
	}
	for {
		n := float64(len(r.x))
		delta := r.mwuFull(r.nextModel(), r.o.Epsilon/(r.diameter*n*n*n)) // lines 3 to 5
		r.diameter += 1 / r.k                                             // line 6
		r.move(delta)
	}
}

// warmStart aims for f(x₀) − f(u) ≤ N·∛n. After T steps LC is within N²h/T², and Scaling2 within Nh/T².
func (r *referee) warmStart() {
	n := float64(len(r.x))
	switch {
	case r.o.Warm == engine.WarmScaling0 && r.practical:
		r.findZ1(8)
	case r.o.Warm == engine.WarmScaling0:
		r.findZ1(roundUp(math.Sqrt(r.diameter * r.h() / math.Cbrt(n))))
	case r.practical:
		r.scaling2(2, roundUp(10*math.Sqrt(n)))
	default:
		r.scaling2(roundUp(r.diameter), roundUp(math.Sqrt(r.h()/math.Cbrt(n))))
	}
	r.next(engine.KindWarmDone)
	r.diameter = max(r.diameter, normInf(r.x))
}

// mwuFull is Algorithm 7.
func (r *referee) mwuFull(m denseModel, eps float64) []float64 {
	n := len(m.g)
	var rounds, cuts float64 // line 1
	v, vHat := make([]float64, n), make([]float64, n)
	sum := make([]float64, n)
	u := newWeights(n, 1/(r.rho+r.k)) // line 2
	if r.practical {
		u.eta = 1 / (r.rho + 1 + r.k)
	}
	limit := r.roundsFor(r.rho, r.k, n)
	for range limit { // line 3
		rounds++
		delta := slices.Clone(r.solveBall(m, u.w, limit)) // line 4
		if half := r.treatOutliers(m, delta, eps); half != nil {
			for j, sign := range half { // lines 15 and 17
				v[j] += sign
				vHat[j] += math.Abs(sign)
			}
			cuts++ // line 19
		} else {
			floats.Add(sum, delta)
		}
		r.reweight(m, u, delta, r.rho+1) // lines 22 and 23

		few := cuts <= rounds/(2*r.k)
		if few && r.settled(m, times(1/rounds, sum)) || !few && r.practical && rounds >= 2*r.k {
			break
		}
	}
	switch {
	case cuts <= rounds/(2*r.k): // line 25
		r.same("δ̄", r.next(engine.KindExitAverage).Delta, times(1/rounds, sum)) // line 26
	case r.practical:
		r.same("δ̄", r.next(engine.KindExitCut).Delta, times(m.radius/normInf(vHat), v))
	default:
		r.same("δ̄", r.next(engine.KindExitCut).Delta, times(1/(r.k*normInf(vHat)), v)) // line 28
	}
	if r.last.Kind == engine.KindExitCut {
		r.lemma(engine.FullAverage, false, 0, 0)
		r.bounded(engine.CutValue, m.value(r.last.Delta))
	} else {
		r.bounded(engine.FullAverage, normInf(plus(r.last.Delta, -1, m.alpha)))
		r.bounded(engine.FullValue, m.value(r.last.Delta))
	}
	return r.last.Delta
}

// treatOutliers is lines 5 to 21. It returns vₖ⁺ or vₖ⁻ if the round joins S.
func (r *referee) treatOutliers(m denseModel, delta []float64, eps float64) []float64 {
	group := r.outliers(delta)
	if group == nil {
		return nil
	}
	up, down := make([]float64, len(delta)), make([]float64, len(delta)) // line 8
	for _, j := range group {
		if delta[j] > 0 {
			up[j] = 1
		} else {
			down[j] = -1
		}
	}
	r.note("both signs", normInf(up) > 0 && normInf(down) > 0)
	signs := plus(up, 1, down) // line 7
	slope, curvature := floats.Dot(m.g, signs), m.h.form(signs)
	if r.practical {
		eps = 0.01 * math.Abs(m.value(delta)) / m.radius
	}
	expect := func(kind engine.Kind) {
		e := r.next(kind)
		r.require(slices.Equal(e.Columns, group), "columns %v, want %v", e.Columns, group)
		r.equal("⟨∇,v⟩", e.Vars.Slope, slope)
		r.equal("vᵀHv", e.Vars.Curvature, curvature)
	}

	if math.Abs(slope) <= 2*eps && r.unit*curvature <= 4*eps { // line 9
		expect(engine.KindRecurse)
		r.note("recursion with edges", len(group) > 1)
		for k, z := range r.mwuBasic(m.on(group), 4) { // lines 10 and 11
			delta[group[k]] = z // line 12
		}
		expect(engine.KindSplice)
		r.same("δ", r.last.Delta, delta)
		return nil
	}
	expect(engine.KindCut)
	rises := math.Abs(floats.Dot(m.g, up)) > eps // line 14
	if r.practical {
		rises = floats.Dot(m.g, up) < floats.Dot(m.g, down)
	}
	r.note("line 15", rises)
	r.note("line 17", !rises)
	if rises {
		return up
	}
	return down
}

// outliers is lines 5 and 6.
func (r *referee) outliers(delta []float64) []int {
	y := func(j int) float64 { return math.Abs(delta[j]) / r.unit }
	var order []int
	for j := range delta {
		order = append(order, j)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(y(b), y(a)) })
	gap, most := 15.0, int(r.rho)
	if r.practical {
		gap, most = 0.5, roundUp(r.rho)
		if y(order[0]) <= r.rho {
			return nil
		}
	}
	for s := 1; s <= min(most, len(order)-1); s++ {
		if last, next := y(order[s-1]), y(order[s]); last-next >= gap && next <= r.rho/2 && last >= r.rho/4 {
			return order[:s]
		}
	}
	return nil
}
