package engine_test

import (
	"math"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestDefaultsAreThoseThatARunReports(t *testing.T) {
	d := sample("positive:8")
	for _, o := range []engine.Options{{}, {Profile: engine.Paper}, {Profile: engine.Paper, Epsilon: 1e-2, Rho: 3}} {
		o.Algorithm = engine.Scaling3
		o.Warm = engine.WarmNone
		o.MaxIterations = 1
		got := must(must(d.Problem()).Defaults(o))
		v := events(t, d, o)[2].Vars // of the first round
		if math.IsInf(v.Diameter, 1) {
			v.Diameter = 0
		}
		if got.Radius != v.Radius || got.K != v.K || got.Rho != v.Rho || got.Diameter != v.Diameter {
			t.Errorf("the defaults are %+v, but the run has %+v", got, v)
		}
	}
}
