package table

import (
	"errors"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
)

// Check refuses a table whose fields do not fit together, as one that a program built may not.
func (t *Table) Check() error {
	if err := checkDimensions(t.Rows, t.Cols); err != nil {
		return err
	}
	switch {
	case t.Imag != nil && len(t.Imag) != len(t.Real):
		return message.Errorf("Table.Imag has %d values, but Table.Real has %d", len(t.Imag), len(t.Real))
	case t.RowLabels != nil && len(t.RowLabels) != t.Rows:
		return message.Errorf("Table.RowLabels has %d labels, but Table.Rows is %d", len(t.RowLabels), t.Rows)
	case t.ColLabels != nil && len(t.ColLabels) != t.Cols:
		return message.Errorf("Table.ColLabels has %d labels, but Table.Cols is %d", len(t.ColLabels), t.Cols)
	case t.RowStart != nil:
		return t.checkPattern()
	case t.Col != nil:
		return errors.New("Table.Col is set, but Table.RowStart is not")
	case int64(len(t.Real)) != int64(t.Rows)*int64(t.Cols):
		return message.Errorf("Table.Real has %d values, but the table is %d by %d", len(t.Real), t.Rows, t.Cols)
	}
	return nil
}

func (t *Table) checkPattern() error {
	rises := len(t.RowStart) == t.Rows+1 && t.RowStart[0] == 0 && slices.IsSorted(t.RowStart)
	if !rises || int(t.RowStart[t.Rows]) != len(t.Real) || len(t.Col) != len(t.Real) {
		return errors.New("Table.RowStart must rise from 0 to the length of Col and Real, with one step per row")
	}
	for i := range t.Rows {
		from, to := t.Span(i)
		previous := int32(-1)
		for _, j := range t.Col[from:to] {
			if j <= previous || int(j) >= t.Cols {
				return message.Errorf("Table.Col: %d is out of order or out of range in row %d, counted from 0", j, i)
			}
			previous = j
		}
	}
	return nil
}
