package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/trace"
	"github.com/matscale/matscale/internal/words"
)

type solveReport struct {
	Status           string   `json:"status"`
	Verdict          string   `json:"verdict"`
	Algorithm        string   `json:"algorithm"`
	Profile          string   `json:"profile"`
	Rows             int      `json:"rows"`
	Cols             int      `json:"cols"`
	Nonzeros         int      `json:"nonzeros"`
	Error            *float64 `json:"error"`
	MaxRelativeError *float64 `json:"max_relative_error"`
	Iterations       int      `json:"iterations"`
	Passes           float64  `json:"passes"`
	Seconds          struct {
		Read  float64 `json:"read"`
		Solve float64 `json:"solve"`
	} `json:"seconds"`
	LogRowFactors trace.Floats      `json:"log_row_factors"`
	LogColFactors trace.Floats      `json:"log_col_factors"`
	Condition     *condition        `json:"condition,omitempty"`
	Transport     *transport        `json:"transport,omitempty"`
	Changed       []changedTarget   `json:"changed_targets,omitempty"`
	Sparsifier    *trace.Sparsifier `json:"sparsifier,omitempty"`
	obstacle
	Masked  []maskedLine `json:"masked,omitempty"`
	Reading string       `json:"reading"`
	Notes   []string     `json:"notes"`
}

type transport struct {
	Cost *float64     `json:"cost"`
	F    trace.Floats `json:"f"`
	G    trace.Floats `json:"g"`
}

type condition struct {
	Before *float64 `json:"before"`
	After  *float64 `json:"after"`
}

func statusName(status engine.Status) string {
	if status == engine.Converged {
		return "converged"
	}
	return "not_converged"
}

const notScalable = "not_scalable"

type solveJob struct {
	spec setup.Spec
	how  solver
	out  outputs
	cond bool
}

func (a *app) solveCommand() *cobra.Command {
	var job solveJob
	cmd := &cobra.Command{
		Use: "solve INPUT", Short: "Scale a matrix", Args: oneInput,
		Long: "Scale a matrix. It prints a summary, and the table itself when that is small. " +
			"After ctrl+c or a limit, it still reports and writes the best result so far, and exits with 4.",
		Example: `  matscale solve table.csv --margins -o scaled.csv
  matscale solve cost.npy --kernel 0.01 --rows supply.txt --cols demand.txt --json
  matscale solve system.mtx --norm 2 --cond --factors factors.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			job.spec.Input = args[0]
			if err := errors.Join(job.how.validate(), job.out.check(job.spec)); err != nil {
				return err
			}
			if job.spec.ByLargest() && cmd.Flags().Changed("algo") {
				return setup.Usagef("%v inf has a method of its own, so --algo cannot be used with it", setup.NormFlag)
			}
			a.noteIgnored(cmd, job.how.Algorithm)
			return a.solve(cmd.Context(), job)
		},
	}
	f := cmd.Flags()
	job.out.flags(f)
	f.BoolVar(&job.cond, "cond", false,
		fmt.Sprintf("give the condition number before and after (up to %d rows and columns)", setup.MaxConditionSize))
	job.how.algorithmFlag(f, engine.Newton)
	job.how.limitFlags(f)
	job.how.timeoutFlag(f, "stop solving after this `TIME`, such as 30s")
	job.how.paperFlags(f)
	problemFlags(f, &job.spec)
	return cmd
}

func (a *app) solve(ctx context.Context, job solveJob) error {
	began := time.Now()
	s, err := a.loadMatrix(ctx, job.spec)
	if err != nil {
		return err
	}
	read := time.Now()
	report := &solveReport{
		Status:    notScalable,
		Verdict:   engine.Infeasible.String(),
		Algorithm: job.how.Algorithm.String(),
		Profile:   job.how.Profile.String(),
		Rows:      s.Table.Rows,
		Cols:      s.Table.Cols,
		Nonzeros:  s.Matrix.Nonzeros(),
		Reading:   s.Reading.Summary,
	}
	report.Seconds.Read = read.Sub(began).Seconds()
	if s.Spec.ByLargest() {
		return a.equilibrate(ctx, s, job, report)
	}
	var result engine.Result
	ctx, cancel := job.how.limit(ctx)
	defer cancel()
	if err = a.pose(ctx, s); err == nil {
		err = checkSolvers(s, job.how.Algorithm)
	}
	if err == nil {
		job.how.Progress = a.status.solving
		result, err = s.Solve(ctx, job.how.Options)
	}
	took := time.Since(read)
	report.record(s, took)
	switch {
	case errors.Is(err, engine.ErrNotScalable):
		report.obstacle = obstacleOf(s, err)
		return a.refuse(report.Explanation, job.out.json, report)
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		return a.giveUp(job, report)
	case err != nil:
		return err
	}

	verdict := "no verdict yet"
	report.Verdict = unknownVerdict
	found, err := s.Problem.Verdict(ctx)
	if err == nil {
		verdict = explain.Word(found)
		report.Verdict = found.String()
	}
	report.Changed = changedTargets(s)
	note := func(text string) { a.noteIn(report, text) }
	if found == engine.Limit {
		note(explain.Verdict(s).Headline)
	}
	if text := explain.WarmNote(result.Status, result.Iterations, result.Warm); text != "" {
		note(text)
	}
	if result.Status != engine.Converged {
		note(shortfallAdvice(result.Status, job.how))
	}
	lines := withReading(s, summary(s, verdict, job.how.Options, result, took))
	if text := negligibleMisses(s, result, cmp.Or(job.how.Epsilon, engine.DefaultEpsilon)); text != "" {
		report.Notes = append(report.Notes, text)
		lines = append(lines, text)
	}
	return a.deliver(s, job, report, result, lines)
}

// record adds what is known once the solver has stopped, with or without a result.
func (r *solveReport) record(s *setup.Setup, took time.Duration) {
	r.Seconds.Solve = took.Seconds()
	r.Masked = maskedLines(s)
	r.Notes = append([]string{}, s.Notes...)
}

// giveUp ends a job that was stopped before there was any result.
func (a *app) giveUp(job solveJob, report *solveReport) error {
	if !job.out.json {
		return errNoVerdict
	}
	report.Status = statusName(engine.Interrupted)
	report.Verdict = unknownVerdict
	return cmp.Or(a.printJSON(report), errNoVerdict)
}

func (a *app) noteIn(report *solveReport, text string) {
	report.Notes = append(report.Notes, text)
	a.note(text)
}

// deliver completes the report or the summary's lines, writes the files, and prints one of the two.
func (a *app) deliver(s *setup.Setup, job solveJob, report *solveReport, result engine.Result, lines []string) error {
	factors := s.Factors(result.LogRowFactors, result.LogColFactors)
	scaled := s.Result(factors)
	if s.Spec.Round && !scaled.RoundedToTargets() {
		a.noteIn(report, "The result is too far from the targets to be rounded to them, so it keeps its own sums. "+
			"Give a smaller --eps, or allow more iterations.")
		result.Status = engine.Stalled
	}
	report.Status = statusName(result.Status)
	report.Error = &result.Error
	report.MaxRelativeError = &result.MaxRelativeError
	report.Iterations = result.Iterations
	report.Passes = result.Passes
	report.LogRowFactors = factors.Rows
	report.LogColFactors = factors.Cols
	if s.Spec.Kernel != 0 {
		plan := s.Transport(scaled)
		report.Transport = &transport{finite(plan.Cost), plan.F, plan.G}
		lines = append(lines, "The plan costs "+words.Number(plan.Cost, 8)+".")
	}
	report.Sparsifier = trace.SparsifierOf(result.Sparsifier)
	if report.Sparsifier != nil {
		lines = append(lines, "The last sparsifier "+explain.Sparsified(result.Sparsifier)+".")
	}
	if job.cond {
		if before, after, err := s.Condition(factors); err != nil {
			a.noteIn(report, words.Capital(err.Error())+".")
		} else {
			report.Condition = &condition{finite(before), finite(after)}
			lines = append(lines,
				fmt.Sprintf("Condition number: %s before, %s after.", conditionText(before), conditionText(after)))
		}
	}

	err := a.write(job.out, s, scaled)
	if err != nil {
		return err
	}
	if job.out.json {
		err = a.printJSON(report)
	} else {
		err = a.summarise(job.out, s, scaled, lines)
	}
	return cmp.Or(err, finished(result.Status))
}

// withReading ends a summary with how the input was read. A sample was not.
func withReading(s *setup.Setup, lines []string) []string {
	if s.Reading.Summary == "" {
		return lines
	}
	return append(slices.Clip(lines), s.ReadAs())
}

func sizeOf(s *setup.Setup) string {
	nonzeros := words.Counted(s.Matrix.Nonzeros(), "nonzero", "nonzeros")
	return fmt.Sprintf("%s: %d×%d, %s", s.Name, s.Table.Rows, s.Table.Cols, nonzeros)
}

func summary(s *setup.Setup, verdict string, o engine.Options, r engine.Result, took time.Duration) []string {
	name := o.Algorithm.String()
	if solvers.Of(o.Algorithm).FromPaper {
		name += " (" + o.Profile.String() + ")"
	}
	measure := "it"
	if s.Problem.Signed() {
		measure = "its line's magnitudes"
	}
	return []string{
		sizeOf(s) + ", " + verdict + ".",
		fmt.Sprintf("%s %s (%s passes, %s).", name, explain.Course(r.Status, r.Iterations, r.Warm),
			words.Count(int(r.Passes)), words.Duration(took)),
		fmt.Sprintf("Error %.2g; the worst sum misses its target by %.2g of %s.", r.Error, r.MaxRelativeError, measure),
	}
}

func shortfallAdvice(status engine.Status, how solver) string {
	const lead = "The tolerance was not reached, so this is the best result so far. "
	switch {
	case status == engine.Stalled && how.Diameter > 0:
		return lead + "Try a larger --diameter."
	case status == engine.Stalled:
		return lead + "Rounding allows no better; try a larger --eps."
	case how.Algorithm != engine.Newton:
		return lead + "Try --algo newton, or ask 'matscale check' why it is slow."
	}
	return lead + "Allow it more time or iterations."
}

func conditionText(v float64) string {
	switch {
	case math.IsInf(v, 0):
		return "infinite"
	case v > 1e16: // an SVD in float64 cannot see further
		return "above 1e+16"
	}
	return words.Number(v, 4)
}
