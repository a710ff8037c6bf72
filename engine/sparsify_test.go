package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparsify"
)

// grounded returns the matrix of l without its last vertex, which is definite.
func grounded(l sdd.Laplacian) *mat.SymDense {
	n := l.Shape().Size
	m := mat.NewSymDense(n-1, nil)
	unit, column := make([]float64, n), make([]float64, n)
	for j := range n - 1 {
		unit[j] = 1
		l.Apply(column, unit)
		unit[j] = 0
		for k := range n - 1 {
			m.SetSym(j, k, column[k])
		}
	}
	return m
}

// pencilRange returns the extreme eigenvalues of a against b, by gonum.
func pencilRange(t *testing.T, a, b *mat.SymDense) (low, high float64) {
	t.Helper()
	var cholesky mat.Cholesky
	if !cholesky.Factorize(b) {
		t.Fatal("the sparsifier is disconnected")
	}
	var lower, inverse mat.TriDense
	cholesky.LTo(&lower)
	if err := inverse.InverseTri(&lower); err != nil {
		t.Fatal(err)
	}
	var product mat.Dense
	product.Product(&inverse, a, inverse.T())
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(a.SymmetricDim(), product.RawMatrix().Data), false)
	values := eigen.Values(nil)
	return values[0], values[len(values)-1]
}

func TestSparsifierMeetsItsBounds(t *testing.T) {
	const n = 240
	random := rand.New(rand.NewPCG(9, 9))
	for name, entry := range map[string]func(i, j int) float64{
		"log-normal": func(_, _ int) float64 { return math.Exp(random.NormFloat64()) },
		// Only sampling by resistance keeps the few faint edges between the halves.
		"bottleneck": func(i, j int) float64 { return math.Pow(1e-6, float64((i/(n/2)+j/(n/2))%2)) },
	} {
		values := make([]float64, n*n)
		ones := slices.Repeat([]float64{1}, n)
		for k := range values {
			values[k] = entry(k/n, k%n)
		}
		a, err := NewMatrix(Entries{Rows: n, Cols: n, Values: values})
		if err != nil {
			t.Fatal(err)
		}
		o := newObjective(newInstance(a, ones, ones))
		exact := o.hessian(o.origin())
		for _, kappa := range []float64{2.5, 4} {
			s := sparsify.Sparsify(t.Context(), exact, kappa, 1)
			low, high := pencilRange(t, grounded(exact), grounded(s.H))
			t.Logf("%s, κ = %g: %d of %d edges; measured %.3f to %.3f, true %.3f to %.3f",
				name, kappa, s.After, s.Before, s.Low, s.High, low, high)
			if low < 1 || high > kappa || 2*s.After > s.Before ||
				math.Abs(low/s.Low-1) > 0.02 || math.Abs(high/s.High-1) > 0.02 {
				t.Errorf("%s misses κ = %g", name, kappa)
			}
		}
		if s := sparsify.Sparsify(t.Context(), exact, 1.1, 1); s.H != sdd.Laplacian(exact) || s.After != s.Before {
			t.Errorf("%s: κ = 1.1 should keep the exact operator at this size", name)
		}
	}
}
