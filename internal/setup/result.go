package setup

import (
	"math"
	"slices"
	"sync"

	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/safelog"
)

// Factors are logarithms that apply to the user's own entries. -Inf masks a line.
type Factors struct{ Rows, Cols []float64 }

// Factors undoes the steps on the engine's log factors, the last step first.
func (s *Setup) Factors(logRows, logCols []float64) Factors {
	f := Factors{logRows, logCols}
	for _, u := range slices.Backward(s.undos) {
		if u.factors != nil {
			f = u.factors(f)
		}
	}
	return f
}

// Result is some factors with the table that they give, which is worked out once, if it is wanted.
type Result struct {
	Factors
	work func() (t *table.Table, onTarget bool)
}

// Result applies the factors, and rounds if that was asked for.
func (s *Setup) Result(f Factors) Result {
	return Result{f, sync.OnceValues(func() (*table.Table, bool) {
		t := s.unrounded(f)
		return t, s.Spec.Round && s.round(t)
	})}
}

// Table keeps the input's pattern, its labels, and each entry's sign or phase.
func (r Result) Table() *table.Table {
	t, _ := r.work()
	return t
}

// RoundedToTargets reports whether the factors were good enough for a rounded table to meet the targets.
func (r Result) RoundedToTargets() bool {
	_, onTarget := r.work()
	return onTarget
}

func (s *Setup) unrounded(f Factors) *table.Table {
	t := *s.Table
	t.RowTargets = nil
	t.ColTargets = nil
	t.Real = make([]float64, len(t.Real))
	if t.Imag != nil {
		t.Imag = make([]float64, len(t.Imag))
	}
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			v := s.scale(k, f.Rows[i]+f.Cols[t.Column(k)])
			t.Real[k] = real(v)
			if t.Imag != nil {
				t.Imag[k] = imag(v)
			}
		}
	}
	return &t
}

// ScaledAt returns one cell of a Result's table, before any rounding.
func (s *Setup) ScaledAt(f Factors, i, j int) complex128 {
	if k, stored := s.Table.Find(i, j); stored {
		return s.scale(k, f.Rows[i]+f.Cols[j])
	}
	return 0
}

// scaleValue is the scaler before any step is undone.
func (s *Setup) scaleValue(k int, log float64) complex128 {
	times := func(v float64) float64 {
		switch {
		case v == 0 || math.IsInf(log, -1):
			return 0
		case math.Abs(log) < 700:
			return v * math.Exp(log)
		}
		return math.Copysign(math.Exp(safelog.Of(math.Abs(v))+log), v) // the factor alone is out of range
	}
	v := s.Table.Value(k)
	return complex(times(real(v)), times(imag(v)))
}
