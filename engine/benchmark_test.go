package engine_test

import (
	"testing"

	"github.com/matscale/matscale/engine"
)

// BenchmarkSolve includes the diagnosis, as the command's timing does.
func BenchmarkSolve(b *testing.B) {
	for _, name := range []string{
		"positive:3000", "expander:200000", "transport:2000", "hessenberg:200", "grid:90000", "triangular:1000",
	} {
		b.Run(name, func(b *testing.B) {
			d := sample(name)
			a := must(engine.NewMatrix(d.Entries))
			for b.Loop() {
				p := must(engine.NewProblem(a, d.RowTargets, d.ColTargets))
				b.ReportMetric(must(engine.Solve(b.Context(), p, engine.Options{})).Passes, "passes")
			}
		})
	}
}

func BenchmarkAlgorithms(b *testing.B) {
	p := must(sample("hessenberg:64").Problem())
	for _, a := range allAlgorithms {
		b.Run(a.String(), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(must(engine.Solve(b.Context(), p, engine.Options{Algorithm: a})).Passes, "passes")
			}
		})
	}
}
