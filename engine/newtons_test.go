package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

// The two Newton methods are not in the paper. These tests hold them to docs/algorithms.md.

func TestNewtonSolvesItsDampedSystem(t *testing.T) {
	for _, name := range []string{"hessenberg:16", "bottleneck:8", "transport:12"} {
		d := sample(name)
		p := newDenseProblem(d)
		all := events(t, d, engine.Options{Vectors: true, Epsilon: 1e-6})
		solves := 0
		for k, e := range all {
			if k > 0 && e.Objective > all[k-1].Objective+1e-12 {
				t.Errorf("%s, step %d: f rose", name, k)
			}
			if e.Kind != engine.KindSolve {
				continue
			}
			solves++
			g := p.gradient(e.X)
			residual := plus(p.hessian(e.X).apply(e.Delta), 1, g)
			damping := 0.0
			for j, c := range p.c {
				scale := max(c, c+g[j]) // a column's sum, where that is above its target
				damping = max(damping, math.Abs(g[j])/scale/e.Vars.Radius)
				residual[j] += e.Vars.Damping * scale * e.Delta[j]
			}
			if math.Abs(e.Vars.Damping-damping) > 1e-6*damping || floats.Norm(residual, 2) > 0.5*floats.Norm(g, 2) {
				t.Errorf("%s, step %d: s = %g leaves %v; want s = %g", name, k, e.Vars.Damping, residual, damping)
			}
		}
		if solves == 0 {
			t.Errorf("%s needed no Newton step", name)
		}
	}
}

// With a fixed accuracy for CG, or with damping that stays, each step would gain a fixed factor.
func TestNewtonMethodsConvergeSuperlinearly(t *testing.T) {
	for _, a := range []engine.Algorithm{engine.Newton, engine.KnightRuiz} {
		for _, name := range []string{"grid:400", "precondition"} {
			closing := 0
			for _, e := range events(t, sample(name), engine.Options{Algorithm: a, Epsilon: 1e-12}) {
				if e.Kind == engine.KindIterate && e.Error < 1e-4 {
					closing++
				}
			}
			if closing == 0 || closing > 5 {
				t.Errorf("%v took %d iterations for the last 8 digits of %s", a, closing, name)
			}
		}
	}
}

func TestNewtonCrossesAPlateauInGrowingSteps(t *testing.T) {
	d := table([][]float64{{1, 1e-300}, {1, 1}}, []float64{2.1, 1.9}, []float64{2, 2})
	if _, r := solved(t, d, engine.Options{}); r.Iterations > 30 {
		t.Errorf("it took %d iterations to travel 690", r.Iterations)
	}
}

// Knight and Ruiz keep each iteration's factors between 0.1 and 3.
func TestKnightRuizStopsAtTheEdgeOfItsRange(t *testing.T) {
	var factors []float64
	for _, name := range []string{"outliers", "precondition", "transport", "extreme"} {
		for _, e := range events(t, sample(name), engine.Options{Algorithm: engine.KnightRuiz, Vectors: true}) {
			for _, d := range e.Delta {
				factors = append(factors, math.Exp(d))
			}
		}
	}
	if got := []float64{slices.Min(factors), slices.Max(factors)}; !near(got, []float64{0.1, 3}, 1e-9) {
		t.Errorf("the factors range over %v", got)
	}
}
