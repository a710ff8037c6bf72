package vector_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/vector"
	"github.com/matscale/matscale/internal/safelog"
)

func TestEachAgreesWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	values := []float64{0, 1, -1, 708, -708, 709.7, -745, 1e-300, math.Sqrt2, math.MaxFloat64, math.Inf(1), math.NaN()}
	for range 20_001 {
		size := math.Exp(random.NormFloat64() * []float64{1, 10, 150}[random.IntN(3)])
		values = append(values, size, -size, 1+size*1e-9)
	}
	random.Shuffle(len(values), func(a, b int) { values[a], values[b] = values[b], values[a] })
	for name, f := range map[string]struct {
		whole func([]float64)
		one   func(float64) float64
	}{
		"Exp": {vector.Exp, math.Exp}, "Expm1": {vector.Expm1, math.Expm1},
		"Log": {vector.Log, safelog.Of}, "Log1p": {vector.Log1p, math.Log1p},
	} {
		got := slices.Clone(values)
		f.whole(got)
		for k, v := range values {
			alone := []float64{v}
			f.whole(alone)
			want := f.one(v)
			agrees := got[k] == want || math.Abs(got[k]/want-1) < 1e-15 || math.IsNaN(got[k]) && math.IsNaN(want)
			if !agrees || math.Float64bits(alone[0]) != math.Float64bits(got[k]) {
				t.Fatalf("%s(%g) = %g, or %g alone; want %g", name, v, got[k], alone[0], want)
			}
		}
	}
}

func TestMulAndBoundsSeeEveryPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := 1; n < 20; n++ {
		for place := range n {
			x := make([]float64, n)
			for k := range x {
				x[k] = random.NormFloat64()
			}
			if got := vector.Mul(make([]float64, n), x, x)[place]; got != x[place]*x[place] {
				t.Fatalf("the square of %g is %g", x[place], got)
			}
			for _, odd := range []float64{-9, 9, math.Inf(1), math.NaN()} {
				x[place] = odd
				least, most := vector.Bounds(x)
				if !floats.Same([]float64{least, most}, []float64{slices.Min(x), slices.Max(x)}) {
					t.Fatalf("the bounds of %v are %g and %g", x, least, most)
				}
			}
		}
	}
}

func TestStepsMatchTheirFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for n := 1; n < 20; n++ {
		var v [5][]float64
		for k := range 5 * n {
			v[k%5] = append(v[k%5], random.NormFloat64())
		}
		x, r, p, q, metric := v[0], v[1], v[2], v[3], v[4]
		fresh := func() []float64 { return make([]float64, n) }
		check := func(what string, got, want []float64) {
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("%s of %d values gives %v, want %v", what, n, got, want)
			}
		}
		check("Div", vector.Div(fresh(), p, q), floats.DivTo(fresh(), p, q))

		wantX, wantR := floats.AddScaledTo(fresh(), x, 0.7, p), floats.AddScaledTo(fresh(), r, -0.7, q)
		squares := floats.Dot(floats.MulTo(fresh(), wantR, wantR), metric)
		got := []float64{vector.Advance(x, r, 0.7, p, q, metric), vector.Squares(r, metric)}
		check("Advance", slices.Concat(x, r, got), slices.Concat(wantX, wantR, []float64{squares, squares}))

		want := floats.AddScaledTo(fresh(), floats.MulTo(fresh(), p, q), -1.3, x)
		product := vector.Blend(x, -1.3, p, q)
		check("Blend", append(x, product), append(want, floats.Dot(want, q)))
	}
}

func BenchmarkExpAndLog(b *testing.B) {
	x := slices.Repeat([]float64{0.3}, 1000)
	for b.Loop() {
		vector.Exp(x)
		vector.Log(x)
	}
}
