package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestApplyAddsUpWhatTheFactorsGive(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for trial := range 40 {
		d := randomData(random, 8, 1)
		logs := func(n int, shift float64) []float64 {
			values := make([]float64, n)
			for k := range values {
				values[k] = shift + random.NormFloat64()
			}
			return values
		}
		shift := 2000 * float64(trial%2) // neither side's factors fit a float64
		f := engine.Factors{LogRows: logs(d.Rows, shift), LogCols: logs(d.Cols, -shift)}
		s := must(must(d.Problem()).Apply(f))

		want := apply(d, engine.Result{LogRowFactors: f.LogRows, LogColFactors: f.LogCols})
		got := make([]float64, len(want))
		rows, cols := make([]float64, d.Rows), make([]float64, d.Cols)
		for i := range d.Rows {
			for j, v := range s.Row(i) {
				got[i*d.Cols+j] = v
				rows[i] += want[i*d.Cols+j]
				cols[j] += want[i*d.Cols+j]
			}
		}
		if !near(got, want, 1e-9) || !near(s.RowSums, rows, 1e-9) || !near(s.ColSums, cols, 1e-9) {
			t.Fatalf("trial %d: got %v with sums %v and %v, want %v", trial, got, s.RowSums, s.ColSums, want)
		}
	}
}

func TestApplyKeepsAnOverflowToItsOwnLines(t *testing.T) {
	p := must(table([][]float64{{1, 1}, {1, 1}}, nil, nil).Problem())
	s := must(p.Apply(engine.Factors{LogRows: []float64{1000, 0}, LogCols: []float64{0, -1000}}))
	if want := []float64{math.Inf(1), 1}; !slices.Equal(s.RowSums, want) || !slices.Equal(s.ColSums, want) {
		t.Errorf("the sums are %v and %v", s.RowSums, s.ColSums)
	}
}

func TestBadFactorsAreExplained(t *testing.T) {
	p := must(table([][]float64{{1, 2, 3}, {4, 5, 6}}, nil, nil).Problem())
	for want, f := range map[string]engine.Factors{
		"3 log factors for 2 rows":         {LogRows: make([]float64, 3)},
		"2 log factors for 3 columns":      {LogRows: make([]float64, 2), LogCols: make([]float64, 2)},
		"row 1 has the log factor NaN":     {LogRows: []float64{0, math.NaN()}},
		"column 2 has the log factor +Inf": {LogCols: []float64{0, 0, math.Inf(1)}},
	} {
		_, applyErr := p.Apply(f)
		_, _, measureErr := p.Measure(f)
		for _, err := range []error{applyErr, measureErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	if _, _, err := p.Measure(engine.Factors{LogCols: []float64{1.7e308, -1.7e308, -1.7e308}}); err == nil {
		t.Error("an objective that overflows was returned")
	}
	empty := must(table([][]float64{{1, 1}, {0, 0}}, nil, nil).Problem())
	if _, _, err := empty.Measure(engine.Factors{}); !errors.Is(err, engine.ErrNotScalable) {
		t.Errorf("with an empty row: %v", err)
	}
}

func TestMeasureAgreesWithResults(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for range 30 {
		p := must(randomData(random, 8, 2).Problem())
		want := must(engine.Solve(t.Context(), p, engine.Options{Algorithm: engine.RAS, MaxIterations: 2}))
		for _, logRows := range [][]float64{want.LogRowFactors, nil} {
			objective, residual, err := p.Measure(engine.Factors{LogRows: logRows, LogCols: want.LogColFactors})
			if err != nil || !near([]float64{objective, residual}, []float64{want.Objective, want.Error}, 1e-10) {
				t.Fatalf("got %g and %g, %v; want %+v", objective, residual, err, want)
			}
		}
	}
}

func TestOnlyTheColumnHalfStepCarriesFactors(t *testing.T) {
	d := table([][]float64{{1, 2, 3}, {4, 5, 6}, {9, 1, 1}}, []float64{30, 0, 70}, []float64{60, 40, 0})
	p := must(d.Problem())
	for _, a := range allAlgorithms {
		for _, e := range events(t, d, engine.Options{Algorithm: a, Vectors: true, MaxIterations: 2}) {
			if (e.Factors != nil) != (e.Kind == engine.KindColumns) {
				t.Fatalf("%v: a %v event has the factors %v", a, e.Kind, e.Factors)
			}
			if e.Factors == nil {
				continue
			}
			s := must(p.Apply(*e.Factors))
			before := must(p.Scale(e.X))
			if !near(s.ColSums, d.ColTargets, 1e-10) || !slices.Equal(s.LogRowFactors, before.LogRowFactors) {
				t.Errorf("step %d: the columns sum to %v with the factors %v", e.Step, s.ColSums, e.Factors)
			}
		}
	}
}
