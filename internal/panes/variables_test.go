package panes

import (
	"math"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

func TestVariablesClaimOnlyWhatHolds(t *testing.T) {
	for _, c := range []struct {
		big, small float64
		want       string
	}{
		{1001, 1000, "Lemma 3.2(2) some solution has ‖x‖∞ ≤ " + words.Brief(2001.5*math.Log(2001))},
		{1.0001234567891234, 1.0 / 3, "Lemma 3.2(2) no bound: no common unit"},
		{1, 1, "Lemma 3.2 no bound: there is no exact solution"},
	} {
		a, err := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 2, Values: []float64{1, 1, 0, 1}})
		if err != nil {
			t.Fatal(err)
		}
		p, err := engine.NewProblem(a, []float64{c.big, c.small}, []float64{c.small, c.big})
		if err != nil {
			t.Fatal(err)
		}
		s := sceneAt(t, "triangular:2", engine.RAS, "start")
		s.Subject = scene.Subject{Setup: s.Setup, Diagnosis: p.Diagnose(), Diameters: p.Diameters(1e-8)}
		for _, width := range []int{30, 90} {
			text := wordsOf(s, Variables, width, 30)
			mustShow(t, text, c.want, "Lemma 3.3 some point with error ≤ ε", "taking 1 for the hidden constant")
			if strings.Count(text, "some solution") != strings.Count(c.want, "some solution") {
				t.Errorf("a solution is promised in %s", text)
			}
		}
	}
}
