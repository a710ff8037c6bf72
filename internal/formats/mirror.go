package formats

import (
	"math/cmplx"
	"runtime"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// agree allows for the rounding of the program that wrote both triangles.
func agree(a, b complex128) bool {
	return a == b || !cmplx.IsInf(a) && cmplx.Abs(a-b) <= 1e-9*cmplx.Abs(a)
}

// mirror completes a symmetric matrix from one triangle.
func mirror(job *reading.Job, t *table.Table) error {
	if t.RowStart != nil {
		return mirrorSparse(job, t)
	}
	if t.Rows != t.Cols {
		return message.Errorf("%v needs a square table, and this one is %d by %d", message.Symmetric, t.Rows, t.Cols)
	}
	if t.RowLabels != nil && !slices.Equal(t.RowLabels, t.ColLabels) &&
		slices.Equal(slices.Sorted(slices.Values(t.RowLabels)), slices.Sorted(slices.Values(t.ColLabels))) {
		return message.Errorf("%v needs the rows and the columns in the same order, but they are %s and %s",
			message.Symmetric, message.QuoteList(t.RowLabels), message.QuoteList(t.ColLabels))
	}
	return mirrorDense(job, t)
}

func noteAlreadySymmetric(job *reading.Job) {
	job.Notef("the matrix is already symmetric, so %v had nothing to mirror", message.Symmetric)
}

func mirrorDense(job *reading.Job, t *table.Table) error {
	absent := complex(job.Absent(), 0)
	upper, lower := t.Triangles(func(v complex128) bool { return v != 0 && v != absent })
	if !upper && !lower { // a triangle of costs that are all 0
		upper, lower = t.Triangles(func(v complex128) bool { return v != absent })
	}
	for i := range t.Rows {
		for j := range i {
			below, above := i*t.Cols+j, j*t.Cols+i
			switch {
			case upper == lower && !agree(t.Value(above), t.Value(below)):
				return disagreement(t, table.Entry{Row: j, Col: i, Value: t.Value(above)}, t.Value(below))
			case upper && !lower:
				t.Set(below, t.Value(above))
			case lower && !upper:
				t.Set(above, t.Value(below))
			}
		}
	}
	if upper == lower {
		noteAlreadySymmetric(job)
	}
	return nil
}

func disagreement(t *table.Table, e table.Entry, image complex128) error {
	return message.Errorf("%v mirrors one triangle, but both are present and they differ: %s is %s and %s is %s",
		message.Symmetric, t.EntryName(e.Row, e.Col), numeral.AppendValue(nil, e.Value), t.EntryName(e.Col, e.Row),
		numeral.AppendValue(nil, image))
}

// mirrorSparse works pair by pair, since a list of edges may give each in either direction.
func mirrorSparse(job *reading.Job, t *table.Table) error {
	counts := func(v complex128) bool { return v != 0 || job.Cost }
	if len(t.Real) > 1<<20 {
		runtime.GC() // what reading left behind would otherwise add to the peak
	}
	images := table.NewBatch(len(t.Real))
	own := &table.Batch{Row: make([]int32, 0, len(t.Real)), Col: t.Col, Re: t.Real, Im: t.Imag}
	for e := range t.Stored {
		own.Row = append(own.Row, int32(e.Row))
		if !counts(e.Value) {
			continue
		}
		if k, ok := t.Find(e.Col, e.Row); !ok || !counts(t.Value(k)) {
			images.Add(e.Col, e.Row, e.Value)
		} else if !agree(e.Value, t.Value(k)) {
			return disagreement(t, e, t.Value(k))
		}
	}
	upper, lower := t.Triangles(counts)
	if len(images.Re) == 0 {
		noteAlreadySymmetric(job)
	} else if upper && lower && t.RowLabels == nil {
		job.Notef("both triangles hold entries; %v mirrored the %s that had no image",
			message.Symmetric, message.Count(len(images.Re), "entry", "entries"))
	}
	t.Rows = max(t.Rows, t.Cols)
	t.Cols = t.Rows
	t.Assemble([]*table.Batch{own, images}, table.General)
	return nil
}
