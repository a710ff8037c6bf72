package sparse_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/engine/internal/sparse"
)

func randomVector(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = 0.5 + random.Float64()
	}
	return v
}

func TestProductsMatchGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	shapes := [][2]int{{700, 900}, {3, 60_000}}
	for n := 1; n <= 50; n++ {
		shapes = append(shapes, [2]int{1 + n%7, n})
	}
	for _, shape := range shapes {
		rows, cols := shape[0], shape[1]
		for name, keep := range map[string]func(i, j int32, v float64) bool{
			"dense":     func(_, _ int32, _ float64) bool { return true },
			"banded":    func(i, j int32, _ float64) bool { return j >= min(i, int32(cols-1)) && j < i+400 },
			"scattered": func(_, j int32, v float64) bool { return j == 0 || v < 1 },
		} {
			values := randomVector(random, rows*cols)
			m, oracle := sparse.NewDense(rows, cols, values).Select(nil, nil, keep), mat.NewDense(rows, cols, nil)
			for k, v := range values {
				if keep(int32(k/cols), int32(k%cols), v) {
					oracle.Set(k/cols, k%cols, v)
				}
			}
			check := func(what string, got []float64, a mat.Matrix, v []float64) {
				var want mat.VecDense
				want.MulVec(a, mat.NewVecDense(len(v), v))
				if d := floats.Distance(got, want.RawVector().Data, math.Inf(1)); !(d <= 1e-12*mat.Max(&want)) {
					t.Fatalf("%s %d×%d: %s is off by %g", name, rows, cols, what, d)
				}
			}
			var work sparse.Work
			v, weight, dots, out := randomVector(random, cols), randomVector(random, rows), make([]float64, rows), make([]float64, cols)
			m.MulVec(dots, v)
			check("MulVec", dots, oracle, v)
			m.MulTransVec(&work, out, weight)
			check("MulTransVec", out, oracle.T(), weight)
			m.Sweep(&work, out, dots, v, weight, sparse.Divide)
			check("the sweep's dots", dots, oracle, v)
			check("Divide", out, oracle.T(), floats.DivTo(make([]float64, rows), weight, dots))
			m.Sweep(&work, out, dots, v, weight, sparse.Multiply)
			check("Multiply", out, oracle.T(), floats.MulTo(make([]float64, rows), weight, dots))
		}
	}
}

func BenchmarkDenseSweep(b *testing.B) {
	const n = 3000
	random := rand.New(rand.NewPCG(1, 1))
	m, v := sparse.NewDense(n, n, randomVector(random, n*n)), randomVector(random, n)
	out, dots := make([]float64, n), make([]float64, n)
	var work sparse.Work
	b.SetBytes(8 * n * n)
	for b.Loop() {
		m.Sweep(&work, out, dots, v, v, sparse.Divide)
	}
}
