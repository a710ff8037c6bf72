package setup

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/matrixfile"
)

// editCells applies the edits to a copy of the table.
func (s *Setup) editCells() error {
	copied := false
	for _, e := range s.Spec.Edits {
		i, j := e.Row-s.Base(), e.Col-s.Base()
		switch {
		case e.Target != Cols && (i < 0 || i >= s.Table.Rows):
			return Usagef("--set %v: there is no row %d", e, e.Row)
		case e.Target != Rows && (j < 0 || j >= s.Table.Cols):
			return Usagef("--set %v: there is no column %d", e, e.Col)
		case e.Target != Neither && (e.Value < 0 || math.IsInf(e.Value, 0)):
			return Usagef("--set %v: a target must be finite and not negative", e)
		case e.Target != Neither:
			continue
		case math.IsInf(e.Value, -1) || math.IsInf(e.Value, 1) && s.Spec.Kernel == 0:
			return Usagef("--set %v: an entry must be finite", e)
		}
		if !copied {
			t := *s.Table
			t.RowStart, t.Col, t.Real, t.Imag = slices.Clone(t.RowStart), slices.Clone(t.Col), slices.Clone(t.Real), slices.Clone(t.Imag)
			s.Table, copied = &t, true
		}
		setCell(s.Table, i, j, e.Value)
	}
	return nil
}

func setCell(t *matrixfile.Table, i, j int, value float64) {
	k, stored := position(t, i, j)
	if !stored {
		t.Col, t.Real = slices.Insert(t.Col, k, int32(j)), slices.Insert(t.Real, k, 0)
		if t.Imag != nil {
			t.Imag = slices.Insert(t.Imag, k, 0)
		}
		for later := i + 1; later <= t.Rows; later++ {
			t.RowStart[later]++
		}
	}
	if t.Real[k] = value; t.Imag != nil {
		t.Imag[k] = 0
	}
}

// Edit changes one cell or one target. Row and Col are the numbers that the
// user sees.
type Edit struct {
	Target   Side // Neither for a cell
	Row, Col int
	Value    float64
}

// ParseEdit reads the value of --set: 3,5=0 for a cell, r3=2 or c5=2 for a target.
func ParseEdit(text string) (e Edit, err error) {
	place, value, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(text, " ", "")), "=")
	if row, col, isCell := strings.Cut(place, ","); isCell {
		if e.Row, err = strconv.Atoi(row); err == nil {
			e.Col, err = strconv.Atoi(col)
		}
	} else if row, ok := strings.CutPrefix(place, "r"); ok {
		e.Target = Rows
		e.Row, err = strconv.Atoi(row)
	} else {
		e.Target = Cols
		if e.Col, err = strconv.Atoi(strings.TrimPrefix(place, "c")); !strings.HasPrefix(place, "c") {
			err = strconv.ErrSyntax
		}
	}
	if err == nil {
		e.Value, err = strconv.ParseFloat(value, 64)
	}
	if err != nil || math.IsNaN(e.Value) {
		return Edit{}, fmt.Errorf("cannot read %q; write ROW,COL=VALUE, rROW=TARGET or cCOL=TARGET", text)
	}
	return e, nil
}

func (e Edit) String() string {
	switch e.Target {
	case Rows:
		return fmt.Sprintf("r%d=%g", e.Row, e.Value)
	case Cols:
		return fmt.Sprintf("c%d=%g", e.Col, e.Value)
	default:
		return fmt.Sprintf("%d,%d=%g", e.Row, e.Col, e.Value)
	}
}

// line returns the row or column whose target is edited.
func (e Edit) line() int {
	if e.Target == Rows {
		return e.Row
	}
	return e.Col
}
