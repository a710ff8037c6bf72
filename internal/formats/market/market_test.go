package market_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

var marketExamples = []ft.Example{
	{
		Name: "one percent sign, indents, blank lines, CRLF",
		File: " %MatrixMarket MATRIX Coordinate Real General\r\n\r\n % c\r\n 2 2 2\r\n\r\n\t2 1  3.\r\n1 2 -1D2",
		Want: "[0 -100; 3 0]",
	},
	{Name: "CR", File: ft.Banner + "coordinate real general\r1 1 1\r1 1 2\r", Want: "[2]"},
	{Name: "array by columns", File: ft.Banner + "array real general\n2 2\n1\n2\n3\n4\n", Want: "[1 3; 2 4]"},
	{Name: "symmetric array", File: ft.Banner + "array integer symmetric\n2 2\n1\n2\n3\n", Want: "[1 2; 2 3]"},
	{
		Name: "skew array", File: ft.Banner + "array real skew-symmetric\n3 3\n1\n2\n3\n",
		Want: "[0 -1 -2; 1 0 -3; 2 3 0]",
	},
	{
		Name: "hermitian array", File: ft.Banner + "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
		Want: "[1 (2-3i); (2+3i) 4]",
	},
	{
		Name: "symmetric pattern", File: ft.Banner + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n",
		Want: "[0 1; 1 1]",
	},
	{Name: "skew", File: ft.Banner + "coordinate real skew-symmetric\n2 2 1\n2 1 5\n", Want: "[0 -5; 5 0]"},
	{
		Name: "hermitian", File: ft.Banner + "coordinate complex hermitian\n2 2 1\n2 1 1 2\n",
		Want: "[0 (1-2i); (1+2i) 0]",
	},
	{Name: "vector", File: "%%MatrixMarket vector coordinate real general\n3 1\n2 7\n", Want: "[0; 7; 0]"},
	{Name: "repeats", File: ft.Coordinate + "1 2 3\n1 2 1\n1 1 5\n1 2 2\n", Want: "[5 3]", Note: "1 repeated entry"},
	{Name: "no entries", File: ft.Coordinate + "1 2 0\n", Want: "[0 0]"},
	{
		Name: "infinite cost", File: ft.Coordinate + "1 1 1\n1 1 inf\n", Options: reading.Options{Cost: true},
		Want: "[+Inf]",
	},

	{
		Name: "misspelt banner", File: "%%Matrx matrix coordinate real general\n1 1 0\n",
		Err: "line 1: expected a banner",
	},
	{Name: "unknown field", File: ft.Banner + "coordinate text general\n1 1 0\n", Err: `line 1: the field "text"`},
	{Name: "no size", File: ft.Coordinate + "% c\n", Err: "line 2: the file ends before the size"},
	{Name: "negative size", File: ft.Coordinate + "2 -2 0\n", Err: `line 2: "-2"`},
	{
		Name: "symmetric but not square", File: ft.Banner + "array real symmetric\n1 2\n1\n",
		Err: "line 2: a matrix with a symmetry must be square",
	},
	{Name: "from 0", File: ft.Coordinate + "2 3 2\n1 2 5\n1 0 7\n", Want: "[0 0 0; 7 0 5]",
		Note: "line 4 has the index 0"},
	{
		Name: "symmetric from 0", File: ft.Banner + "coordinate real symmetric\n2 2 1\n1 0 7\n",
		Want: "[0 7; 7 0]", Note: "counted from 0",
	},
	{
		Name: "vector from 0", File: "%%MatrixMarket vector coordinate real general\n2 1\n0 7\n",
		Want: "[7; 0]", Note: "counted from 0",
	},
	{Name: "neither end", File: ft.Coordinate + "2 2 1\n1 1 5\n", Want: "[5 0; 0 0]"},
	{Name: "0 and the last row", File: ft.Coordinate + "2 3 2\n2 1 1\n1 0 1\n", Err: "line 4: an index is 0"},
	{Name: "0 and the last column", File: ft.Coordinate + "3 2 2\n0 1 1\n1 2 1\n", Err: "line 3: an index is 0"},
	{Name: "negative index", File: ft.Coordinate + "2 2 1\n1 -1 1\n", Err: `line 3: the column index "-1"`},
	{Name: "word as index", File: ft.Coordinate + "2 2 1\nx 1 1\n", Err: `line 3: the row index "x"`},
	{Name: "too many", File: ft.Coordinate + "2 2 1\n1 1 1\n\n2 2 1\n", Err: "line 5: more entries"},
	{Name: "too few", File: ft.Coordinate + "2 2 2\n1 1 1\n", Err: "line 3: the file ends after 1 of the 2"},
	{Name: "cut line", File: ft.Coordinate + "2 2 1\n1 1", Err: "line 3: the line ends before the value"},
	{Name: "extra field", File: ft.Coordinate + "2 2 1\n1 1 1 2\n", Err: `line 3: "2" is one field more`},
	{Name: "NaN", File: ft.Coordinate + "1 1 1\n1 1 nan\n", Err: "line 3: the value is NaN"},
	{Name: "infinity", File: ft.Coordinate + "1 1 1\n1 1 inf\n", Err: "line 3: the value is infinite"},
	{Name: "underflow", File: ft.Coordinate + "1 1 1\n1 1 1e-400\n", Err: "outside the range"},
	{
		Name: "repeats overflow", File: ft.Coordinate + "1 1 2\n1 1 1e308\n1 1 1e308\n",
		Err: "row 1, column 1: the value is infinite",
	},
	{
		Name: "skew diagonal", File: ft.Banner + "coordinate real skew-symmetric\n1 1 1\n1 1 5\n",
		Err: "line 3: a skew-symmetric",
	},
}

func TestMatrixMarket(t *testing.T) { ft.Run(t, marketExamples) }

func TestStoredZerosAreKept(t *testing.T) {
	matrix, _, err := formats.Read(t.Context(), ft.Text(ft.Coordinate+"2 2 2\n1 1 0\n2 2 3\n"), reading.Options{})
	ft.Must(t, err)
	if !slices.Equal(matrix.Real, []float64{0, 3}) {
		t.Errorf("values %v", matrix.Real)
	}
}

func TestChunksGiveOneResultOnAnyNumberOfCores(t *testing.T) {
	const n, entries = 300, 150_000
	lines, sums := ft.RandomEntries(n, entries)
	want := make([]complex128, n*n)
	for at, v := range sums {
		want[at[0]*n+at[1]] = complex(v, 0)
	}
	good := ft.TempFile(t, fmt.Sprintln(ft.Coordinate, n, n, entries)+lines)
	long := ft.TempFile(t, fmt.Sprintln(ft.Coordinate, n, n, entries/2)+lines+"oops\n")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		matrix, _, err := formats.Read(t.Context(), formats.File(good), reading.Options{})
		ft.Must(t, err)
		ft.CheckInvariants(t, matrix, false)
		if !slices.Equal(ft.Cells(matrix), want) {
			t.Errorf("%d cores: the entries differ from their sums in file order", cores)
		}
		_, _, err = formats.Read(t.Context(), formats.File(long), reading.Options{})
		ft.Example{Err: fmt.Sprintf("line %d: more entries", entries/2+3)}.Check(t, "", nil, err)
	}
}

func FuzzMatrixMarket(f *testing.F) { ft.FuzzFiles(f, marketExamples) }
