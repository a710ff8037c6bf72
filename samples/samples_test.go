package samples_test

import (
	"reflect"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
)

func TestEverySampleIsWhatItClaimsAtEverySize(t *testing.T) {
	verdicts := map[string]engine.Verdict{
		"triangular": engine.Limit, "staircase": engine.Limit, "infeasible": engine.Infeasible,
		"bottomless": engine.Infeasible,
	}
	for _, s := range samples.All() {
		for _, n := range []int{s.MinSize, min(s.MinSize+1, s.MaxSize), s.Size, min(s.Size+7, s.MaxSize)} {
			d, err := s.Build(n)
			if again, _ := s.Build(n); err != nil || d.Rows != n || !reflect.DeepEqual(d, again) {
				t.Fatalf("%s:%d has %d rows or is not repeatable: %v", s.Name, n, d.Rows, err)
			}
			p, err := d.Problem()
			if err != nil || p.Diagnose().Verdict != verdicts[s.Name] {
				t.Fatalf("%s:%d is not %v: %v", s.Name, n, verdicts[s.Name], err)
			}
			result, err := engine.Solve(t.Context(), p, engine.Options{})
			if err == nil && result.Status != engine.Converged {
				t.Errorf("%s:%d: %v", s.Name, n, result.Status)
			}
		}
	}
}
