package formattest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// CheckInvariants wants a table whose fields fit together, and whose values are allowed.
func CheckInvariants(t *testing.T, matrix *table.Table, cost bool) {
	t.Helper()
	_, stored := matrix.Span(matrix.Rows - 1)
	fits := func(length, n int) bool { return length == 0 || length == n }
	if matrix.Cols < 1 || len(matrix.Real) != stored || !fits(len(matrix.Imag), stored) ||
		!fits(len(matrix.RowLabels), matrix.Rows) || !fits(len(matrix.ColLabels), matrix.Cols) ||
		!fits(len(matrix.RowTargets), matrix.Rows) || !fits(len(matrix.ColTargets), matrix.Cols) {
		t.Fatalf("the lengths disagree in %+v", matrix)
	}
	for i := range matrix.Rows {
		from, to := matrix.Span(i)
		for k, last := from, -1; k < to; k++ {
			j := matrix.Column(k)
			v := matrix.Real[k]
			forbidden := math.IsNaN(v) || math.IsInf(v, -1) || math.IsInf(v, 1) && !cost
			if j <= last || j >= matrix.Cols || forbidden {
				t.Fatalf("row %d has %v in column %d, after column %d", i, v, j, last)
			}
			last = matrix.Column(k)
		}
	}
}

// CheckPrintable wants notes and an error that are safe for a terminal.
func CheckPrintable(t *testing.T, notes []message.Text, err error) {
	t.Helper()
	if said := fmt.Sprint(notes, err); words.Printable(said) != said {
		t.Fatalf("%q is not printable", said)
	}
}

// CheckRead wants a printable error, or a sound table that survives being written.
func CheckRead(t *testing.T, file string, flags uint8) {
	t.Helper()
	names := formats.Names()
	name, err := formats.ParseFormat(names[int(flags>>4)%len(names)])
	Must(t, err)
	o := reading.Options{Symmetric: flags&1 != 0, Margins: flags&2 != 0, Cost: flags&4 != 0, Format: name}
	if flags&8 != 0 {
		o.Range = "B2:C3"
	}
	CheckReadWith(t, file, o)
}

// CheckReadWith is CheckRead under any options.
func CheckReadWith(t *testing.T, file string, o reading.Options) {
	t.Helper()
	r, err := formats.Study(t.Context(), Text(file), o, reading.Evidence{})
	matrix := r.Table
	CheckPrintable(t, r.Notes, err)
	if said := fmt.Sprint(r.Account); words.Printable(said) != said || err == nil && r.Account.Summary == "" {
		t.Fatalf("the account is %q", said)
	}
	if err != nil {
		return
	}
	CheckInvariants(t, matrix, o.Cost)
	if matrix.Rows*matrix.Cols > 1e4 {
		return
	}
	var out strings.Builder
	Must(t, formats.WriteFile("-", &out, matrix))
	back, _, err := formats.Read(t.Context(), Text(out.String()), reading.Options{Cost: o.Cost})
	if err != nil || back.Rows != matrix.Rows || !slices.Equal(Cells(back), Cells(matrix)) {
		t.Fatalf("%s does not read back (%v) from\n%s", Show(matrix), err, out.String())
	}
}

// FuzzFiles runs CheckRead, starting from the examples.
func FuzzFiles(f *testing.F, seeds []Example) {
	f.Helper()
	for _, e := range seeds {
		f.Add(e.File, uint8(0))
	}
	f.Fuzz(CheckRead)
}
