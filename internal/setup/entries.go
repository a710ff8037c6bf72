package setup

import (
	"fmt"
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/safelog"
	"github.com/matscale/matscale/internal/words"
)

// entries returns what is to be scaled: the values, their magnitudes to a
// power, or a cost's kernel. It shares the table's memory where it can.
func (s *Setup) entries() (engine.Entries, error) {
	t := s.Table
	e := engine.Entries{Rows: t.Rows, Cols: t.Cols, RowStart: t.RowStart, Col: t.Col, Values: t.Real}
	signed := s.firstSigned()
	var transform func(k int) float64
	switch {
	case s.Spec.Kernel != 0:
		if k := slices.IndexFunc(t.Imag, func(v float64) bool { return v != 0 }); k >= 0 {
			return e, fmt.Errorf("%s: %s is complex, and a cost must be real", s.Name, s.cellAt(k))
		}
		if k := slices.IndexFunc(t.Real, func(v float64) bool { return !math.IsInf(v, 1) && math.Abs(v) > 1e15*s.Spec.Kernel }); k >= 0 {
			return e, fmt.Errorf("%s: the cost %g in %s is too large for --kernel %g; write inf for a forbidden route",
				s.Name, t.Real[k], s.cellAt(k), s.Spec.Kernel)
		}
		e.Log, transform = true, func(k int) float64 { return -t.Real[k] / s.Spec.Kernel }
	case s.Spec.Norm != 0 && s.Spec.Norm != 1:
		e.Log, transform = true, func(k int) float64 { return s.Spec.Norm * safelog.Of(cmplx.Abs(valueAt(t, k))) }
	case signed < 0:
		return e, nil
	default:
		if s.Spec.Norm == 0 {
			if s.source.rows != nil || s.source.cols != nil {
				return e, fmt.Errorf("%s: %s is %s, so scaling cannot make sums meet the targets; use --norm 1 to scale magnitudes",
					s.Name, s.cellAt(signed), words.Value(valueAt(t, signed)))
			}
			s.notef("Some entries are negative or complex, so their magnitudes are scaled and their signs kept.")
		}
		transform = func(k int) float64 { return cmplx.Abs(valueAt(t, k)) }
	}
	e.Values = make([]float64, len(t.Real))
	for k := range e.Values {
		e.Values[k] = transform(k)
	}
	return e, nil
}

// firstSigned returns the position of the first negative or complex value, or -1.
func (s *Setup) firstSigned() int {
	for k, v := range s.Table.Real {
		if v < 0 || s.Table.Imag != nil && s.Table.Imag[k] != 0 {
			return k
		}
	}
	return -1
}

// RequireNonNegative names the first entry that is negative or complex, if any is.
func (s *Setup) RequireNonNegative() error {
	if k := s.firstSigned(); k >= 0 && s.Spec.Kernel == 0 {
		return fmt.Errorf("%s: %s is %s", s.Name, s.cellAt(k), words.Value(valueAt(s.Table, k)))
	}
	return nil
}

func valueAt(t *matrixfile.Table, k int) complex128 {
	if t.Imag == nil {
		return complex(t.Real[k], 0)
	}
	return complex(t.Real[k], t.Imag[k])
}

func (s *Setup) cellAt(k int) string {
	t, i := s.Table, k/s.Table.Cols
	if t.RowStart != nil {
		i, _ = slices.BinarySearch(t.RowStart, int32(k+1))
		i--
	}
	return s.Cell(i, t.Column(k))
}

// position returns where cell (i, j) is stored, or where it would go.
func position(t *matrixfile.Table, i, j int) (k int, stored bool) {
	from, to := t.Span(i)
	if t.RowStart == nil {
		return from + j, true
	}
	k, stored = slices.BinarySearch(t.Col[from:to], int32(j))
	return from + k, stored
}

// At returns the user's own value in a cell. An absent cost is +Inf.
func (s *Setup) At(i, j int) complex128 {
	k, stored := position(s.Table, i, j)
	switch {
	case stored:
		return valueAt(s.Table, k)
	case s.Spec.Kernel != 0:
		return complex(math.Inf(1), 0)
	}
	return 0
}

// Row yields the column of each entry in row i's pattern, with its position in the table.
func (s *Setup) Row(i int) iter.Seq2[int, int] {
	return func(yield func(j, k int) bool) {
		t := s.Table
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			absent := t.Real[k] == 0 && (t.Imag == nil || t.Imag[k] == 0)
			if s.Spec.Kernel != 0 {
				absent = math.IsInf(t.Real[k], 1)
			}
			j := k - from
			if t.Col != nil {
				j = int(t.Col[k])
			}
			if !absent && !yield(j, k) {
				return
			}
		}
	}
}

// LogMagnitude returns the logarithm of |a| at a position in the table, where
// a is the kernel's entry if the table holds costs.
func (s *Setup) LogMagnitude(k int) float64 {
	if s.Spec.Kernel != 0 {
		return -s.Table.Real[k] / s.Spec.Kernel
	}
	return safelog.Of(cmplx.Abs(valueAt(s.Table, k)))
}
