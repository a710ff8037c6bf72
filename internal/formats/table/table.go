// Package table holds a matrix as a file has it, and builds one from entries in any order.
package table

// Table is a matrix as a file holds it: signed or complex, with its labels.
type Table struct {
	Rows, Cols int

	// RowStart and Col give the pattern in compressed rows, with each row's
	// columns ascending and distinct. Both are nil when the table is dense,
	// and the values are then stored row by row.
	RowStart, Col []int32

	// Real holds the values, stored zeros included. Imag is nil unless the
	// file is complex.
	Real, Imag []float64

	// RowLabels and ColLabels are nil where the file has none. They are the
	// user's raw text: pass them through words.Printable before showing them.
	RowLabels, ColLabels []string

	// Corner is the heading above the row labels.
	Corner string

	// ZeroBased is set when the file counted its indices from 0.
	ZeroBased bool

	// RowTargets and ColTargets are the margins, where those were asked for.
	RowTargets, ColTargets []float64
}

// Span returns the positions in Real of row i's values.
func (t *Table) Span(i int) (from, to int) {
	if t.RowStart == nil {
		return i * t.Cols, (i + 1) * t.Cols
	}
	return int(t.RowStart[i]), int(t.RowStart[i+1])
}

// Column returns the column of the value at position k of Real.
func (t *Table) Column(k int) int {
	if t.RowStart == nil {
		return k % t.Cols
	}
	return int(t.Col[k])
}
