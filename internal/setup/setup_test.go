package setup_test

import (
	"math"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine"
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
