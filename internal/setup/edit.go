package setup

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/table"
)

// editCells applies the edits to a copy of the table. The edited table counts as
// the user's own, so it is not undone.
func editCells(d *draft) (undo, error) {
	for _, e := range d.Spec.Edits {
		if err := d.checkEdit(e); err != nil {
			return undo{}, Usagef("%v %v: %w", setFlag, e, err)
		}
	}
	if !slices.ContainsFunc(d.Spec.Edits, func(e Edit) bool { return e.Target == Neither }) {
		return undo{}, nil
	}
	t := *d.Table
	t.RowStart = slices.Clone(t.RowStart)
	t.Col = slices.Clone(t.Col)
	t.Real = slices.Clone(t.Real)
	t.Imag = slices.Clone(t.Imag)
	for _, e := range d.Spec.Edits {
		if e.Target == Neither {
			setCell(&t, e.Row-d.Base(), e.Col-d.Base(), e.Value)
		}
		if e.Target == Neither && d.Spec.HiC && t.Rows == t.Cols { // a contact has no direction
			setCell(&t, e.Col-d.Base(), e.Row-d.Base(), e.Value)
		}
	}
	d.useTable(&t)
	return undo{}, nil
}

// editTargets applies the edits of targets, which editCells has checked.
func editTargets(d *draft) (undo, error) {
	for _, e := range d.Spec.Edits {
		if e.Target != Neither {
			d.side(e.Target).targets[e.line()-d.Base()] = math.Pow(e.Value, d.Power())
		}
	}
	return undo{}, nil
}

func (s *Setup) checkEdit(e Edit) error {
	i, j := e.Row-s.Base(), e.Col-s.Base()
	switch {
	case e.Target != Cols && (i < 0 || i >= s.Table.Rows):
		return fmt.Errorf("there is no row %d", e.Row)
	case e.Target != Rows && (j < 0 || j >= s.Table.Cols):
		return fmt.Errorf("there is no column %d", e.Col)
	case e.Target != Neither && math.IsInf(e.Value, 0):
		return errors.New("a target must be finite")
	case e.Target != Neither && e.Value < 0 && !s.Spec.Signed:
		return fmt.Errorf("only a signed table (%v) may have a negative target", SignedFlag)
	case math.IsInf(e.Value, -1) || math.IsInf(e.Value, 1) && s.Spec.Kernel == 0:
		return errors.New("an entry must be finite")
	}
	return nil
}

func setCell(t *table.Table, i, j int, value float64) {
	k, stored := t.Find(i, j)
	if !stored {
		t.Col = slices.Insert(t.Col, k, int32(j))
		t.Real = slices.Insert(t.Real, k, 0)
		if t.Imag != nil {
			t.Imag = slices.Insert(t.Imag, k, 0)
		}
		for later := i + 1; later <= t.Rows; later++ {
			t.RowStart[later]++
		}
	}
	t.Set(k, complex(value, 0))
}

// Edit changes one cell or one target. Row and Col are the numbers that the
// user sees.
type Edit struct {
	Target   Side // Neither for a cell
	Row, Col int
	Value    float64
}

// ParseEdit reads an edit: 3,5=0 for a cell, r3=2 or c5=2 for a target.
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
		e.Col, err = strconv.Atoi(strings.TrimPrefix(place, "c"))
		if !strings.HasPrefix(place, "c") {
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
