package vector_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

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

func BenchmarkExpAndLog(b *testing.B) {
	x := slices.Repeat([]float64{0.3}, 1000)
	for b.Loop() {
		vector.Exp(x)
		vector.Log(x)
	}
}
