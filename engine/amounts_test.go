package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// With a line search alone, each takes about 17.
func TestLongChainsTakeFewIterations(t *testing.T) {
	for seed := range uint64(4) {
		d := unevenChain(seed, 60_000)
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{}))
		if miss := largestMiss(d, r); r.Status != engine.Converged || r.Iterations > 8 || !(miss < 1e-7) {
			t.Errorf("seed %d: %v after %d iterations, and a sum is off by %g", seed, r.Status, r.Iterations, miss)
		}
	}
}

// Here some links must carry next to nothing, and others are far too weak.
func TestWildChainsConverge(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 9))
		spread := float64(1 + seed%4*2)
		d := band(random, 4000, 1+int(seed%3), func() float64 { return math.Exp(-spread * random.ExpFloat64()) })
		for k, value := range d.Values {
			d.Values[k] = math.Pow(value, spread)
		}
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{}))
		if miss := largestMiss(d, r); r.Status != engine.Converged || !(miss < 1e-7) {
			t.Errorf("seed %d: %v after %d iterations, and a sum is off by %g", seed, r.Status, r.Iterations, miss)
		}
	}
}

// Each piece has a constant that f cannot see. Were it to drift, x would have too few digits left to reach ε.
func TestPiecesOfAChainKeepTheirDigits(t *testing.T) {
	const rows, cols, piece = 2400, 3600, 1200
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 10))
		d := samples.Data{
			Entries:    engine.Entries{Rows: rows, Cols: cols, RowStart: []int32{0}},
			RowTargets: make([]float64, rows), ColTargets: make([]float64, cols),
		}
		for i := range rows {
			middle := i * cols / rows
			first := middle / piece * piece
			for j := max(middle-1, first); j <= min(middle+1, first+piece-1); j++ {
				d.Col = append(d.Col, int32(j))
				d.Values = append(d.Values, math.Exp(8*random.NormFloat64()))
				d.RowTargets[i]++
				d.ColTargets[j]++
			}
			d.RowStart = append(d.RowStart, int32(len(d.Col)))
		}
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{}))
		if miss := largestMiss(d, r); r.Status != engine.Converged || !(miss < 1e-7) {
			t.Errorf("seed %d: %v after %d iterations, and a sum is off by %g", seed, r.Status, r.Iterations, miss)
		}
	}
}

// largestMiss scales the entries one by one, and compares each sum with its target.
func largestMiss(d samples.Data, r engine.Result) float64 {
	rows, cols := slices.Clone(d.RowTargets), slices.Clone(d.ColTargets)
	for i := range rows {
		for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
			entry := d.Values[k] * math.Exp(r.LogRowFactors[i]+r.LogColFactors[d.Col[k]])
			rows[i] -= entry
			cols[d.Col[k]] -= entry
		}
	}
	return floats.Norm(slices.Concat(rows, cols), math.Inf(1))
}

// thin plants entries and amounts whose logarithms have these spreads.
func thin(random *rand.Rand, n int, spread, plantedSpread float64, reach func(i int) []int32) samples.Data {
	return plant(n, reach, func(int, int32) (value, amount float64) {
		amount = math.Exp(plantedSpread * random.NormFloat64())
		return math.Exp(spread * random.NormFloat64()), amount
	})
}

// Neither is a band. With a line search alone, or an inexact factor, they can take thousands of passes.
func TestRingsAndTreesTakeFewPasses(t *testing.T) {
	const n = 12_001
	for name, reach := range map[string]func(i int) []int32{
		"ring": func(i int) []int32 { return []int32{int32(i), int32(i+1) % n} },
		"tree": func(i int) []int32 {
			family := slices.Compact([]int32{int32(i-1) / 2, int32(i), int32(2*i + 1), int32(2*i + 2)})
			return slices.DeleteFunc(family, func(j int32) bool { return j >= n })
		},
	} {
		for _, spread := range []float64{1, 2, 4} {
			d := thin(rand.New(rand.NewPCG(11, uint64(spread))), n, spread, 1, reach)
			r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{}))
			if miss := largestMiss(d, r); r.Status != engine.Converged || r.Passes > 400 || !(miss < 1e-7) {
				t.Errorf("%s, spread %g: %v after %.0f passes, off by %g", name, spread, r.Status, r.Passes, miss)
			}
		}
	}
}

// With these seeds, rounding in the heavy lines drives the light ones so far that x would have no digits left.
func TestRingsWithTargetsFarApartConverge(t *testing.T) {
	const n = 3000
	ring := func(i int) []int32 { return []int32{int32(i), int32(i+1) % n, int32(i+2) % n} }
	for _, seed := range []uint64{170, 176, 315} {
		d := thin(rand.New(rand.NewPCG(12, seed)), n, 3, 12, ring)
		r := must(engine.Solve(t.Context(), must(d.Problem()), engine.Options{Epsilon: 1e-4}))
		if r.Status != engine.Converged {
			t.Errorf("seed %d: %v at the error %g", seed, r.Status, r.Error)
		}
	}
}
