package sparse_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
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
			m := sparse.NewDense(rows, cols, values).Select(nil, nil, keep)
			oracle := mat.NewDense(rows, cols, nil)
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
			v, weight := randomVector(random, cols), randomVector(random, rows)
			dots, out := make([]float64, rows), make([]float64, cols)
			m.MulVec(dots, v)
			check("MulVec", dots, oracle, v)
			m.MulTransVec(&work, out, weight)
			check("MulTransVec", out, oracle.T(), weight)
			m.Sweep(&work, out, dots, v, weight, sparse.Divide)
			check("the sweep's dots", dots, oracle, v)
			check("Divide", out, oracle.T(), floats.DivTo(make([]float64, rows), weight, dots))
			m.Sweep(&work, out, dots, v, weight, sparse.Multiply)
			check("Multiply", out, oracle.T(), floats.MulTo(make([]float64, rows), weight, dots))
			m.Squares(&work, out, dots, v, weight)
			oracle.Apply(func(i, j int, entry float64) float64 {
				scaled := entry * v[j] / dots[i]
				return scaled * scaled
			}, oracle)
			check("Squares", out, oracle.T(), weight)
		}
	}
}

// A matrix this wide and scattered is worked on in tiles.
func TestTilesMatchPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	m := scattered(random, 1_100_000, 5)
	v, weight := randomVector(random, m.Cols), randomVector(random, m.Rows)
	wantDots, wantOut, wantSquares := make([]float64, m.Rows), make([]float64, m.Cols), make([]float64, m.Cols)
	for i := range m.Rows {
		js, vs := m.Row(i)
		for k, j := range js {
			wantDots[i] += vs[k] * v[j]
		}
		for k, j := range js {
			share := vs[k] / wantDots[i]
			wantOut[j] += weight[i] * share
			wantSquares[j] += weight[i] * share * v[j] * share * v[j]
		}
	}
	check := func(what string, got, want []float64) {
		if !floats.EqualApprox(got, want, 1e-13) {
			t.Errorf("%s differs", what)
		}
		clear(got)
	}
	out, dots := make([]float64, m.Cols), make([]float64, m.Rows)
	var work sparse.Work
	m.Sweep(&work, out, dots, v, weight, sparse.Divide)
	check("the sweep's dots", dots, wantDots)
	check("the sweep", out, wantOut)
	m.MulVec(dots, v)
	check("MulVec", dots, wantDots)
	m.Squares(&work, out, wantDots, v, weight)
	check("Squares", out, wantSquares)
}

func TestTilesGiveTheSameBitsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first []float64
	for _, count := range []int{1, 3, 16} {
		runtime.GOMAXPROCS(count)
		random := rand.New(rand.NewPCG(3, 3))
		m := scattered(random, 200_003, 6)
		m = m.Select(sparse.Identity(150_001), nil, func(i, _ int32, _ float64) bool { return i%1000 > 0 })
		out, dots := make([]float64, m.Cols), make([]float64, m.Rows)
		v, weight := randomVector(random, m.Cols), randomVector(random, m.Rows)
		m.Sweep(new(sparse.Work), out, dots, v, weight, sparse.Multiply)
		if first == nil {
			first = out
		}
		if !slices.Equal(out, first) {
			t.Errorf("%d cores give other sums than one", count)
		}
	}
}

func TestRunsThatGoAtOnceShareNoColumn(t *testing.T) {
	const n = 200_000
	for _, reach := range []int{1, n / 20, n / 3} {
		start, col := make([]int32, n+1), []int32(nil)
		for i := range n {
			col = append(col, int32(i), int32(i+reach))
			start[i+1] = int32(len(col))
		}
		m := sparse.NewCSR(n, n+reach, start, col, make([]float64, len(col)))
		var turns sync.Mutex
		var runs [][2]int
		m.RowRangesApart(func(from, to int) {
			turns.Lock()
			defer turns.Unlock()
			runs = append(runs, [2]int{from, to})
		})
		rows := 0
		for k, run := range runs {
			rows += run[1] - run[0]
			for _, other := range runs[k-k%max(len(runs)/2, 1) : k] { // of the same turn
				if max(run[0], other[0]) < min(run[1], other[1])+reach {
					t.Errorf("at a reach of %d, the rows %v and %v go at once", reach, run, other)
				}
			}
		}
		if rows != n || (len(runs) > 2) != (reach < n/8) {
			t.Errorf("at a reach of %d, %d runs cover %d rows", reach, len(runs), rows)
		}
	}
}

func scattered(random *rand.Rand, n, perRow int) *sparse.Matrix {
	start, col := make([]int32, n+1), make([]int32, 0, n*perRow)
	for i := range n {
		for k := range perRow {
			col = append(col, int32(k*(n/perRow)+random.IntN(n/perRow)))
		}
		start[i+1] = int32(len(col))
	}
	return sparse.NewCSR(n, n, start, col, randomVector(random, len(col)))
}

// BenchmarkSweep shows what the assembly gains when run again with -tags purego.
func BenchmarkSweep(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, m := range []*sparse.Matrix{
		sparse.NewDense(300, 300, randomVector(random, 300*300)),
		sparse.NewDense(3000, 3000, randomVector(random, 3000*3000)),
		scattered(random, 2000, 40), scattered(random, 100_000, 10), scattered(random, 1_000_000, 10),
	} {
		b.Run(fmt.Sprintf("%d rows, %d entries", m.Rows, len(m.Val)), func(b *testing.B) {
			v := randomVector(random, m.Rows)
			out, dots := make([]float64, m.Rows), make([]float64, m.Rows)
			var work sparse.Work
			m.Sweep(&work, out, dots, v, v, sparse.Divide) // builds any tiles
			for b.Loop() {
				m.Sweep(&work, out, dots, v, v, sparse.Divide)
			}
		})
	}
}

func TestDenseSymmetryTestSeesEveryEntry(t *testing.T) {
	const n = 70
	values := make([]float64, n*n)
	for k := range values {
		values[k] = float64(k / n * (k % n))
	}
	m := sparse.NewDense(n, n, values)
	for k := range values {
		values[k]++
		if got, want := m.Symmetry().Holds, k/n == k%n; got != want {
			t.Fatalf("with entry (%d, %d) changed, Symmetric is %v", k/n, k%n, got)
		}
		values[k]--
	}
}

func TestSymmetryTestSeesAMovedEntry(t *testing.T) {
	const n = 12
	for from := range n * n {
		for to := range n * n {
			values := make([]float64, n*n)
			for k := range values {
				values[k] = float64((k/n + k%n) % 2)
			}
			values[from], values[to] = values[to], values[from]
			want := mat.Equal(mat.NewDense(n, n, values), mat.NewDense(n, n, values).T())
			m := sparse.NewDense(n, n, values).Select(nil, nil, func(_, _ int32, v float64) bool { return v != 0 })
			if m.Symmetry().Holds != want || m.SymmetricPattern() != want {
				t.Fatalf("with cells %d and %d exchanged, Symmetric is %v", from, to, !want)
			}
		}
	}
}

func TestSymmetryTestSeesAGapInTheDiagonal(t *testing.T) {
	const n = 9
	ones := sparse.NewDense(n, n, slices.Repeat([]float64{1}, n*n))
	for gap := range int32(n + 1) {
		m := ones.Select(nil, nil, func(i, j int32, _ float64) bool {
			return (i+j)%3 == 1 && i != j || i == j && i != gap
		})
		if got, want := m.Symmetry(), (sparse.Symmetry{Holds: true, FullDiagonal: gap == n}); got != want {
			t.Errorf("with a gap at %d: %+v", gap, got)
		}
	}
}

func TestPermuteMovesEveryEntry(t *testing.T) {
	const n = 120
	random := rand.New(rand.NewPCG(4, 4))
	values := randomVector(random, n*n)
	m := sparse.NewDense(n, n, values).Select(nil, nil, func(i, j int32, _ float64) bool { return 7*j%n < i })
	rows, cols := sparse.Identity(n), sparse.Identity(n)
	random.Shuffle(n, func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
	random.Shuffle(n, func(a, b int) { cols[a], cols[b] = cols[b], cols[a] })
	moved := m.Permute(rows, cols)
	for k, i := range rows {
		was, _ := m.Row(int(i))
		var wantCols []int32
		var want []float64
		for place, j := range cols {
			if slices.Contains(was, j) {
				wantCols = append(wantCols, int32(place))
				want = append(want, values[i*n+j])
			}
		}
		if js, vs := moved.Row(k); !slices.Equal(js, wantCols) || !slices.Equal(vs, want) {
			t.Fatalf("row %d, of %d entries, differs", i, len(was))
		}
	}
}
