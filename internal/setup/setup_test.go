package setup_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/setup"
)

func TestFromProblemTakesEdits(t *testing.T) {
	for name, c := range map[string]struct {
		entries engine.Entries
		shown   complex128 // in cell (1, 1)
		edited  []float64  // the engine's values once cell (0, 1) is 5
	}{
		"values":     {engine.Entries{Values: []float64{1, 0, 2, 3}}, 3, []float64{1, 5, 2, 3}},
		"logarithms": {engine.Entries{Values: []float64{1, math.Inf(-1), 2, 3}, Log: true}, -3, []float64{1, -5, 2, 3}},
	} {
		t.Run(name, func(t *testing.T) {
			c.entries.Rows, c.entries.Cols = 2, 2
			a, err := engine.NewMatrix(c.entries)
			if err != nil {
				t.Fatal(err)
			}
			p, err := engine.NewProblem(a, []float64{1, 3}, []float64{2, 2})
			if err != nil {
				t.Fatal(err)
			}
			s, err := setup.FromProblem("mine", p)
			if err != nil {
				t.Fatal(err)
			}
			if s.Problem != p || s.Spec.Input != "" || s.Notes != nil || s.At(1, 1) != c.shown {
				t.Errorf("got %+v, showing %v", s, s.At(1, 1))
			}

			edits := []setup.Edit{{Row: 1, Col: 2, Value: 5}, {Target: setup.Rows, Row: 1, Value: 7}}
			next, err := s.With(func(spec *setup.Spec) { spec.Edits = edits })
			if err != nil {
				t.Fatal(err)
			}
			rows, _ := next.Problem.Targets()
			values := next.Matrix.Entries().Values
			if next.Name != "mine" || !slices.Equal(values, c.edited) || !slices.Equal(rows, []float64{7, 3}) {
				t.Errorf("%s has values %v and row targets %v", next.Name, values, rows)
			}
			if rows, _ := p.Targets(); rows[0] != 1 || a.Nonzeros() != 3 {
				t.Error("the edits changed the program's own problem")
			}
		})
	}
}

func TestNotesSpellFlagsButSpareLabels(t *testing.T) {
	const file = ",a,b\nx,1,2\nOptions.Range %v total,7,7\n"
	s, err := setup.Load(t.Context(), setup.Spec{Input: "-"}, strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	want := `Row "Options.Range %v total" looks like a total but will be scaled as data; ` +
		"--margins takes the last row and column as targets, and --range picks a block without totals."
	if !slices.Equal(s.Notes, []string{want}) {
		t.Errorf("notes %q", s.Notes)
	}
}

func TestErrorsSpellFlags(t *testing.T) {
	const sparse = "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1\n"
	for _, c := range []struct {
		file    string
		options reading.Options
		says    string
	}{
		{"inf\n1\n", reading.Options{}, "only a cost (--kernel) may be"},
		{sparse, reading.Options{Margins: true}, "give the targets with --rows and --cols"},
		{"a,1\n", reading.Options{Range: "A1:B1"}, "out of --range, or give --format header, labels or header+labels"},
		{"1,2\n", reading.Options{Symmetric: true}, "--symmetric needs"},
		{"1.5;2\n3;4,5\n", reading.Options{}, "or give --decimal"},
		{"1\n", reading.Options{Sheet: "a"}, "--sheet applies"},
		{"1\n", reading.Options{Encoding: "runes"}, `--encoding "runes"`},
	} {
		_, err := setup.Load(t.Context(), setup.Spec{Input: "-", Read: c.options}, strings.NewReader(c.file))
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("error %v, want %q", err, c.says)
		}
	}
}

func TestArgsRunFromTheFileToTheProblem(t *testing.T) {
	spec := setup.Spec{
		Input:  "a.csv",
		Read:   reading.Options{Format: reading.Triplets, Range: "A1:C9", Margins: true, Symmetric: true},
		Kernel: 1e6,
		Edits:  []setup.Edit{{Row: 1, Col: 2, Value: 3}},
	}
	const want = "a.csv --format triplets --range A1:C9 --margins --symmetric --kernel 1e+06 --set 1,2=3"
	if got := strings.Join(spec.Args(), " "); got != want {
		t.Errorf("got %s", got)
	}
}
