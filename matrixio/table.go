// Package matrixio reads and writes matrices in the forms that people keep them
// in: Matrix Market, CSV and other delimited text, triplets, Excel workbooks,
// NumPy's, SciPy's and Octave's files, and TNTP trip tables. gzip and bzip2 are
// unpacked.
//
// The format is told from the content, never from a name. Where a file can be
// read in two ways, [Table.Notes] says which was taken and names the field of
// [Options] that overrides it. The rules and limits are in docs/input.md.
package matrixio

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// Table is a matrix as a file holds it: signed or complex, with its labels.
type Table struct {
	Rows, Cols int

	// Row i holds Real[RowStart[i]:RowStart[i+1]] in the columns that Col
	// gives, counted from 0 and ascending. With both nil the table is dense,
	// and Real holds every value, row by row.
	RowStart, Col []int32

	// Real holds the values, stored zeros included. Imag is nil unless they
	// are complex.
	Real, Imag []float64

	// RowLabels and ColLabels are nil where the file has none. Corner is the
	// heading above the row labels. All are the file's raw text, which may
	// hold control characters.
	RowLabels, ColLabels []string
	Corner               string

	// ZeroBased is set when the file counted its indices from 0.
	ZeroBased bool

	// RowTargets and ColTargets are the last column and the last row under
	// Options.Margins, ready for engine.NewProblem.
	RowTargets, ColTargets []float64

	// Notes say what was guessed or left out, in one printable sentence each.
	// Show them to whoever supplied the file.
	Notes []string

	// Reading says in one printable line how the file was read: its layout,
	// and which columns became labels and values.
	Reading string
}

// Matrix returns a copy of the values as a matrix to scale. They must be real,
// finite and not negative.
func (t *Table) Matrix() (*engine.Matrix, error) {
	inner, err := t.checked()
	if err != nil {
		return nil, err
	}
	for e := range inner.Stored {
		if v := real(e.Value); imag(e.Value) != 0 || !(v >= 0) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("%s is %s, but a matrix to scale must be real, finite and not negative",
				inner.EntryName(e.Row, e.Col), words.Value(e.Value))
		}
	}
	return engine.NewMatrix(engine.Entries{
		Rows:     t.Rows,
		Cols:     t.Cols,
		RowStart: slices.Clone(t.RowStart),
		Col:      slices.Clone(t.Col),
		Values:   slices.Clone(t.Real),
	})
}

// checked shares t's memory.
func (t *Table) checked() (*table.Table, error) {
	if t == nil {
		return nil, errors.New("the table is nil")
	}
	inner := &table.Table{
		Rows: t.Rows, Cols: t.Cols,
		RowStart: t.RowStart, Col: t.Col,
		Real: t.Real, Imag: t.Imag,
		RowLabels: t.RowLabels, ColLabels: t.ColLabels, Corner: t.Corner,
		ZeroBased: t.ZeroBased,
	}
	return inner, inner.Check()
}

func newTable(r formats.Result) *Table {
	inner := r.Table
	t := &Table{
		Rows: inner.Rows, Cols: inner.Cols,
		RowStart: inner.RowStart, Col: inner.Col,
		Real: inner.Real, Imag: inner.Imag,
		RowLabels: inner.RowLabels, ColLabels: inner.ColLabels, Corner: inner.Corner,
		ZeroBased:  inner.ZeroBased,
		RowTargets: inner.RowTargets, ColTargets: inner.ColTargets,
		Reading: r.Account.Summary,
	}
	for _, note := range r.Notes {
		t.Notes = append(t.Notes, note.String())
	}
	return t
}
