package cli

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/matscale/matscale/internal/doctor"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

// runReport is what check says of a run of the user's own solver.
type runReport struct {
	Steps    int          `json:"steps"`
	Error    *float64     `json:"error"`
	Findings []runFinding `json:"findings"`
	Notes    []string     `json:"notes"`
	Fault    string       `json:"fault,omitempty"`
}

type runFinding struct {
	Kind        string `json:"kind"`
	Step        int    `json:"step"`
	Explanation string `json:"explanation"`
}

// checkRun prints the report on the problem, with one on the run.
func (a *app) checkRun(ctx context.Context, s *setup.Setup, report checkReport, job checkJob) error {
	reading, stop := job.how.limit(ctx)
	defer stop()
	log, err := transcript.Open(reading, job.run, a.stdin, s, false)
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }()

	if err := a.printVerdict(s, report, job); err != nil {
		return err
	}
	state := a.awaitRun(reading, log)
	found, err := examineRun(ctx, s, log, state.Steps, report.Explanation, job.how.Epsilon)
	if err != nil {
		return err
	}
	if state.Err == nil && found.Steps == 0 {
		state.Err = fmt.Errorf("%s: no step came", log.Name)
	}
	report.Run = newRunReport(found, state)
	if !job.asJSON && found.Steps > 0 {
		if err := a.print("\n" + describeRun(log.Name, found, state.Err != nil, job.how.Epsilon)); err != nil {
			return err
		}
	}
	switch err := a.finishCheck(ctx, s, report, job); {
	case err != nil:
		return err
	case state.Err != nil:
		return state.Err
	case found.Error <= job.how.Epsilon:
		return nil
	case report.infeasible():
		return exitNotScalable
	}
	return exitUnfinished
}

// awaitRun waits for the end of the run or of ctx, and passes on the notes.
func (a *app) awaitRun(ctx context.Context, log *transcript.Log) transcript.State {
	var state transcript.State
	for !state.Ended && ctx.Err() == nil {
		a.status.update(func() string {
			return words.Counted(state.Steps, "step", "steps") + " so far (ctrl+c reports on them)"
		})
		state, _ = log.Await(ctx, state.Steps+1) // it fails only with ctx
	}
	state = log.State()
	if ctx.Err() != nil {
		state.Notes = append(state.Notes, "The wait for the run's end was cut short, so this covers only what came.")
	}
	for _, text := range state.Notes {
		a.note(text)
	}
	return state
}

// examineRun outlasts ctx, whose end only stops the waiting.
func examineRun(
	ctx context.Context, s *setup.Setup, log *transcript.Log, steps int, verdict []string, eps float64,
) (doctor.Report, error) {
	report := doctor.Report{Steps: steps, Error: math.NaN()}
	switch {
	case steps == 0:
		return report, nil
	case s.Problem == nil:
		report.Findings = []doctor.Finding{{
			Kind:     doctor.NotScalable,
			Headline: "The problem is at fault, not the code.",
			Evidence: strings.Join(verdict, " "),
		}}
		return report, nil
	}
	return doctor.Examine(context.WithoutCancel(ctx), s, log, eps)
}

func newRunReport(found doctor.Report, state transcript.State) *runReport {
	report := &runReport{
		Steps:    found.Steps,
		Error:    finite(found.Error),
		Findings: []runFinding{},
		Notes:    append([]string{}, state.Notes...),
	}
	for _, f := range found.Findings {
		report.Findings = append(report.Findings, runFinding{f.Kind.String(), f.Step, f.Explanation()})
	}
	if state.Err != nil {
		report.Fault = state.Err.Error()
	}
	return report
}

func describeRun(name string, found doctor.Report, broken bool, eps float64) string {
	steps := words.Counted(found.Steps, "step", "steps")
	if broken {
		steps += " before the fault"
	}
	truth := "The error of the last one cannot be measured."
	if finite(found.Error) != nil {
		verb := "misses"
		if found.Error <= eps {
			verb = "meets"
		}
		truth = fmt.Sprintf("The last true error is %s, which %s --eps %g.", words.Brief(found.Error), verb, eps)
	}
	lines := []string{fmt.Sprintf("%s: %s. %s", name, steps, truth)}
	if len(found.Findings) == 0 && found.Error <= eps && !broken {
		lines = append(lines, "The run is right.")
	}
	for _, f := range found.Findings {
		lines = append(lines, "", fmt.Sprintf("Step %s, %v: %s", words.Count(f.Step), f.Kind, f.Headline))
		for _, text := range []string{f.Evidence, f.Cure} {
			if text != "" {
				lines = append(lines, "  "+text)
			}
		}
	}
	return strings.Join(lines, "\n")
}
