package engine_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

// bruteForce applies Proposition 2.2 to every set of rows, in integers. An
// entry must vanish if it enters the columns of a tight set from outside.
func bruteForce(pattern []uint, r, c []int) (shortfall int, vanishing map[[2]int]bool) {
	vanishing = map[[2]int]bool{}
	for set := uint(1); set < 1<<len(r); set++ {
		var reach uint
		need := 0
		for i := range r {
			if set>>i&1 == 1 && r[i] > 0 {
				need += r[i]
				reach |= pattern[i]
			}
		}
		for rest := reach; rest != 0; rest &= rest - 1 {
			need -= c[bits.TrailingZeros(rest)]
		}
		shortfall = max(shortfall, need)
		for i := range r {
			for j := range c {
				if need == 0 && set>>i&1 == 0 && r[i] > 0 && c[j] > 0 && (pattern[i]&reach)>>j&1 == 1 {
					vanishing[[2]int{i, j}] = true
				}
			}
		}
	}
	return shortfall, vanishing
}

func TestVerdictsMatchBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	seen := map[engine.Verdict]int{}
	for range 6000 {
		d, n := 1+random.IntN(6), 1+random.IntN(6)
		pattern := make([]uint, d)
		r, c := make([]int, d), make([]int, n)
		rows := make([][]float64, d)
		for range 1 + random.IntN(14) {
			i, j := random.IntN(d), random.IntN(n)
			r[i]++
			c[j]++
			if random.IntN(10) > 0 {
				pattern[i] |= 1 << j
			}
		}
		for i := range rows {
			pattern[i] |= random.UintN(1<<n) & random.UintN(1<<n)
			for j := range n {
				rows[i] = append(rows[i], float64(pattern[i]>>j&1))
			}
		}
		// A unit with no exact binary form puts rounding noise in every target.
		unit := []float64{1, 0.1, 1e-9 / 3, 7e11 / 3}[random.IntN(4)]
		inUnits := func(counts []int) (targets []float64) {
			for _, k := range counts {
				targets = append(targets, float64(k)*unit)
			}
			return targets
		}
		data := table(rows, inUnits(r), inUnits(c))
		got := must(data.Problem()).Diagnose()
		seen[got.Verdict]++

		shortfall, vanishing := bruteForce(pattern, r, c)
		if (shortfall > 0) != (got.Verdict == engine.Infeasible) {
			t.Fatalf("%v with r = %v, c = %v is %v; the shortfall is %d", rows, r, c, got.Verdict, shortfall)
		}
		if shortfall > 0 {
			checkCertificates(t, data, got, float64(shortfall)*unit)
			continue
		}
		if got.Vanishing != len(vanishing) || (got.Verdict == engine.Limit) != (len(vanishing) > 0) {
			t.Fatalf("%v with r = %v, c = %v: %d entries vanish, want %v", rows, r, c, got.Vanishing, vanishing)
		}
		for at := range vanishing {
			if got.RowBlock[at[0]] >= got.ColBlock[at[1]] {
				t.Fatalf("%v with r = %v, c = %v: entry %v is not above the blocks", rows, r, c, at)
			}
		}
		solved(t, data, engine.Options{})
	}
	if seen[engine.Exact] < 500 || seen[engine.Limit] < 500 || seen[engine.Infeasible] < 500 {
		t.Errorf("too few of some verdict: %v", seen)
	}
}

func checkCertificates(t *testing.T, d samples.Data, got engine.Diagnosis, shortfall float64) {
	t.Helper()
	byRows, byCols := got.ShortRows, got.ShortCols
	for k, v := range d.Values {
		i, j := k/d.Cols, k%d.Cols
		if v == 0 || d.RowTargets[i] == 0 || d.ColTargets[j] == 0 {
			continue
		}
		if slices.Contains(byRows.Rows, i) && !slices.Contains(byRows.Cols, j) ||
			slices.Contains(byCols.Cols, j) && !slices.Contains(byCols.Rows, i) {
			t.Fatalf("entry (%d, %d) of %v escapes %+v or %+v", i, j, d.Values, byRows, byCols)
		}
	}
	for _, short := range []float64{byRows.RowTotal - byRows.ColTotal, byCols.ColTotal - byCols.RowTotal} {
		if math.Abs(short-shortfall) > 1e-9*shortfall {
			t.Fatalf("%v: shortfall %g, want %g", d.Values, short, shortfall)
		}
	}
}

func TestTinyTargetsAreJudgedOnTheirOwnScale(t *testing.T) {
	for name, c := range map[string]struct {
		data samples.Data
		want engine.Verdict
	}{
		"a tiny block that is short": {
			table([][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
				[]float64{1, 1e-20, 2e-20}, []float64{1, 2e-20, 1e-20}),
			engine.Infeasible,
		},
		"a tiny row beside huge ones": {
			table([][]float64{{1, 0}, {1, 1}}, []float64{1e-40, 2}, []float64{1e-200, 2}), engine.Infeasible,
		},
		"a tiny empty column": {
			table([][]float64{{1, 0}}, []float64{1}, []float64{1, 1e-20}), engine.Infeasible,
		},
		"a tiny column that is served": {
			table([][]float64{{1, 1, 1}, {0, 1, 1}}, []float64{2, 1}, []float64{1, 1e-20, 2}), engine.Exact,
		},
		"a tiny but real flow": {
			table([][]float64{{1, 1}, {0, 1}}, []float64{1 + 1e-9, 1}, []float64{1, 1 + 1e-9}), engine.Exact,
		},
		"rounding in a tight block": {
			table([][]float64{{1, 1}, {0, 1}}, []float64{0.1 + math.Nextafter(0.2, 1), 1}, []float64{0.3, 1}),
			engine.Limit,
		},
		"unequal totals": {
			table([][]float64{{1}}, []float64{1}, []float64{1 + 1e-10}), engine.Infeasible,
		},
	} {
		if got := must(c.data.Problem()).Diagnose().Verdict; got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

// Greedy routing leaves the last row stranded, and the one augmenting path runs
// through the whole matrix.
func TestDiagnosisFollowsAVeryLongPath(t *testing.T) {
	const n = 300_000
	e := engine.Entries{Rows: n, Cols: n, RowStart: []int32{0}}
	for i := range int32(n - 1) {
		e.Col = append(e.Col, i, i+1)
		e.RowStart = append(e.RowStart, 2*i+2)
	}
	e.Col = append(e.Col, 0)
	e.RowStart = append(e.RowStart, 2*n-1)
	e.Values = slices.Repeat([]float64{1}, len(e.Col))
	d := must(samples.Data{Entries: e}.Problem()).Diagnose()
	if d.Verdict != engine.Limit || d.Blocks != n || d.Vanishing != n-1 {
		t.Errorf("%v with %d blocks and %d vanishing entries", d.Verdict, d.Blocks, d.Vanishing)
	}
}
