package formats_test

import (
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// TestMain makes the property tests repeatable. Flags still override it.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "300")); err != nil {
		panic(err)
	}
	m.Run()
}

// awkwardLabels each resemble something else that a file can hold.
var awkwardLabels = []string{
	"a", "b", "c", "Süd", "x y", "1", "2", "3", "007", "1.10", "2019", "2020", "-5", "1,5", "NA", "inf", "-", "=1+1",
	"'=x", "@a", "a;b", "a,b", "a|b", `"q"`, "#1", "% x", "id", "row", "col", "from", "to",
	"Total", "(1+2j)", "sep=;", "(t)", "```",
}

func drawLabels(t *rapid.T, n int) []string {
	if rapid.Bool().Draw(t, "unlabelled") {
		return nil
	}
	return rapid.SliceOfNDistinct(rapid.SampledFrom(awkwardLabels), n, n, rapid.ID).Draw(t, "labels")
}

func drawTable(t *rapid.T) *table.Table {
	value := rapid.OneOf(rapid.SampledFrom([]float64{0, 1, 2, 3, 1.234, 2019, 2020}), rapid.Float64Range(-1e300, 1e300))
	matrix := &table.Table{Rows: rapid.IntRange(1, 5).Draw(t, "rows"), Cols: rapid.IntRange(1, 5).Draw(t, "cols")}
	matrix.RowLabels = drawLabels(t, matrix.Rows)
	matrix.ColLabels = drawLabels(t, matrix.Cols)
	matrix.Corner = rapid.SampledFrom(awkwardLabels).Draw(t, "corner")
	n := matrix.Rows * matrix.Cols
	if rapid.Bool().Draw(t, "sparse") {
		matrix.RowStart = []int32{0}
		matrix.ZeroBased = rapid.Bool().Draw(t, "from 0")
		for range matrix.Rows {
			column := rapid.Int32Range(0, int32(matrix.Cols-1))
			cols := rapid.SliceOfNDistinct(column, 0, matrix.Cols, rapid.ID).Draw(t, "columns")
			matrix.Col = append(matrix.Col, slices.Sorted(slices.Values(cols))...)
			matrix.RowStart = append(matrix.RowStart, int32(len(matrix.Col)))
		}
		n = len(matrix.Col)
	}
	matrix.Real = rapid.SliceOfN(value, n, n).Draw(t, "real")
	if rapid.IntRange(0, 4).Draw(t, "complex") == 4 {
		matrix.Imag = rapid.SliceOfN(value, n, n).Draw(t, "imaginary")
	}
	return matrix
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(rt *rapid.T) {
		matrix := drawTable(rt)
		name := rapid.SampledFrom([]string{"a.csv", "a.tsv", "a.mtx", "a.npy", "a.npz", "a.xlsx", "a.csv.gz",
			"a.mtx.gz"}).Draw(rt, "name")
		path := filepath.Join(dir, name)
		if name == "a.xlsx" {
			matrix.Imag = nil
		}
		ft.Must(t, formats.WriteFile(path, nil, matrix))
		written, _ := os.ReadFile(path)
		back, _, err := formats.Read(t.Context(), formats.File(path), reading.Options{})
		if err != nil {
			rt.Fatalf("%v in\n%s", err, written)
		}
		same := back.Rows == matrix.Rows && slices.Equal(ft.Cells(back), ft.Cells(matrix))
		if !slices.Contains([]string{"a.npy", "a.npz", "a.xlsx"}, name) {
			same = same && (back.RowStart == nil) == (matrix.RowStart == nil)
		}
		if strings.Contains(name, "sv") || name == "a.xlsx" {
			same = same && (matrix.RowLabels == nil || slices.Equal(back.RowLabels, matrix.RowLabels)) &&
				(matrix.ColLabels == nil || slices.Equal(back.ColLabels, matrix.ColLabels))
		}
		if !same {
			rt.Fatalf("wrote %s as\n%sand read %s", ft.Show(matrix), written, ft.Show(back))
		}
	})
}

func TestTripletsKeepTheColumnsOrder(t *testing.T) {
	for _, c := range []struct {
		rows, cols []string
		heading    string
	}{
		{[]string{"2", "1"}, nil, "ordered_col_label"},
		{nil, []string{"2", "1"}, "ordered_col_label"},
		{[]string{"a", "=b"}, []string{"=b", "a"}, "ordered_col_label"},
		{[]string{"b", "a"}, []string{"b", "a"}, "col_label"},
		{[]string{"b", "a"}, []string{"a", "c"}, "col_label"},
	} {
		matrix := &table.Table{
			Rows: 2, Cols: 2, RowLabels: c.rows, ColLabels: c.cols,
			RowStart: []int32{0, 1, 3}, Col: []int32{1, 0, 1}, Real: []float64{5, 6, 7},
		}
		path := filepath.Join(t.TempDir(), "a.csv")
		ft.Must(t, formats.WriteFile(path, nil, matrix))
		written, err := os.ReadFile(path)
		ft.Must(t, err)
		back, _, err := formats.Read(t.Context(), formats.File(path), reading.Options{})
		ft.Must(t, err)
		if !slices.Equal(ft.Cells(back), ft.Cells(matrix)) ||
			!strings.HasPrefix(string(written), "row_label,"+c.heading+",value\n") {
			t.Errorf("wrote %s as\n%sand read %s", ft.Show(matrix), written, ft.Show(back))
		}
	}
}

func TestLabelsAreHarmlessOnOutput(t *testing.T) {
	var out strings.Builder
	ft.Must(t, formats.WriteFile("-", &out, &table.Table{
		Rows: 2, Cols: 1, Real: []float64{-1, 0.1}, Corner: "Area",
		RowLabels: []string{"\t=cmd()", "\x1b[2J"}, ColLabels: []string{"a;=1"},
	}))
	if want := "Area,\"a;=1\"\n'=cmd(),-1\n\ufffd[2J,0.1\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestWriteFactors(t *testing.T) {
	var out strings.Builder
	matrix := &table.Table{Rows: 2, Cols: 1, RowLabels: []string{"+a", "b"}, ZeroBased: true}
	ft.Must(t, formats.WriteFactors("-", &out, matrix, []float64{0, math.Inf(-1)}, []float64{50000}))
	want := "side,index,label,factor,log_factor\nrow,0,'+a,1,0\nrow,1,b,,\ncol,0,,5.29779516443"
	if !strings.HasPrefix(out.String(), want) {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
