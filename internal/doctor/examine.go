package doctor

import (
	"context"
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
)

// Examine says what is wrong with the steps that log holds at the time of the call.
func Examine(ctx context.Context, s *setup.Setup, log *transcript.Log, eps float64) (Report, error) {
	state := log.State()
	report := Report{Steps: state.Steps, Error: math.NaN()}
	var failed error
	measure := func(step int) float64 {
		st, err := log.At(step)
		if err != nil {
			failed = err
			return math.NaN()
		}
		if f := st.Factors(s); transcript.Usable(s.Problem, f) {
			if _, residual, err := s.Problem.Measure(f); err == nil {
				return residual
			}
		}
		return math.NaN()
	}
	if state.Steps > 0 {
		report.Error = measure(state.Steps - 1)
	}
	verdict := explain.Verdict(s)
	f := Finding{Headline: verdict.Headline, Evidence: strings.Join(verdict.Reasons, " "), Cure: verdict.Advice}
	switch v := s.Problem.Diagnose().Verdict; {
	case v == engine.Infeasible:
		f.Kind = NotScalable
	case state.Steps == 0 || report.Error <= eps:
		return report, failed
	case math.IsNaN(report.Error):
		step := sort.Search(state.Steps, func(k int) bool { return math.IsNaN(measure(k)) })
		f = Finding{NonFinite, step, "A factor is not a positive, finite number.", "", "Work in the log domain."}
	case v == engine.Limit:
		f.Kind = Limit
	case !state.Ended:
		return report, failed
	default:
		f = Finding{Step: state.Steps - 1, Headline: fmt.Sprintf("The error ends at %.3g.", report.Error)}
	}
	report.Findings = []Finding{f}
	if failed != nil {
		return report, failed
	}
	return report, ctx.Err()
}
