package cli

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const hicMap = "testdata/hic/pixels.tsv --hic --bins testdata/hic/bins.bed "

// The map is synthetic: three chromosomes, with empty bins at both ends, a thin bin, a faint one, and one that meets
// only the faint one. weights.json was recorded from balance_cooler of cooler 0.9.1, with tol=1e-18.
func TestHiCWeightsAreCoolers(t *testing.T) {
	recorded, err := os.ReadFile("testdata/hic/weights.json")
	if err != nil {
		t.Fatal(err)
	}
	for flags, weights := range decode[map[string][]*float64](t, string(recorded)) {
		report := decode[struct {
			Rows   []*float64 `json:"log_row_factors"`
			Cols   []*float64 `json:"log_col_factors"`
			Masked []maskedLine
		}](t, matscale(t, "solve --json "+hicMap+flags, "", 0).stdout)
		for side, logs := range map[string][]*float64{"row": report.Rows, "col": report.Cols} {
			for k, want := range weights {
				listed := slices.ContainsFunc(report.Masked, func(m maskedLine) bool {
					return m.Side == side && m.Index == k
				})
				if (logs[k] == nil) != (want == nil) || listed != (want == nil) {
					t.Errorf("%q: %s %d has the factor %v and is listed: %v", flags, side, k, logs[k], listed)
				} else if want != nil && !(math.Abs(*logs[k]-math.Log(*want)) < 1e-6) {
					t.Errorf("%q: %s %d has %g, want %g", flags, side, k, math.Exp(*logs[k]), *want)
				}
			}
		}
	}
}

func TestMaskedBinsAreExplained(t *testing.T) {
	matscale(t, "check "+hicMap, "", 0,
		"3 bins have no entries that count: chr1:0-1000, chrY:0-1000 and chrY:1000-2000.",
		"fewer than 10 entries that count (--min-nonzeros): chr1:12000-13000 (1)", "(--mad-max): chr1:7000-8000 (")
	matscale(t, "check --min-nonzeros 0 --mad-max 0 "+hicMap, "", 0, "pass the filters but have nothing left")
	report := decode[checkReport](t, matscale(t, "check --json "+hicMap, "", 0).stdout)
	reasons := map[string]maskedLine{}
	for _, m := range report.Masked {
		reasons[m.Label] = m
	}
	if m := reasons["chr1:12000-13000"]; m.Reason != "few_nonzeros" || *m.Value != 1 || *m.Least != 10 {
		t.Errorf("the thin bin is %+v", m)
	}
	if m := reasons["chr1:7000-8000"]; m.Reason != "low_sum" || *m.Value >= *m.Least {
		t.Errorf("the faint bin is %+v", m)
	}
}

func TestHiCRefusals(t *testing.T) {
	bins := filepath.Join(t.TempDir(), "b.bed")
	if err := os.WriteFile(bins, []byte("a 0 5\na 5 10\nb 0 5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const (
		whole = "5,1,2\n1,5,3\n2,3,5\n"
		wide  = "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 3 1\n"
		named = "from,to,n\na,b,1\nb,c,1\na,c,1\n"
	)
	for _, c := range []struct {
		flags, input string
		code         exitCode
		says         string
	}{
		{"--cis-only", whole, 2, "--cis-only needs the chromosomes"},
		{"--bins BINS --hic", "bin1_id,bin2_id,count\n0,0,4\n0,1,5\n", 3, "reach only 2 of the 3 bins"},
		{"--bins BINS --hic", "bin1_id,bin2_id,count\n0,0,4\n0,3,5\n", 1, "the matrix is 4 by 4"},
		{"--hic --rows 1,1,1", whole, 2, "takes no targets"},
		{"--mad-max 1 --kernel 1", whole, 2, "cannot be used with --kernel"},
		{"--mad-max -1", whole, 2, "0 or more"},
		{"--bins -", whole, 2, "standard input"},
		{"--bins BINS --factors BINS", whole, 2, "never overwritten"},
		{"--bins BINS", "1,2\n2,1\n", 1, "lists 3 bins, but the matrix is 2 by 2"},
		{"--hic", "5,1\n2,5\n", 1, "--hic mirrors one triangle, but both are present and they differ"},
		{"--hic", "5,1,2,4\n2,5,1,4\n", 1, "--hic needs a square table"},
		{"--hic", wide, 1, "a contact map is square"},
		{"--hic", "5,-1\n-1,5\n", 1, "--hic needs counts"},
		{"--hic", named, 1, "needs their order from --bins"},
		{"--ignore-diagonals 1", "5,1,2,4\n2,5,1,4\n", 1, "needs a square matrix"},
		{"--hic", whole, 3, "every bin is masked"},
		{"--hic", whole, 3, "taken as one chromosome"},
		{"--hic --ignore-diagonals 1 --min-nonzeros 0 --mad-max 0", "0,1,1\n1,0,0\n1,0,0\n", 3, "too few others"},
		{"--hic --ignore-diagonals 0 --min-nonzeros 0 --mad-max 0", "1,1\n1,0\n", 0, "only in the limit"},
	} {
		matscale(t, "solve - "+strings.ReplaceAll(c.flags, "BINS", bins), c.input, c.code, c.says)
	}
}
