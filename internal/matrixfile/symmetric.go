package matrixfile

import (
	"fmt"
	"math/cmplx"
	"runtime"
	"slices"
)

// triangles reports which sides of the diagonal hold a value that counts.
func (t *Table) triangles(counts func(complex128) bool) (upper, lower bool) {
	for e := range t.stored {
		if e.i != e.j && counts(e.v) {
			if upper, lower = upper || e.i < e.j, lower || e.i > e.j; upper && lower {
				break
			}
		}
	}
	return upper, lower
}

func (t *Table) isTriangle() bool {
	upper, lower := t.triangles(func(v complex128) bool { return v != 0 })
	return upper != lower
}

// agree allows for the rounding of the program that wrote both triangles.
func agree(a, b complex128) bool {
	return a == b || !cmplx.IsInf(a) && cmplx.Abs(a-b) <= 1e-9*cmplx.Abs(a)
}

func (r *reader) mirror(t *Table) error {
	if t.RowStart != nil {
		return r.mirrorSparse(t)
	}
	if t.Rows != t.Cols {
		return fmt.Errorf("--symmetric needs a square table, and this one is %d by %d", t.Rows, t.Cols)
	}
	if t.RowLabels != nil && !slices.Equal(t.RowLabels, t.ColLabels) &&
		slices.Equal(slices.Sorted(slices.Values(t.RowLabels)), slices.Sorted(slices.Values(t.ColLabels))) {
		return fmt.Errorf("--symmetric needs the rows and the columns in the same order, but they are %s and %s", quoteList(t.RowLabels), quoteList(t.ColLabels))
	}
	return r.mirrorDense(t)
}

const alreadySymmetric = "the matrix is already symmetric, so --symmetric changed nothing"

func (r *reader) mirrorDense(t *Table) error {
	absent := complex(r.absent(), 0)
	upper, lower := t.triangles(func(v complex128) bool { return v != 0 && v != absent })
	if !upper && !lower { // a triangle of costs that are all 0
		upper, lower = t.triangles(func(v complex128) bool { return v != absent })
	}
	for i := range t.Rows {
		for j := range i {
			below, above := i*t.Cols+j, j*t.Cols+i
			switch {
			case upper == lower && !agree(t.value(above), t.value(below)):
				return t.disagreement(entry{j, i, t.value(above)}, t.value(below))
			case upper && !lower:
				t.set(below, t.value(above))
			case lower && !upper:
				t.set(above, t.value(below))
			}
		}
	}
	if upper == lower {
		r.notes.add(alreadySymmetric)
	}
	return nil
}

func (t *Table) disagreement(e entry, image complex128) error {
	return fmt.Errorf("--symmetric mirrors one triangle, but both are present and they differ: %s is %s and %s is %s",
		t.entryName(e.i, e.j), appendValue(nil, e.v), t.entryName(e.j, e.i), appendValue(nil, image))
}

// mirrorSparse works pair by pair, since a list of edges may give each in either direction.
func (r *reader) mirrorSparse(t *Table) error {
	counts := func(v complex128) bool { return v != 0 || r.Cost }
	if len(t.Real) > 1<<20 {
		runtime.GC() // what reading left behind would otherwise add to the peak
	}
	images := newBatch(len(t.Real))
	own := &batch{row: make([]int32, 0, len(t.Real)), col: t.Col, re: t.Real, im: t.Imag}
	for e := range t.stored {
		own.row = append(own.row, int32(e.i))
		if !counts(e.v) {
			continue
		}
		if k, ok := t.find(e.j, e.i); !ok || !counts(t.value(k)) {
			images.add(e.j, e.i, e.v)
		} else if !agree(e.v, t.value(k)) {
			return t.disagreement(e, t.value(k))
		}
	}
	if upper, lower := t.triangles(counts); len(images.re) == 0 {
		r.notes.add(alreadySymmetric)
	} else if upper && lower && t.RowLabels == nil {
		r.notes.add("both triangles hold entries; --symmetric mirrored the " + count(len(images.re), "entry") + " that had no image")
	}
	t.Rows = max(t.Rows, t.Cols)
	t.Cols = t.Rows
	t.assemble([]*batch{own, images}, general)
	return nil
}
