package cells

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// Vector is the targets in a file, in the file's order.
type Vector struct {
	Values []float64
	Labels []string // nil when there are none
}

// ToVector reads a row or a column of targets. The n lines that they are for,
// and those lines' labels, settle which way they run.
func ToVector(job *reading.Job, g *Grid, n int, labels []string) (Vector, error) {
	f, err := findFrame(job, g)
	if err != nil {
		return Vector{}, err
	}
	if f.isAcross(n, labels) {
		return targetsAcross(job, f)
	}
	return targetsDown(job, f, n)
}

// NotVector is the error for a table where targets were expected.
func NotVector(rows, cols int) error {
	return message.Errorf("targets are one row, one column or pairs of a label and a value, but this is %d by %d",
		rows, cols)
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

func targetsAcross(job *reading.Job, f *frame) (t Vector, err error) {
	if f.height() == 2 {
		_, ok := f.identifiers(area{f.top, f.top + 1, f.left + 1, f.right})
		if !ok && f.rowTally(f.top)[kindWord] == 0 {
			return t, NotVector(f.height(), f.width())
		}
		job.Notef("the first of the two rows was read as labels")
		f.header = []int{f.top}
	}
	row := f.bottom - 1
	first := f.left
	if f.kind(row, first) == kindWord || f.header != nil && f.heading(first) == "" {
		first++ // the name of the row
	}
	var cols []int
	for j := first; j < f.right; j++ {
		cols = append(cols, j)
	}
	if f.header != nil {
		t.Labels = columnLabels(job, &layout{frame: f, cols: cols})
	}
	t.Values, err = targetValues(job, f.Grid, row, row+1, cols)
	return t, err
}

func targetsDown(job *reading.Job, f *frame, n int) (t Vector, err error) {
	if f.header == nil && f.height() == n+1 && f.width() == 2 && f.at(f.top, f.left) == blank {
		f.top++ // pandas heads a nameless series with 0
	}
	labelCol, valueCol := -1, -1
	for j := f.left; j < f.right; j++ {
		column := f.columnTally(j)
		firstOfPair := j == f.left && f.width() == 2 && f.columnTally(j + 1)[kindNumber] > 0
		isLabels := column[kindWord] > column[kindNumber] && f.width() > 1 || firstOfPair
		switch {
		case isLabels && labelCol < 0:
			labelCol = j
		case isLabels, column.filled() == 0:
		case valueCol >= 0:
			return t, NotVector(f.height(), f.width())
		default:
			valueCol = j
		}
	}
	if valueCol < 0 {
		return t, NotVector(f.height(), f.width())
	}
	if labelCol >= 0 {
		for i := f.top; i < f.bottom; i++ {
			t.Labels = append(t.Labels, f.label(i, labelCol))
		}
		if f.header == nil && f.separator == ',' && f.columnTally(labelCol)[kindWord] == 0 {
			job.Notef("each line was read as a label and a value; if the comma is a decimal mark, give %v",
				message.Decimal.To("comma"))
		}
	}
	t.Values, err = targetValues(job, f.Grid, f.top, f.bottom, []int{valueCol})
	return t, err
}

func targetValues(job *reading.Job, g *Grid, top, bottom int, cols []int) (values []float64, err error) {
	reader := newValueReader(job, g, top, bottom, cols)
	for i := top; i < bottom; i++ {
		for _, j := range cols {
			v, err := reader.read(i, j)
			if err != nil {
				return nil, err
			}
			if reader.empty > 0 {
				return nil, message.Errorf("%s: the target is empty; write 0 if that is meant", g.cellName(i, j))
			}
			if err := reading.CheckTarget(v); err != nil {
				return nil, message.Errorf("%s: %w", g.cellName(i, j), err)
			}
			values = append(values, real(v))
		}
	}
	return values, nil
}
