package matrixfile_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/words"
)

func checkInvariants(t *testing.T, table *mf.Table, cost bool) {
	t.Helper()
	_, stored := table.Span(table.Rows - 1)
	fits := func(length, n int) bool { return length == 0 || length == n }
	if table.Cols < 1 || len(table.Real) != stored || !fits(len(table.Imag), stored) ||
		!fits(len(table.RowLabels), table.Rows) || !fits(len(table.ColLabels), table.Cols) ||
		!fits(len(table.RowTargets), table.Rows) || !fits(len(table.ColTargets), table.Cols) {
		t.Fatalf("the lengths disagree in %+v", table)
	}
	for i := range table.Rows {
		from, to := table.Span(i)
		for k, last := from, -1; k < to; k++ {
			if j, v := table.Column(k), table.Real[k]; j <= last || j >= table.Cols || math.IsNaN(v) || math.IsInf(v, -1) || math.IsInf(v, 1) && !cost {
				t.Fatalf("row %d has %v in column %d, after column %d", i, v, j, last)
			}
			last = table.Column(k)
		}
	}
	checkPrintable(t, table.Notes...)
}

func checkPrintable(t *testing.T, messages ...string) {
	t.Helper()
	for _, s := range messages {
		if words.Printable(s) != s {
			t.Fatalf("%q is not printable", s)
		}
	}
}

// checkRead wants a printable error, or a sound table that survives being written.
func checkRead(t *testing.T, file string, flags uint8) {
	t.Helper()
	o := mf.Options{Symmetric: flags&1 != 0, Margins: flags&2 != 0, Cost: flags&4 != 0, Format: mf.Format(int(flags>>4) % len(mf.FormatNames()))}
	if flags&8 != 0 {
		o.Range = "B2:C3"
	}
	table, err := mf.Read(t.Context(), "-", strings.NewReader(file), o)
	if err != nil {
		checkPrintable(t, err.Error())
		return
	}
	checkInvariants(t, table, o.Cost)
	if table.Rows*table.Cols > 1e4 {
		return
	}
	var out strings.Builder
	must(t, mf.Write("-", &out, table))
	back, err := mf.Read(t.Context(), "-", strings.NewReader(out.String()), mf.Options{Cost: o.Cost})
	if err != nil || back.Rows != table.Rows || !slices.Equal(cells(back), cells(table)) {
		t.Fatalf("%s does not read back (%v) from\n%s", show(table), err, out.String())
	}
}

func fuzzFiles(f *testing.F, seeds []example) {
	f.Helper()
	for _, e := range seeds {
		f.Add(e.file, uint8(0))
	}
	f.Fuzz(checkRead)
}

func FuzzMatrixMarket(f *testing.F) { fuzzFiles(f, marketExamples) }
func FuzzNPY(f *testing.F)          { fuzzFiles(f, npyExamples) }

func FuzzDelimited(f *testing.F) {
	fuzzFiles(f, slices.Concat(spellingExamples, layoutExamples, tripletExamples))
}

// The archive targets vary the members, since a changed archive fails its checksum.

func FuzzNPZ(f *testing.F) {
	f.Add("csr", three(0, 2, 3), three(2, 0, 1), npy[int64]("<i8", "2,", 2, 3))
	f.Add("coo", three(0, 0, 1), three(2, 0, 1), npy[int32]("<i4", "2,", 3, 3))
	f.Fuzz(func(t *testing.T, storage, first, second, shape string) {
		checkRead(t, zipped(t, "format.npy", npy("|S3", "", []byte(storage)...), "shape.npy", shape, "data.npy", npy("<f8", "3,", 5., 6, 7),
			"indptr.npy", first, "row.npy", first, "indices.npy", second, "col.npy", second), 0)
	})
}

func FuzzXLSX(f *testing.F) {
	f.Add(`<row r="1"><c r="B1" t="s"><v>0</v></c></row><row r="2"><c t="inlineStr"><is><t>x</t></is></c><c r="B2"><v>1.5</v></c></row>`, uint8(0))
	f.Add(`<row><c><v>1</v></c><c><v>2</v></c></row><row r="9"><c r="C9"><f>A1</f><v>3</v></c></row>`, uint8(0))
	f.Fuzz(func(t *testing.T, rows string, flags uint8) { checkRead(t, bareWorkbook(t, rows), flags) })
}

func bareWorkbook(t *testing.T, rows string) string {
	t.Helper()
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relation := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r1" Type="` + office + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	const main = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	return zipped(t,
		"_rels/.rels", relation("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", `<workbook`+main+` xmlns:r="`+office+`"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/sharedStrings.xml", `<sst`+main+`><si><t>a</t></si></sst>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+main+`><sheetData>`+rows+`</sheetData></worksheet>`)
}

func TestBareWorkbooks(t *testing.T) {
	const row = `<row><c><v>2</v></c></row>`
	run(t, []example{
		{name: "one cell", file: bareWorkbook(t, row), want: "[2]"},
		{name: "broken between rows", file: bareWorkbook(t, row+row+"<<"+row), err: "damaged"},
		{name: "broken in a cell", file: bareWorkbook(t, row+"<row><c><v>&</v></c></row>"+row), err: "damaged"},
	})
}

func FuzzTargets(f *testing.F) {
	for _, e := range targetExamples {
		f.Add(e.file, e.inline, e.labels != nil)
	}
	path := tempFile(f, "")
	f.Fuzz(func(t *testing.T, spec string, inline, labelled bool) {
		if !inline {
			must(t, os.WriteFile(path, []byte(spec), 0o600))
			spec = path
		} else if _, err := os.Stat(spec); err == nil {
			t.Skip("names a file")
		}
		var labels []string
		if labelled {
			labels = regions
		}
		values, notes, err := mf.ReadTargets(t.Context(), spec, 2, labels, mf.Options{})
		if err != nil {
			notes = append(notes, err.Error())
		} else if len(values) != 2 || !(slices.Min(values) >= 0) || math.IsInf(slices.Max(values), 0) {
			t.Fatalf("targets %v", values)
		}
		checkPrintable(t, notes...)
	})
}
