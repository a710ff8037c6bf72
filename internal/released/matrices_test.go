package released

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

type grid = [][]complex128

// stored is a matrix that testdata/version1/matrices holds in several formats.
// Solving leaves rounding in the last digit. Whole numbers look more like indices,
// so NAME.whole.csv is what the same release writes for the exact values.
type stored struct {
	values     grid
	rows, cols []string
	zeroBased  bool
}

var (
	twoByThree = grid{{1, 2, 5}, {2, 1, 7}}
	fourByTwo  = grid{{1, 5}, {2, 7}, {3, 2}, {4, 9}}
	pairs      = grid{{1, 1, 5}, {1, 2, 7}, {2, 1, 3}, {2, 2, 4}}
	fractions  = grid{{0.5, 1.25, 3e-7}, {1234.5, 0, 2.5e3}, {0.001, 1.234, 7}}
	gaps       = grid{{0, 2, 0}, {1.5, 0, 4}, {0, 3, 5}}
	bordered   = grid{{1, 2, 0, 0}, {0, 3, 4, 0}, {0, 0, 0, 0}}
	phases     = grid{{1 + 2i, -3i, 0}, {-0.5, 4 - 1e-5i, 2}}

	places  = []string{"North", "South", "West"}
	modes   = []string{"Bus", "Car", "Rail"}
	risky   = []string{"=SUM(A1)", "+1", "-x"}
	riskier = []string{"@home", "'=quoted", "＝wide"}
	awkward = []string{"a,b", `say "hi"`, "c;d|e f"}
	marked  = []string{"#1", "%share", "Zürich 東京"}
)

var storedMatrices = map[string]stored{
	"dense":               {values: fractions},
	"dense-complex":       {values: phases},
	"dense-empty-last":    {values: bordered},
	"dense-empty-first":   {values: grid{{0, 0, 0}, {0, 1, 2}, {0, 3, 4}}},
	"dense-signed":        {values: grid{{-1, 2.5}, {3, -4e-5}}},
	"dense-huge":          {values: grid{{1e20, 2.5e21}, {3e19, 4e20}}},
	"dense-last-is-total": {values: grid{{5, 2, 4, 11}, {3, 4, 1, 8}, {2, 2, 2, 6}, {10, 8, 7, 25}}},
	"dense-years-on-top":  {values: grid{{2019, 2020, 2021, 2022}, {5, 7, 3, 8}, {2, 9, 4, 6}}},
	"dense-counting":      {values: grid{{1, 2, 3, 4}, {2, 9, 4, 6}, {3, 5, 5, 1}, {4, 1, 8, 2}}},
	"dense-1x1":           {values: grid{{7}}},
	"dense-1x2":           {values: grid{{1, 234}}},
	"dense-1x3":           {values: grid{{1, 2, 5}}},
	"dense-1x4":           {values: grid{{1, 2, 3, 4}}},
	"dense-3x1":           {values: grid{{1}, {2}, {3}}},
	"dense-2x2":           {values: grid{{1, 500}, {2, 250}}},
	"dense-2x3":           {values: twoByThree},
	"dense-3x3":           {values: pairs[:3]},
	"dense-3x3-from-0":    {values: grid{{0, 0, 1.5}, {0, 1, 2.5}, {1, 0, 3.5}}},
	"dense-4x2":           {values: fourByTwo},
	"dense-4x3":           {values: pairs},
	"dense-4x3-size-line": {values: grid{{2, 2, 3}, {1, 1, 5}, {1, 2, 7}, {2, 1, 3}}},
	"dense-4x3-fractions": {values: grid{{1, 1.5, 5}, {2, 2, 7}, {3, 1, 3}, {4, 2, 4}}},
	"dense-5x3-from-0":    {values: grid{{0, 0, 5}, {0, 1, 7}, {1, 0, 3}, {1, 2, 4}, {2, 2, 0.5}}},

	"dense-labelled":         {values: fractions, rows: places, cols: modes},
	"dense-labelled-corner":  {values: pairs[:3], rows: places, cols: modes},
	"dense-labelled-complex": {values: phases, rows: places[:2], cols: modes},
	"dense-labelled-empty":   {values: bordered, rows: places, cols: []string{"a", "b", "c", "d"}},
	"dense-labelled-1x3":     {values: twoByThree[:1], rows: places[:1], cols: modes},
	"dense-labelled-3x1":     {values: grid{{1}, {2}, {3}}, rows: places, cols: modes[:1]},
	"dense-labelled-4x2":     {values: fourByTwo, rows: []string{"a", "b", "c", "d"}, cols: modes[:2]},
	"dense-repeated-labels":  {values: fourByTwo, rows: []string{"a", "a", "b", "b"}, cols: modes[:2]},
	"dense-header":           {values: fractions, cols: modes},
	"dense-header-4x3":       {values: pairs, cols: modes},
	"dense-row-labels":       {values: fractions, rows: places},
	"dense-triplet-headings": {values: pairs, cols: []string{"row", "col", "value"}},
	"dense-from-to":          {values: twoByThree, rows: places[:2], cols: []string{"from", "to", "flow"}},
	"dense-numeric-labels":   {values: gaps, rows: []string{"101", "205", "007"}, cols: []string{"30", "10", "2.5"}},
	"dense-numeric-4x2":      {values: fourByTwo, rows: []string{"4", "3", "2", "1"}, cols: []string{"1", "2"}},
	"dense-years-corner":     {values: gaps, rows: []string{"1", "2", "3"}, cols: []string{"2019", "2020", "2021"}},
	"dense-formulas":         {values: gaps, rows: risky, cols: riskier},
	"dense-separators":       {values: gaps, rows: awkward, cols: marked},
	"dense-comment-marks":    {values: gaps, rows: marked, cols: awkward},
	"dense-number-words":     {values: gaps, rows: []string{"NA", "nan", "inf"}, cols: []string{"1e5", "-", "i"}},
	"dense-named-total": {
		values: grid{{1, 2, 3}, {4, 5, 9}, {5, 7, 12}},
		rows:   []string{"North", "South", "Total"},
		cols:   []string{"Bus", "Car", "Total"},
	},

	"sparse":                   {values: gaps},
	"sparse-complex":           {values: phases},
	"sparse-empty-last":        {values: bordered},
	"sparse-empty-first":       {values: grid{{0, 0, 0}, {0, 1, 2}, {0, 3, 4}}},
	"sparse-one-entry":         {values: grid{{7}}},
	"sparse-two-entries":       {values: grid{{0, 5}, {7, 0}}},
	"sparse-diagonal":          {values: grid{{4, 0, 0}, {0, 5, 0}, {0, 0, 6}}},
	"sparse-triangle":          {values: grid{{1, 2, 3}, {0, 4, 5}, {0, 0, 6}}},
	"sparse-1x3":               {values: grid{{1, 2, 5}}},
	"sparse-3x1":               {values: grid{{1}, {2}, {5}}},
	"sparse-from-0":            {values: gaps, zeroBased: true},
	"sparse-from-0-empty-ends": {values: grid{{0, 0, 0, 0}, {0, 1, 2, 0}, {0, 3, 4, 0}, {0, 0, 0, 0}}, zeroBased: true},

	"sparse-labelled":          {values: gaps, rows: places, cols: modes},
	"sparse-labelled-square":   {values: gaps, rows: places, cols: places},
	"sparse-labelled-complex":  {values: phases, rows: places[:2], cols: modes},
	"sparse-labelled-empty":    {values: bordered, rows: places, cols: []string{"d", "c", "b", "a"}},
	"sparse-labelled-diagonal": {values: grid{{4, 0, 0}, {0, 5, 0}, {0, 0, 6}}, rows: places, cols: modes},
	"sparse-numeric-labels":    {values: gaps, rows: []string{"205", "101", "007"}, cols: []string{"3", "1", "2"}},
	"sparse-formulas":          {values: gaps, rows: risky, cols: riskier},
	"sparse-separators":        {values: gaps, rows: awkward, cols: marked},
	"sparse-comment-marks":     {values: gaps, rows: marked, cols: awkward},
}

func TestStoredMatricesOpenWhole(t *testing.T) {
	paths, err := filepath.Glob("testdata/version1/matrices/*")
	check(t, err)
	formats := map[string]int{}
	for _, path := range paths {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		want, known := storedMatrices[name]
		if !known {
			t.Fatalf("nothing says what %s holds", path)
		}
		formats[name]++
		t.Run(filepath.Base(path), func(t *testing.T) { want.checkFile(t, path) })
	}
	for name := range storedMatrices {
		if formats[name] < 2 {
			t.Errorf("%s has lost its files", name)
		}
	}
}

// checkFile scales a file to the sums that it should already have. If it is
// read whole, the factors cancel and the result is the matrix itself.
func (m stored) checkFile(t *testing.T, path string) {
	t.Helper()
	scaled, factors := filepath.Join(t.TempDir(), "scaled.npy"), filepath.Join(t.TempDir(), "factors.csv")
	o := matscale(t, append(m.solveArgs(path), "--json", "-o", scaled, "--factors", factors)...)
	if o.code != 0 {
		t.Fatalf("exit code %d: %s%s", o.code, o.stderr, o.stdout)
	}
	var report struct {
		Rows, Cols int
		LogRows    []float64 `json:"log_row_factors"`
		LogCols    []float64 `json:"log_col_factors"`
	}
	check(t, json.Unmarshal([]byte(o.stdout), &report))
	if report.Rows != len(m.values) || report.Cols != len(m.values[0]) {
		t.Fatalf("it is read as %d by %d: %s", report.Rows, report.Cols, o.stderr)
	}
	entries := npyEntries(read(t, scaled))
	for i, row := range m.values {
		for j, want := range row {
			got := entries[i*len(row)+j] / complex(math.Exp(report.LogRows[i]+report.LogCols[j]), 0)
			if !(cmplx.Abs(got-want) <= 1e-12*cmplx.Abs(want)) {
				t.Errorf("entry (%d, %d) is read as %v, want %v", i+1, j+1, got, want)
			}
		}
	}
	sides := cells(t, factors, read(t, factors))[1:]
	m.checkLabels(t, sides[:report.Rows], m.rows)
	m.checkLabels(t, sides[report.Rows:], m.cols)
}

// solveArgs gives no hint of the file's layout.
func (m stored) solveArgs(path string) []string {
	rows, cols := make([]float64, len(m.values)), make([]float64, len(m.values[0]))
	for i, row := range m.values {
		for j, v := range row {
			rows[i] += cmplx.Abs(v)
			cols[j] += cmplx.Abs(v)
		}
	}
	list := func(sums []float64) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.17e", sums), "[]"), " ", ",")
	}
	return []string{"solve", path, "--norm", "1", "--rows", list(rows), "--cols", list(cols)}
}

var guarded = regexp.MustCompile(`^'('*[-=+@＝])`)

// checkLabels reads one side of a file of factors. A side without labels may
// have been written with its numbers.
func (m stored) checkLabels(t *testing.T, side [][]string, want []string) {
	t.Helper()
	for k, line := range side {
		number := strconv.Itoa(k + 1)
		if m.zeroBased {
			number = strconv.Itoa(k)
		}
		allowed := []string{"", number}
		if want != nil {
			allowed = want[k : k+1]
		}
		if label := guarded.ReplaceAllString(line[2], "$1"); line[1] != number || !slices.Contains(allowed, label) {
			t.Errorf("%s %s is read as number %s with label %q, want %q", line[0], number, line[1], label, allowed)
		}
	}
}

// npyEntries decodes float64 or complex128 values.
func npyEntries(file string) (entries []complex128) {
	header, data, _ := strings.Cut(file[10:], "\n")
	next := func() float64 {
		bits := binary.LittleEndian.Uint64([]byte(data[:8]))
		data = data[8:]
		return math.Float64frombits(bits)
	}
	for data != "" {
		entry := complex(next(), 0)
		if strings.Contains(header, "<c16") {
			entry += complex(0, next())
		}
		entries = append(entries, entry)
	}
	return entries
}
