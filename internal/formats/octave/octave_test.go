package octave_test

import (
	"slices"
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/targets"
)

// Octave 7.3 wrote the file. Its string s holds the line "# name: Q", and its cell, struct and function hold a matrix.
func TestWhatOctaveWrites(t *testing.T) {
	file := ft.Fixture(t, "variables.txt")
	examples := []ft.Example{{Name: "no name", File: file, Err: "pick one with Options.Sheet"}}
	add := func(names, want, err string) {
		for name := range strings.FieldsSeq(names) {
			for _, content := range []string{file, strings.ReplaceAll(file, "\n", "\r\n")} {
				examples = append(examples,
					ft.Example{Name: name, File: content, Options: reading.Options{Sheet: name}, Want: want, Err: err})
			}
		}
	}
	for names, want := range map[string]string{
		"A S F":   "[4 1 0; 3 5.5 1]",
		"Z SZ FZ": "[4 (1+1i) 0; (3+2i) 5.5 1]",
		"B SB":    "[1 0 0; 1 1 0]",
		"I":       "[4 1 0; 3 6 1]",
		"U":       "[1 2]",
		"D":       "[2 0; 0 3]",
		"DR":      "[1 0 0; 0 1 0]",
		"DZ":      "[(1+1i) 0; 0 2]",
		"FD":      "[1 0; 0 1]",
		"P":       "[0 0 1; 1 0 0; 0 1 0]",
		"PR":      "[0 1 0; 0 0 1; 1 0 0]",
		"x k":     "[3]",
		"z":       "[(1+2i)]",
		"t":       "[1]",
		"r":       "[1 2 3]",
		"rr":      "[0 0.1 0.2 0.3]",
		"last":    "[1; 2]",
	} {
		add(names, want, "")
	}
	add("s c e C T W f g", "", "not a matrix of numbers")
	add("Q a b", "", "there is no variable")
	add("N", "", "3 dimensions")
	add("E", "", "nothing to scale")
	add("G", "", `line 322: "NA" is not a number`)
	ft.Run(t, examples)
}

const (
	header = "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n"
	square = header + " 4 1\n 3 5\n\n\n"
	sparse = "# name: S\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 1 4\n"
	vector = "# name: r\n# type: matrix\n# rows: 1\n# columns: 2\n 7 8\n"
	others = "# name: n\n# type: scalar\n3\n# name: s\n# type: string\n# elements: 1\n# length: 2\nhi\n"
)

var examples = []ft.Example{
	{Name: "one variable", File: square, Want: "[4 1; 3 5]"},
	{Name: "a title first", File: "Results\n" + vector + square, Want: "[4 1; 3 5]", Note: "picks another"},
	{Name: "the only matrix", File: others + vector + square, Want: "[4 1; 3 5]", Note: `read variable "A" of "n"`},
	{Name: "two matrices", File: square + sparse + "2 2 1\n", Err: `variables "A", "S"; pick one with Options.Sheet`},
	{Name: "a flaw in another", File: strings.Replace(vector, "7", "NaN", 1) + square, Want: "[4 1; 3 5]",
		Note: "picks another"},
	{
		Name: "never triplets", File: "# name: A\n# type: matrix\n# rows: 4\n# columns: 3\n1 1 5\n1 2 6\n2 " +
			"1 7\n2 2 8\n",
		Want: "[1 1 5; 1 2 6; 2 1 7; 2 2 8]",
	},
	{Name: "a table's comments", File: "# name: trips\n# type: matrix\n1,2\n3,4\n", Want: "[1 2; 3 4]"},
	{Name: "a table has no parts", File: "1,2\n", Options: reading.Options{Sheet: "A"}, Err: "applies only to"},
	{Name: "cut off", File: header + " 4 1\n", Err: "line 5: the values end after 1 of their 2 lines"},
	{Name: "short row", File: header + " 4 1\n 3\n", Err: "line 6: expected 2 numbers, found 1"},
	{Name: "extra row", File: square + "1 1\n", Err: "line 9: more lines"},
	{Name: "index outside", File: sparse + "3 1 1\n", Err: `line 7: the index "3"`},
	{Name: "repeat", File: sparse + "1 1 1\n", Err: "the same row and column"},
	{Name: "huge range", File: "# name: r\n# type: range\n# base, limit, increment\n1 1e12 1\n",
		Err: "a range must have"},
}

func TestVariables(t *testing.T) { ft.Run(t, examples) }

func TestAVectorServesAsTargets(t *testing.T) {
	got, _, err := targets.NewSource(ft.TempFile(t, others+vector)).Load(t.Context(),
		reading.Options{}).Match(reading.Lines{N: 2})
	if err != nil || !slices.Equal(got, []float64{7, 8}) {
		t.Errorf("targets %v, error %v", got, err)
	}
}

func FuzzOctave(f *testing.F) {
	for variable := range strings.SplitSeq(ft.Fixture(f, "variables.txt"), "\n\n\n") {
		f.Add(variable+"\n", uint8(0))
	}
	ft.FuzzFiles(f, examples)
}
