package matrixfile

import (
	"fmt"
	"slices"
)

func (r *reader) targetsFromFile(path string, n int, labels []string) (targets, error) {
	c, err := r.load(path, nil)
	if err != nil {
		return targets{}, err
	}
	if c.grid == nil {
		return targetsFromVector(c.table)
	}
	f, err := r.findFrame(c.grid)
	if err != nil {
		return targets{}, err
	}
	if f.isAcross(n, labels) {
		return r.targetsAcross(f)
	}
	return r.targetsDown(f, n)
}

func notVector(rows, cols int) error {
	return fmt.Errorf("targets are one row, one column or pairs of a label and a value, but this is %d by %d", rows, cols)
}

func targetsFromVector(t *Table) (targets, error) {
	if t.Rows > 1 && t.Cols > 1 {
		return targets{}, notVector(t.Rows, t.Cols)
	}
	values := make([]float64, t.Rows*t.Cols)
	for e := range t.stored {
		if err := checkTarget(e.v); err != nil {
			return targets{}, fmt.Errorf("value %d: %w", e.i+e.j+1, err)
		}
		values[e.i+e.j] = real(e.v)
	}
	return targets{values: values}, nil
}

// isAcross reports whether the values run along a row.
func (f *frame) isAcross(n int, labels []string) bool {
	switch {
	case f.width() == 1:
		return false
	case f.height() == 1:
		return n > 1 || f.width() > 2
	case f.height() > 2 || f.header != nil:
		return false
	case f.width() > 2:
		return f.rowTally(f.bottom - 1)[kindWord] == 0
	}
	// Two by two: numbers that are labels head either the columns or the rows.
	return slices.Contains(labels, f.label(f.top, f.left+1)) && !slices.Contains(labels, f.label(f.top+1, f.left))
}

func (r *reader) targetsAcross(f *frame) (t targets, err error) {
	if f.height() == 2 {
		if _, ok := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right}); !ok && f.rowTally(f.top)[kindWord] == 0 {
			return t, notVector(f.height(), f.width())
		}
		r.notes.add("the first of the two rows was read as labels")
		f.header = []int{f.top}
	}
	row, first := f.bottom-1, f.left
	if f.kind(row, first) == kindWord || f.header != nil && f.heading(first) == "" {
		first++ // the name of the row
	}
	var cols []int
	for j := first; j < f.right; j++ {
		cols = append(cols, j)
	}
	if f.header != nil {
		t.labels = r.columnLabels(&layout{frame: f, cols: cols})
	}
	t.values, err = r.targetValues(f.grid, row, row+1, cols)
	return t, err
}

func (r *reader) targetsDown(f *frame, n int) (t targets, err error) {
	if f.header == nil && f.height() == n+1 && f.width() == 2 && f.at(f.top, f.left) == blank {
		f.top++ // pandas heads a nameless series with 0
	}
	labelCol, valueCol := -1, -1
	for j := f.left; j < f.right; j++ {
		column := f.columnTally(j)
		isLabels := column[kindWord] > column[kindNumber] && f.width() > 1 || j == f.left && f.width() == 2 && f.columnTally(j + 1)[kindNumber] > 0
		switch {
		case isLabels && labelCol < 0:
			labelCol = j
		case isLabels, column.filled() == 0:
		case valueCol >= 0:
			return t, notVector(f.height(), f.width())
		default:
			valueCol = j
		}
	}
	if valueCol < 0 {
		return t, notVector(f.height(), f.width())
	}
	if labelCol >= 0 {
		for i := f.top; i < f.bottom; i++ {
			t.labels = append(t.labels, f.label(i, labelCol))
		}
		if f.header == nil && f.separator == ',' && f.columnTally(labelCol)[kindWord] == 0 {
			r.notes.add("each line was read as a label and a value; if the comma is a decimal mark, give --decimal comma")
		}
	}
	t.values, err = r.targetValues(f.grid, f.top, f.bottom, []int{valueCol})
	return t, err
}

func (r *reader) targetValues(g *grid, top, bottom int, cols []int) (values []float64, err error) {
	cells := r.newValueReader(g, top, bottom, cols)
	for i := top; i < bottom; i++ {
		for _, j := range cols {
			v, err := cells.read(i, j)
			if err != nil {
				return nil, err
			}
			if cells.empty > 0 {
				return nil, fmt.Errorf("%s: the target is empty; write 0 if that is meant", g.cellName(i, j))
			}
			if err := checkTarget(v); err != nil {
				return nil, fmt.Errorf("%s: %w", g.cellName(i, j), err)
			}
			values = append(values, real(v))
		}
	}
	return values, nil
}
