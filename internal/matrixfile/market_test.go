package matrixfile_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

const coordinate = banner + "coordinate real general\n"

var marketExamples = []example{
	{name: "one percent sign, indents, blank lines, CRLF", file: " %MatrixMarket MATRIX Coordinate Real General\r\n\r\n % c\r\n 2 2 2\r\n\r\n\t2 1  3.\r\n1 2 -1D2", want: "[0 -100; 3 0]"},
	{name: "CR", file: banner + "coordinate real general\r1 1 1\r1 1 2\r", want: "[2]"},
	{name: "array by columns", file: banner + "array real general\n2 2\n1\n2\n3\n4\n", want: "[1 3; 2 4]"},
	{name: "symmetric array", file: banner + "array integer symmetric\n2 2\n1\n2\n3\n", want: "[1 2; 2 3]"},
	{name: "skew array", file: banner + "array real skew-symmetric\n3 3\n1\n2\n3\n", want: "[0 -1 -2; 1 0 -3; 2 3 0]"},
	{name: "hermitian array", file: banner + "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", want: "[1 (2-3i); (2+3i) 4]"},
	{name: "symmetric pattern", file: banner + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", want: "[0 1; 1 1]"},
	{name: "skew", file: banner + "coordinate real skew-symmetric\n2 2 1\n2 1 5\n", want: "[0 -5; 5 0]"},
	{name: "hermitian", file: banner + "coordinate complex hermitian\n2 2 1\n2 1 1 2\n", want: "[0 (1-2i); (1+2i) 0]"},
	{name: "vector", file: "%%MatrixMarket vector coordinate real general\n3 1\n2 7\n", want: "[0; 7; 0]"},
	{name: "repeats", file: coordinate + "1 2 3\n1 2 1\n1 1 5\n1 2 2\n", want: "[5 3]", note: "1 repeated entry"},
	{name: "no entries", file: coordinate + "1 2 0\n", want: "[0 0]"},
	{name: "infinite cost", file: coordinate + "1 1 1\n1 1 inf\n", options: mf.Options{Cost: true}, want: "[+Inf]"},

	{name: "misspelt banner", file: "%%Matrx matrix coordinate real general\n1 1 0\n", err: "line 1: expected a banner"},
	{name: "unknown field", file: banner + "coordinate text general\n1 1 0\n", err: `line 1: the field "text"`},
	{name: "no size", file: coordinate + "% c\n", err: "line 2: the file ends before the size"},
	{name: "negative size", file: coordinate + "2 -2 0\n", err: `line 2: "-2"`},
	{name: "symmetric but not square", file: banner + "array real symmetric\n1 2\n1\n", err: "line 2: a matrix with a symmetry must be square"},
	{name: "index 0", file: coordinate + "2 2 1\n1 0 1\n", err: `line 3: the column index "0"`},
	{name: "too many", file: coordinate + "2 2 1\n1 1 1\n\n2 2 1\n", err: "line 5: more entries"},
	{name: "too few", file: coordinate + "2 2 2\n1 1 1\n", err: "line 3: the file ends after 1 of the 2"},
	{name: "cut line", file: coordinate + "2 2 1\n1 1", err: "line 3: the line ends before the value"},
	{name: "extra field", file: coordinate + "2 2 1\n1 1 1 2\n", err: `line 3: "2" is one field more`},
	{name: "NaN", file: coordinate + "1 1 1\n1 1 nan\n", err: "line 3: the value is NaN"},
	{name: "infinity", file: coordinate + "1 1 1\n1 1 inf\n", err: "line 3: the value is infinite"},
	{name: "underflow", file: coordinate + "1 1 1\n1 1 1e-400\n", err: "outside the range"},
	{name: "repeats overflow", file: coordinate + "1 1 2\n1 1 1e308\n1 1 1e308\n", err: "row 1, column 1: the value is infinite"},
	{name: "skew diagonal", file: banner + "coordinate real skew-symmetric\n1 1 1\n1 1 5\n", err: "line 3: a skew-symmetric"},
}

func TestMatrixMarket(t *testing.T) { run(t, marketExamples) }

func TestStoredZerosAreKept(t *testing.T) {
	table, err := mf.Read(t.Context(), tempFile(t, coordinate+"2 2 2\n1 1 0\n2 2 3\n"), nil, mf.Options{})
	must(t, err)
	if !slices.Equal(table.Real, []float64{0, 3}) {
		t.Errorf("values %v", table.Real)
	}
}

// randomEntries returns lines in random order, and their sums in file order.
func randomEntries(n, entries int) (lines string, sums map[[2]int]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	sums = map[[2]int]float64{}
	for range entries {
		i, j, v := random.IntN(n), random.IntN(n), random.Float64()
		fmt.Fprintf(&b, "%d %d %.17g\n", i+1, j+1, v)
		sums[[2]int{i, j}] += v
	}
	return b.String(), sums
}

func TestChunksGiveOneResultOnAnyNumberOfCores(t *testing.T) {
	const n, entries = 300, 150_000
	lines, sums := randomEntries(n, entries)
	want := make([]complex128, n*n)
	for at, v := range sums {
		want[at[0]*n+at[1]] = complex(v, 0)
	}
	good := tempFile(t, fmt.Sprintln(coordinate, n, n, entries)+lines)
	long := tempFile(t, fmt.Sprintln(coordinate, n, n, entries/2)+lines+"oops\n")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		table, err := mf.Read(t.Context(), good, nil, mf.Options{})
		must(t, err)
		checkInvariants(t, table, false)
		if !slices.Equal(cells(table), want) {
			t.Errorf("%d cores: the entries differ from their sums in file order", cores)
		}
		_, err = mf.Read(t.Context(), long, nil, mf.Options{})
		example{err: fmt.Sprintf("line %d: more entries", entries/2+3)}.check(t, "", nil, err)
	}
}
