package whole_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/whole"
)

func sums(t *table.Table) (rows, cols []float64) {
	rows, cols = make([]float64, t.Rows), make([]float64, t.Cols)
	for k, v := range t.Real {
		rows[k/t.Cols] += v
		cols[k%t.Cols] += v
	}
	return rows, cols
}

func TestEveryCellAndSumGoesToANeighbour(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := table.NewDense(1+rng.IntN(12), 1+rng.IntN(12), false)
		parts := float64(int(1) << rng.IntN(6)) // halves make many sums whole, and all add exactly
		for k := range m.Real {
			m.Real[k] = float64(rng.IntN(2)*(rng.IntN(100)-20)) / parts
		}
		rows, cols := sums(m)
		before := slices.Concat(m.Real, rows, cols)
		if !whole.Round(m, rows, cols) {
			t.Fatalf("seed %d: no rounding was found", seed)
		}
		rows, cols = sums(m)
		for k, v := range slices.Concat(m.Real, rows, cols) {
			if v != math.Floor(before[k]) && v != math.Ceil(before[k]) {
				t.Fatalf("seed %d: %g became %g", seed, before[k], v)
			}
		}
	}
}

func TestTheNearerNeighbourIsPreferred(t *testing.T) {
	m := &table.Table{Rows: 2, Cols: 2, Real: []float64{0.1, 4.9, 2.9, 1.1}}
	if !whole.Round(m, []float64{5, 4}, []float64{3, 6}) || !slices.Equal(m.Real, []float64{0, 5, 3, 1}) {
		t.Errorf("got %v", m.Real)
	}
}

func TestSumsOutOfReachChangeNothing(t *testing.T) {
	cells := []float64{0.5, 0.5, 0.5, 0.5}
	m := &table.Table{Rows: 2, Cols: 2, Real: slices.Clone(cells)}
	if whole.Round(m, []float64{3, 0}, []float64{2, 1}) || !slices.Equal(m.Real, cells) {
		t.Errorf("got %v", m.Real)
	}
}
