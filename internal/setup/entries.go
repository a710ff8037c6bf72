package setup

import (
	"fmt"
	"iter"
	"math"
	"math/cmplx"

	"github.com/matscale/matscale/internal/safelog"
	"github.com/matscale/matscale/internal/words"
)

// firstSigned returns the position of the first negative or complex value, or -1.
func (s *Setup) firstSigned() int {
	for k, v := range s.Table.Real {
		signed := v < 0 || s.Table.Imag != nil && s.Table.Imag[k] != 0
		if signed && !s.isLeftOut(k) {
			return k
		}
	}
	return -1
}

// RequireNonNegative names the first entry that is negative or complex, if any is.
func (s *Setup) RequireNonNegative() error {
	if k := s.firstSigned(); k >= 0 && s.Spec.Kernel == 0 {
		return fmt.Errorf("%s: %s is %s", s.Name, s.cellAt(k), words.Value(s.Table.Value(k)))
	}
	return nil
}

func (s *Setup) cellAt(k int) string { return s.Cell(s.Table.RowOf(k), s.Table.Column(k)) }

// At returns the user's own value in a cell. An absent cost is +Inf.
func (s *Setup) At(i, j int) complex128 {
	k, stored := s.Table.Find(i, j)
	switch {
	case stored:
		return s.Table.Value(k)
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
				absent = s.forbids(t.Real[k])
			}
			absent = absent || s.isLeftOut(k)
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
	switch {
	case s.Spec.Kernel == 0:
		return safelog.Of(cmplx.Abs(s.Table.Value(k)))
	case s.forbids(s.Table.Real[k]):
		return math.Inf(-1)
	}
	return -s.Table.Real[k] / s.Spec.Kernel
}

func (s *Setup) isLeftOut(k int) bool { return s.leftOut != nil && s.leftOut[k] }

// leaveOut takes cells out of the pattern that is scaled. They stay in the table, and so in the result.
func (d *draft) leaveOut(chosen func(i, j int) bool) {
	t := d.Table
	if d.leftOut == nil {
		d.leftOut = make([]bool, len(t.Real))
	}
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			d.leftOut[k] = d.leftOut[k] || chosen(i, t.Column(k))
		}
	}
	values := d.entries.Values
	d.replaceValues(func(k int) float64 { return values[k] })
}
