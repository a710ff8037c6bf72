package engine_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/engine"
)

// coordinates is a sparse matrix from another library: unordered, with repeats that add up.
type coordinates struct {
	rows, cols int
	cells      [][3]int
}

func (c coordinates) Dims() (int, int) { return c.rows, c.cols }

func (c coordinates) T() mat.Matrix { return mat.Transpose{Matrix: c} }

func (c coordinates) At(i, j int) (sum float64) {
	for _, cell := range c.cells {
		if cell[0] == i && cell[1] == j {
			sum += float64(cell[2])
		}
	}
	return sum
}

func (c coordinates) DoNonZero(visit func(i, j int, v float64)) {
	for _, cell := range c.cells {
		visit(cell[0], cell[1], float64(cell[2]))
	}
}

func counting(n int) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = float64((k + 1) % 7) // some are 0
	}
	return values
}

func writtenOut(e engine.Entries) *mat.Dense {
	if e.RowStart == nil {
		return mat.NewDense(e.Rows, e.Cols, e.Values)
	}
	dense := mat.NewDense(e.Rows, e.Cols, nil)
	for i := range e.Rows {
		for k := e.RowStart[i]; k < e.RowStart[i+1]; k++ {
			dense.Set(i, int(e.Col[k]), e.Values[k])
		}
	}
	return dense
}

func TestFromMatAgreesWithAt(t *testing.T) {
	dense := mat.NewDense(4, 5, counting(20))
	band := mat.NewBandDense(5, 4, 2, 1, counting(20))
	for name, m := range map[string]mat.Matrix{
		"dense":           dense,
		"slice":           dense.Slice(1, 3, 1, 4),
		"column":          dense.ColView(2),
		"diagonal view":   dense.DiagView(),
		"symmetric":       mat.NewSymDense(4, counting(16)),
		"symmetric slice": mat.NewSymDense(4, counting(16)).SliceSym(1, 3),
		"upper":           mat.NewTriDense(4, mat.Upper, counting(16)),
		"lower":           mat.NewTriDense(4, mat.Lower, counting(16)),
		"band":            band,
		"transposed band": band.TBand(),
		"symmetric band":  mat.NewSymBandDense(4, 1, counting(8)),
		"triangular band": mat.NewTriBandDense(4, 1, mat.Lower, counting(8)),
		"tridiagonal":     mat.NewTridiag(4, []float64{9, 0, 8}, counting(4), counting(3)),
		"coordinates":     coordinates{3, 4, [][3]int{{2, 3, 1}, {0, 1, 2}, {2, 0, 3}, {0, 1, 4}, {0, 0, 0}}},
		"no entries":      coordinates{rows: 2, cols: 3},
	} {
		for turns, m := range []mat.Matrix{m, m.T(), mat.Transpose{Matrix: m.T()}} {
			if got := writtenOut(must(engine.FromMat(m)).Entries()); !mat.Equal(got, m) {
				t.Errorf("%s, transposed %d times: got\n%v", name, turns, mat.Formatted(got))
			}
		}
	}
}

func TestFromMatCopies(t *testing.T) {
	values := []float64{1, 2, 3, 4}
	for _, m := range []mat.Matrix{mat.NewDense(2, 2, values), mat.NewDiagDense(4, values)} {
		values[0] = 1
		a := must(engine.FromMat(m))
		values[0] = 9
		if got := a.Entries().Values[0]; got != 1 {
			t.Errorf("a change to the %T made the entry %g", m, got)
		}
	}
}

// Written out in full, these would be more than a Matrix can hold.
func TestFromMatKeepsSparseMatricesSparse(t *testing.T) {
	const n = 70_000
	for _, m := range []mat.Matrix{
		mat.NewDiagDense(n, counting(n)),
		mat.NewBandDense(n, n, 0, 0, counting(n)).T(),
	} {
		if got := must(engine.FromMat(m)).Nonzeros(); got != n/7*6 {
			t.Errorf("%T has %d nonzeros", m, got)
		}
	}
}

func TestFromMatExplainsBadInput(t *testing.T) {
	for _, c := range []struct {
		m    mat.Matrix
		want string
	}{
		{nil, "nil"},
		{(*mat.Dense)(nil), "nil"},
		{(*mat.Transpose)(nil), "nil"},
		{mat.Transpose{}, "nil"},
		{(*mat.Dense)(nil).T(), "nil"},
		{new(mat.Dense), "0×0"},
		{new(mat.BandDense), "0×0"},
		{mat.NewDense(1, 2, []float64{1, -1}).T(), "entry (1, 0) is -1"},
		{mat.NewDense(1, 2, []float64{1, math.Inf(1)}), "entry (0, 1) is +Inf"},
		{mat.NewDiagDense(2, []float64{1, math.NaN()}), "entry (1, 1) is NaN"},
		{coordinates{2, 2, [][3]int{{2, 0, 1}}}, "entry (2, 0) lies outside"},
		{struct{ mat.Matrix }{coordinates{rows: 70_000, cols: 70_000}}, "at most"},
	} {
		if _, err := engine.FromMat(c.m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%T: got %v, want %q", c.m, err, c.want)
		}
	}
}

func TestEntriesRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for trial := range 60 {
		given := randomData(random, 6, 1).Entries
		given.Log = trial%2 == 1
		want := mat.DenseCopyOf(writtenOut(given))
		if given.Log {
			for k, v := range given.Values {
				given.Values[k] = math.Log(v)
			}
			want.Apply(func(_, _ int, v float64) float64 {
				if v == 0 {
					return 0
				}
				return math.Log(v)
			}, want)
		}
		e := must(engine.NewMatrix(given)).Entries()
		again := must(engine.NewMatrix(e)).Entries()
		if e.Log != given.Log || !mat.Equal(writtenOut(e), want) || !reflect.DeepEqual(again, e) {
			t.Fatalf("%+v became %+v, and then %+v", given, e, again)
		}
	}
}

func TestDenseIsTheScaledMatrix(t *testing.T) {
	off := math.Inf(-1)
	for name, c := range map[string]struct {
		entries engine.Entries
		r, c    []float64
		want    []float64
	}{
		"sparse": {
			engine.Entries{Rows: 2, Cols: 3, Values: []float64{5, 7, 0, 0, 1, 9}},
			[]float64{3, 7}, []float64{1, 6, 3},
			[]float64{1, 2, 0, 0, 4, 3},
		},
		"lines that are off": {
			engine.Entries{Rows: 2, Cols: 3, Values: []float64{5, 7, 2, 8, 1, 9}},
			[]float64{0, 7}, []float64{3, 0, 4},
			[]float64{0, 0, 0, 3, 0, 4},
		},
		"factors beyond float64": {
			engine.Entries{Rows: 2, Cols: 2, Values: []float64{5000, -3000, off, -9000}, Log: true},
			[]float64{3, 4}, []float64{1, 6},
			[]float64{1, 2, 0, 4},
		},
	} {
		p := must(engine.NewProblem(must(engine.NewMatrix(c.entries)), c.r, c.c))
		result := must(engine.Solve(t.Context(), p, engine.Options{}))
		result.Dense().Set(0, 0, 99) // nothing may be shared
		if got := result.Dense(); !mat.EqualApprox(got, mat.NewDense(len(c.r), len(c.c), c.want), 1e-7) {
			t.Errorf("%s: got\n%v", name, mat.Formatted(got))
		}
		result.LogColFactors = nil
		if !result.Dense().IsEmpty() {
			t.Errorf("%s: a matrix came from no factors", name)
		}
	}
	if !(engine.Result{}).Dense().IsEmpty() {
		t.Error("the zero Result has a matrix")
	}
}
