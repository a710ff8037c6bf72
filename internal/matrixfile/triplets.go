package matrixfile

import (
	"errors"
	"fmt"
	"slices"
)

func (r *reader) readTriplets(f *frame, c tripletColumns) (*Table, error) {
	if f.width() < 2 {
		return nil, errors.New("triplets need a row, a column and a value on each line, but there is only one field")
	}
	b, err := r.tripletValues(f, c)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	if r.namesLines(f, c) {
		r.placeByLabel(t, b, f, c)
	} else if err := placeByIndex(t, b, f, c); err != nil {
		return nil, err
	}
	*f.grid = grid{} // a large grid is freed before the rows are built
	if err := r.assemble(t, []*batch{b}, general); err != nil {
		return nil, err
	}
	if !r.Symmetric && slices.Equal(t.RowLabels, t.ColLabels) && t.isTriangle() {
		r.notes.add("all entries lie in one triangle; if that is half of a symmetric matrix, give --symmetric")
	}
	return t, nil
}

func (r *reader) tripletValues(f *frame, c tripletColumns) (*batch, error) {
	values := r.newValueReader(f.grid, f.top, f.bottom, []int{c.value})
	b := newBatch(f.height())
	for i := f.top; i < f.bottom; i++ {
		if f.at(i, c.row) == blank || f.at(i, c.col) == blank {
			return nil, fmt.Errorf("%s lacks its row or its column; remove it, or pick the entries with --range and --format triplets", f.rowName(i))
		}
		if f.separator != 0 && f.fields(i) < f.right {
			return nil, f.raggedError(i)
		}
		v := complex128(1)
		if c.value >= 0 {
			var err error
			if v, err = values.read(i, c.value); err != nil {
				return nil, err
			}
		}
		b.add(0, 0, v)
	}
	values.finish(0)
	return b, nil
}

// namesLines reports whether the first two fields are labels. One word among
// indices is a flaw, to be reported as such.
func (r *reader) namesLines(f *frame, c tripletColumns) bool {
	isWords := func(j int) bool {
		t := f.columnTally(j)
		return t[kindWord] > 1 || t[kindWord]+t[kindMissing] > t[kindNumber]
	}
	return r.Format == LabelledTriplets || f.heading(c.row) == rowLabelHeading || isWords(c.row) || isWords(c.col)
}

func placeByIndex(t *Table, b *batch, f *frame, c tripletColumns) error {
	const advice = "if the numbers are names, give --format labelled-triplets"
	limit := min(maxDimension, freeDimension+perEntry*f.height())
	for k := range b.re {
		for side, j := range [2]int{c.row, c.col} {
			n, ok := f.whole(f.top+k, j)
			if !ok {
				return fmt.Errorf("%s: %s is not an index; %s", f.cellName(f.top+k, j), quote(f.label(f.top+k, j)), advice)
			}
			if n > limit {
				return fmt.Errorf("%s: index %d is beyond the limit of %d for a file of %s; %s, or --format table for a table",
					f.cellName(f.top+k, j), n, limit, count(f.height(), "entry"), advice)
			}
			[2][]int32{b.row, b.col}[side][k] = int32(n)
			t.ZeroBased = t.ZeroBased || n == 0
		}
	}
	for k := range b.re {
		b.row[k] -= int32(t.base())
		b.col[k] -= int32(t.base())
	}
	t.Rows, t.Cols = int(slices.Max(b.row))+1, int(slices.Max(b.col))+1
	return nil
}
