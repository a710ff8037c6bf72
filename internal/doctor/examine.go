package doctor

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
)

// Examine says what is wrong with the steps that log holds at the time of the call. It reads a few dozen of them,
// however long the run is. Until the log has ended, it reports only the faults that more steps cannot mend.
func Examine(ctx context.Context, s *setup.Setup, log *transcript.Log, eps float64) (Report, error) {
	if s.Problem == nil {
		return Report{Error: math.NaN()}, errors.New("a run cannot be examined without targets")
	}
	e := newExam(ctx, s, log, cmp.Or(eps, engine.DefaultEpsilon))
	report := Report{Steps: e.state.Steps, Error: e.lastError()}
	if !(report.Error <= e.eps) {
		report.Findings = e.findings()
	}
	if err := cmp.Or(ctx.Err(), e.err); err != nil {
		return Report{Steps: report.Steps, Error: math.NaN()}, err
	}
	return report, nil
}

// lastError is the engine's own measure, so that it agrees with every other command's.
func (e *exam) lastError() float64 {
	if !e.usable(e.last) {
		return math.NaN()
	}
	_, residual, err := e.s.Problem.Measure(e.written(e.last).Factors(e.s))
	if err != nil {
		return math.NaN()
	}
	return residual
}

func (e *exam) findings() []Finding {
	verdict := e.s.Problem.Diagnose().Verdict
	broken := e.last >= 0 && !e.usable(e.last)
	switch {
	case verdict == engine.Infeasible && broken:
		overflow := e.nonFinite(e.breakdown())
		overflow.Cure = "The factors of such a problem grow without bound, so mend the problem first."
		return present(e.blameProblem(NotScalable), overflow)
	case verdict == engine.Infeasible:
		return present(e.blameProblem(NotScalable))
	case broken:
		step := e.breakdown()
		return present(e.causeOfBreakdown(step), e.nonFinite(step))
	case e.last < 0 && e.state.Ended:
		return []Finding{{Headline: "The run has no steps.", Cure: "Write the factors after each step."}}
	case e.last < 0:
		return nil
	}

	p := e.at(e.last)
	if fault := e.fault(p); fault != nil {
		// An honest test of the wrong problem ends far below the truth too, but it does not start there.
		if claim := e.falseClaim(); claim != nil && claim.Step <= 1 && e.testsScaledSide(e.at(claim.Step)) {
			return present(fault, claim)
		}
		return present(fault)
	}
	claim := e.falseClaim()
	switch {
	case verdict == engine.Limit:
		return present(claim, e.blameProblem(Limit))
	case !e.state.Ended:
		return present(claim)
	case e.converging(p):
		return present(claim, e.stoppedEarly(p))
	}
	return present(cmp.Or(claim, e.unknown(p)))
}

// fault looks for what would keep the run from ε however long it went on. Causes that
// the numbers confirm come before those that are only told by their symptoms.
func (e *exam) fault(p *point) *Finding {
	if p.miss() <= 4*e.precision(p).noise && !e.followsRAS(p) {
		return e.floor(p)
	}
	for _, look := range []func(*point) *Finding{e.overshoots, e.solvesAnother, e.stalls, e.cycles, e.settles} {
		if f := look(p); f != nil {
			return f
		}
	}
	return nil
}

func (e *exam) blameProblem(kind Kind) *Finding {
	v := explain.Verdict(e.s)
	if kind == Limit { // its headline names the entries, and so may be long
		v.Reasons = []string{v.Headline, v.Reasons[0], "RAS's error then falls only like 1/k."}
		v.Headline = "No finite factors meet the targets exactly."
	}
	evidence := strings.Join(v.Reasons, " ") + " The problem is at fault, not the code."
	return &Finding{Kind: kind, Headline: v.Headline, Evidence: evidence, Cure: v.Advice}
}

func (e *exam) unknown(p *point) *Finding {
	return &Finding{
		Kind:     Unknown,
		Step:     p.step,
		Headline: "The error ends at " + number(p.err) + ", and the cause is unknown.",
		Evidence: "The steps match no fault that matscale knows. " + e.worstLine(p),
		Cure:     "Write every step from the first, in full precision, and compare the run with RAS.",
	}
}

func present(findings ...*Finding) (list []Finding) {
	for _, f := range findings {
		if f != nil {
			list = append(list, *f)
		}
	}
	return list
}
