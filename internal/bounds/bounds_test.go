package bounds_test

import (
	"math"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/samples"
)

// The rows are copied from the paper's tables. The code works them out from the theorems.
func TestTheTheoremsGiveTables1And2(t *testing.T) {
	for _, row := range []struct {
		table                             int
		subcase                           bounds.Case
		warm                              engine.WarmStart
		ras, scaling0, scaling1, scaling3 string
	}{
		{1, bounds.Positive, engine.WarmScaling2, "n^(5/2)/ε", "n^(7/3)/ε^(2/3)", "n²", "n²"},
		{1, bounds.Bounded, engine.WarmScaling2, "m·√n/ε", "m·n^(1/3)/ε^(2/3)", "m + n^(3/2)", "m + n^(4/3)"},
		{1, bounds.General, engine.WarmScaling0, "m·n/ε²", "m·n/ε^(2/3)", "m·n + n^(5/2)", "m·n + n^(7/3)"},
		{2, bounds.Positive, engine.WarmNone, "n²·√h/ε", "n²·h^(1/3)/ε^(2/3)", "n²", ""},
		{2, bounds.Bounded, engine.WarmScaling2, "m·√h/ε", "m·h^(1/3)/ε^(2/3)", "m + n^(3/2)", "m + n^(5/6)·√h"},
		{
			2, bounds.General, engine.WarmScaling0, "m·h²/ε²", "m·n^(2/3)·h^(1/3)/ε^(2/3)", "m·n + n^(5/2)",
			"m·n + n^(7/3) + m·n^(1/3)·√h",
		},
	} {
		regime := bounds.Regime{UnitTargets: row.table == 1, Case: row.subcase}
		for a, want := range map[engine.Algorithm]string{
			engine.RAS: row.ras, engine.Scaling0: row.scaling0, engine.Scaling1: row.scaling1,
			engine.Scaling3: row.scaling3, engine.Newton: "",
		} {
			got := bounds.Of(a, row.warm, regime).Time
			if want == "" && got != nil || want != "" && got.String() != "Õ("+want+")" {
				t.Errorf("%v, %v: got %v, want %s", regime, a, got, want)
			}
		}
	}
}

func TestACostIsEvaluatedInPasses(t *testing.T) {
	b := bounds.Of(engine.Scaling1, 0, bounds.Regime{Case: bounds.General})
	if got := b.Passes.At(bounds.Size{M: 800, N: 100, H: 7}, 0.1); math.Abs(got-(100+1e5/800)) > 1e-9 {
		t.Errorf("%v is %g", b.Passes, got)
	}
}

func TestRegimeFollowsThePatternAndTheTargets(t *testing.T) {
	for name, want := range map[string]string{
		"positive": "Table 1, positive", "triangular": "Table 1, general",
		"survey": "Table 2, positive", "input-output": "Table 2, general",
	} {
		sample, size, _ := samples.Find(name)
		data, _ := sample.Build(size)
		p, _ := data.Problem()
		if got := bounds.RegimeOf(p).String(); got != want {
			t.Errorf("%s is in %s", name, got)
		}
	}
}
