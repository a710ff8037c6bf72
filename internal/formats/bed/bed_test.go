package bed_test

import (
	"bytes"
	"compress/gzip"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats/bed"
	"github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

const plain = "chr1\t0\t100000\nchr1\t100000\t150000\nX\t0\t70\n"

// place lays an empty list of pixels out on the bins.
func place(t *testing.T, file string) (*bed.Bins, *table.Table, error) {
	t.Helper()
	b, err := bed.Read(t.Context(), formattest.Text(file), reading.Options{})
	if err != nil {
		return nil, nil, err
	}
	n := b.Evidence().Bins
	m := &table.Table{Rows: n, Cols: n, RowStart: make([]int32, n+1)}
	_, err = b.Place(m)
	return b, m, err
}

func TestDialects(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(plain))
	formattest.Must(t, err)
	formattest.Must(t, w.Close())
	for name, file := range map[string]string{
		"plain":   plain,
		"gzip":    packed.String(),
		"remarks": "browser position chr1:1-9\ntrack name=\"a, b, c\"\n#chrom\tstart\tend\n\n" + plain,
		"Windows": "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"spaces":  strings.ReplaceAll(plain, "\t", "  "),
		"weights": "chr1\t0\t100000\t\nchr1\t100000\t150000\t0.02\nX\t0\t70\t1\n",
		"headed":  "chrom\tstart\tend\tweight\nchr1\t0\t100000\t7\nchr1\t100000\t150000\t2\nX\t0\t70\t1\n",
		"ids":     "chr1\t0\t100000\t1\nchr1\t100000\t150000\t2\nX\t0\t70\t3\n",
		"pandas":  ",chrom,start,end\n0,chr1,0,100000.0\n1,chr1,100000,150000\n2,X,0,70\n",
		"order":   "end;start;chrom\n100000;0;chr1\n150000;100000;chr1\n70;0;X\n",
		"R":       "\"chr1\" 0 1e+05\n\"chr1\" 1e+05 1.5e+05\n\"X\" 0 70\n",
	} {
		b, m, err := place(t, file)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if !slices.Equal(m.RowLabels, []string{"chr1:0-100000", "chr1:100000-150000", "X:0-70"}) ||
			!slices.Equal(b.Chromosome, []int{0, 0, 1}) || b.Evidence().Numbered != (name == "ids") {
			t.Errorf("%s: %q on %v, with %+v", name, m.RowLabels, b.Chromosome, b.Evidence())
		}
	}
}

var faults = map[string]string{
	"":                          "there are no bins",
	"\x89HDF\r\n":               "not a text file",
	"chr1\t249250621\n":         "cooler makebins",
	"a 0 5\na 5\n":              "line 2: a bin needs",
	"a 0 5\na five 9\n":         `line 2: the start "five"`,
	"a 0 100.000\n":             `line 1: the end "100.000"`,
	"a 9 5\n":                   "before its start",
	"a 5 9\na 0 5\n":            "must rise",
	"a 0 5\nb 0 5\na 5 9\n":     `line 3: "a" comes back`,
	"a 0 5 1\nb 0 5 3\nc 0 5 2": "line 2: the id is 3, where 2 is due",
	"b 0 5 125\nb 5 9 126\n":    "the id is 125",
}

func TestFaults(t *testing.T) {
	for file, says := range faults {
		if _, _, err := place(t, file); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gives %v, want %q", file, err, says)
		}
	}
}

func TestATableGoesByTheNamesOfItsBins(t *testing.T) {
	b, _, err := place(t, plain)
	formattest.Must(t, err)
	labels := []string{"X:0-70", "chr1:0-100000"}
	m := &table.Table{Rows: 2, Cols: 2, Real: []float64{1, 2, 3, 4}, RowLabels: labels, ColLabels: labels}
	_, err = b.Place(m)
	if err != nil || !slices.Equal(m.Dense().Real, []float64{4, 0, 3, 0, 0, 0, 2, 0, 1}) {
		t.Errorf("got %s, %v", formattest.Show(m), err)
	}
	m.RowLabels = []string{"X:0-70", "X:70-99", "chr1:0-100000"}
	if _, err = b.Place(m); err == nil || !strings.Contains(err.Error(), `"X:70-99", which is not among the bins`) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(plain)
	for file := range faults {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		b, m, err := place(t, file)
		formattest.CheckPrintable(t, nil, err)
		if err == nil && (len(b.Chromosome) != m.Rows || !slices.IsSorted(b.Chromosome)) {
			t.Errorf("%d bins lie on %v", m.Rows, b.Chromosome)
		}
	})
}
