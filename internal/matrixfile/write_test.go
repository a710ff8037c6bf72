package matrixfile_test

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/matscale/matscale/internal/atomicfile"
	mf "github.com/matscale/matscale/internal/matrixfile"
)

// awkwardLabels each resemble something else that a file can hold.
var awkwardLabels = []string{
	"a", "b", "c", "Süd", "x y", "1", "2", "3", "007", "1.10", "2019", "2020", "-5", "1,5", "NA", "inf", "-", "=1+1", "'=x", "@a",
	"a;b", "a,b", "a|b", `"q"`, "#1", "% x", "id", "row", "col", "from", "to", "Total", "(1+2j)", "sep=;", "(t)", "```",
}

func drawLabels(t *rapid.T, n int) []string {
	if rapid.Bool().Draw(t, "unlabelled") {
		return nil
	}
	return rapid.SliceOfNDistinct(rapid.SampledFrom(awkwardLabels), n, n, rapid.ID).Draw(t, "labels")
}

func drawTable(t *rapid.T) *mf.Table {
	value := rapid.OneOf(rapid.SampledFrom([]float64{0, 1, 2, 3, 1.234, 2019, 2020}), rapid.Float64Range(-1e300, 1e300))
	table := &mf.Table{Rows: rapid.IntRange(1, 5).Draw(t, "rows"), Cols: rapid.IntRange(1, 5).Draw(t, "cols")}
	table.RowLabels, table.ColLabels = drawLabels(t, table.Rows), drawLabels(t, table.Cols)
	table.Corner = rapid.SampledFrom(awkwardLabels).Draw(t, "corner")
	n := table.Rows * table.Cols
	if rapid.Bool().Draw(t, "sparse") {
		table.RowStart, table.ZeroBased = []int32{0}, rapid.Bool().Draw(t, "from 0")
		for range table.Rows {
			cols := rapid.SliceOfNDistinct(rapid.Int32Range(0, int32(table.Cols-1)), 0, table.Cols, rapid.ID).Draw(t, "columns")
			table.Col = append(table.Col, slices.Sorted(slices.Values(cols))...)
			table.RowStart = append(table.RowStart, int32(len(table.Col)))
		}
		n = len(table.Col)
	}
	table.Real = rapid.SliceOfN(value, n, n).Draw(t, "real")
	if rapid.IntRange(0, 4).Draw(t, "complex") == 4 {
		table.Imag = rapid.SliceOfN(value, n, n).Draw(t, "imaginary")
	}
	return table
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(rt *rapid.T) {
		table := drawTable(rt)
		name := rapid.SampledFrom([]string{"a.csv", "a.tsv", "a.mtx", "a.npy"}).Draw(rt, "name")
		path := filepath.Join(dir, name)
		must(t, mf.Write(path, nil, table))
		written, _ := os.ReadFile(path)
		back, err := mf.Read(t.Context(), path, nil, mf.Options{})
		if err != nil {
			rt.Fatalf("%v in\n%s", err, written)
		}
		same := back.Rows == table.Rows && slices.Equal(cells(back), cells(table))
		if name != "a.npy" {
			same = same && (back.RowStart == nil) == (table.RowStart == nil)
		}
		if strings.HasSuffix(name, "sv") {
			same = same && (table.RowLabels == nil || slices.Equal(back.RowLabels, table.RowLabels)) &&
				(table.ColLabels == nil || slices.Equal(back.ColLabels, table.ColLabels))
		}
		if !same {
			rt.Fatalf("wrote %s as\n%sand read %s", show(table), written, show(back))
		}
	})
}

func TestLabelsAreHarmlessOnOutput(t *testing.T) {
	var out strings.Builder
	must(t, mf.Write("-", &out, &mf.Table{
		Rows: 2, Cols: 1, Real: []float64{-1, 0.1}, Corner: "Area",
		RowLabels: []string{"\t=cmd()", "\x1b[2J"}, ColLabels: []string{"a;=1"},
	}))
	if want := "Area,\"a;=1\"\n'=cmd(),-1\n\ufffd[2J,0.1\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestWriteFactors(t *testing.T) {
	var out strings.Builder
	table := &mf.Table{Rows: 2, Cols: 1, RowLabels: []string{"+a", "b"}, ZeroBased: true}
	must(t, mf.WriteFactors("-", &out, table, []float64{0, math.Inf(-1)}, []float64{50000}))
	if want := "side,index,label,factor,log_factor\nrow,0,'+a,1,0\nrow,1,b,,\ncol,0,,5.29779516443"; !strings.HasPrefix(out.String(), want) {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func writeText(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, text)
		return errors.Join(writeErr, err)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := tempFile(t, "old")
	err := atomicfile.Write(path, writeText("new", io.ErrShortWrite))
	content, _ := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, io.ErrShortWrite) || string(content) != "old" || len(files) != 1 {
		t.Errorf("error %v, content %q, files %v", err, content, files)
	}
}

func TestWriteFollowsLinksAndKeepsTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and modes")
	}
	path := tempFile(t, "old")
	link := filepath.Join(filepath.Dir(path), "link")
	must(t, errors.Join(os.Chmod(path, 0o660), os.Symlink("input", link), atomicfile.Write(link, writeText("new", nil))))
	content, _ := os.ReadFile(path)
	info, err := os.Stat(path)
	must(t, err)
	if string(content) != "new" || info.Mode() != 0o660 {
		t.Errorf("content %q, mode %v", content, info.Mode())
	}
}
