package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

type checkReport struct {
	Verdict   string `json:"verdict"`
	Blocks    int    `json:"blocks"`
	Vanishing int    `json:"vanishing_entries"`
	obstacle
	Convergence *convergence `json:"convergence,omitempty"`
	Masked      []maskedLine `json:"masked,omitempty"`
	Reading     string       `json:"reading"`
	Notes       []string     `json:"notes"`
	Run         *runReport   `json:"run,omitempty"`
}

type convergence struct {
	Gap        float64  `json:"spectral_gap"`
	PerDigit   float64  `json:"ras_iterations_per_digit"`
	Iterations *float64 `json:"ras_iterations"`
	Plateau    float64  `json:"plateau_iterations"`
	RowRange   float64  `json:"log_row_factor_range"`
	ColRange   float64  `json:"log_col_factor_range"`
	Cut        *cut     `json:"cut,omitempty"`
}

type cut struct {
	lineSets
	Crossing float64 `json:"crossing"`
}

// whyLimit is the size up to which check analyses speed without being asked.
const whyLimit = 500_000

// checkJob is what check is asked to do.
type checkJob struct {
	how         solver
	asJSON, why bool
	run         string // the path of a run of the user's own solver
}

func (a *app) checkCommand() *cobra.Command {
	var spec setup.Spec
	var job checkJob
	cmd := &cobra.Command{
		Use: "check INPUT", Short: "Say whether a matrix can be scaled, and why it is slow", Args: oneInput,
		Long: "Say whether the targets can be met: exactly, only in the limit, or not at all (exit code 3), " +
			"and why. Then say how fast RAS will be, and what holds it back. With --run, say what is wrong " +
			"with a run of your own solver (exit code 4 if it misses --eps).",
		Example: `  matscale check survey.csv --rows ages.csv --cols regions.csv
  matscale check sample:bottleneck --json
  python solve.py | matscale check A.csv --run -`,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			if cmd.Flags().Changed("run") && job.run == "" {
				return setup.Usagef("--run needs a file, or - for standard input")
			}
			if err := checkOneStdin(spec, job.run); err != nil {
				return err
			}
			return a.check(cmd.Context(), spec, job, cmd.Flags().Changed("why"))
		},
	}
	f := cmd.Flags()
	jsonFlag(f, &job.asJSON)
	f.BoolVar(&job.why, "why", true,
		fmt.Sprintf("analyse the speed too; must be given above %s nonzeros, or with --run", words.Count(whyLimit)))
	f.StringVar(&job.run, "run", "", "examine the steps of your own solver in `RUN`: a file, a pipe or -")
	flag(f, &job.how.Epsilon, "eps", "1e-8", words.ParsePositive,
		"predict the iterations to this `ERROR`, and hold a run to it")
	job.how.timeoutFlag(f, "give up the verdict, the analysis of speed or the wait for a run after this `TIME`")
	problemFlags(f, &spec)
	return cmd
}

func (a *app) check(ctx context.Context, spec setup.Spec, job checkJob, whyGiven bool) error {
	s, posing := a.loadWithin(ctx, spec, &job.how)
	if errors.Is(posing, errNoVerdict) && job.asJSON {
		report := checkReport{Verdict: unknownVerdict, Reading: s.Reading.Summary}
		report.Notes = append([]string{}, s.Notes...)
		return cmp.Or(a.printJSON(report), posing)
	}
	if s == nil || posing != nil && !errors.Is(posing, engine.ErrNotScalable) {
		return posing
	}
	job.how.Epsilon = cmp.Or(job.how.Epsilon, engine.DefaultEpsilon)
	report := newCheckReport(s, posing)
	switch {
	case report.infeasible(), !whyGiven && job.run != "" && !job.asJSON:
		job.why = false
	case !whyGiven && s.Matrix.Nonzeros() > whyLimit:
		job.why = false
		defer a.note("Add --why to learn how fast RAS will be. At this size that costs a few solves.")
	}
	if job.run != "" {
		return a.checkRun(ctx, s, report, job)
	}
	if err := a.printVerdict(s, report, job); err != nil {
		return err
	}
	if err := a.finishCheck(ctx, s, report, job); err != nil || !report.infeasible() {
		return err
	}
	return exitNotScalable
}

func newCheckReport(s *setup.Setup, posing error) checkReport {
	report := checkReport{
		Verdict:  engine.Infeasible.String(),
		obstacle: obstacleOf(s, posing),
		Masked:   maskedLines(s),
		Reading:  s.Reading.Summary,
		Notes:    append([]string{}, s.Notes...),
	}
	if posing != nil {
		return report
	}
	if d := s.Problem.Diagnose(); d.Verdict != engine.Infeasible {
		report.Verdict = d.Verdict.String()
		report.Blocks = d.Blocks
		report.Vanishing = d.Vanishing
	}
	return report
}

func (r checkReport) infeasible() bool { return r.Verdict == engine.Infeasible.String() }

// printVerdict does not wait for the rest. Even a refusal goes to standard output: here it is the answer.
func (a *app) printVerdict(s *setup.Setup, report checkReport, job checkJob) error {
	if job.asJSON {
		return nil
	}
	return a.print(strings.Join(withReading(s, slices.Concat(report.Explanation, explain.Masks(s))), "\n"))
}

// finishCheck prints the analysis of speed, or else the whole report as JSON.
func (a *app) finishCheck(ctx context.Context, s *setup.Setup, report checkReport, job checkJob) error {
	var speed []string
	if job.why {
		report.Convergence, speed = a.analyse(ctx, s, job.how)
	}
	switch {
	case job.asJSON:
		report.Explanation = append(report.Explanation, speed...)
		return a.printJSON(report)
	case speed != nil:
		return a.print("\nHow fast does it converge?\n" + strings.Join(speed, "\n"))
	}
	return nil
}

// analyse only leaves a note if it fails: the verdict stands without it.
func (a *app) analyse(ctx context.Context, s *setup.Setup, how solver) (*convergence, []string) {
	ctx, cancel := how.limit(ctx)
	defer cancel()
	c, err := engine.Explain(ctx, s.Problem, how.Epsilon)
	if err != nil {
		a.note("The speed was not analysed: " + err.Error() + ".")
		return nil, nil
	}
	report := &convergence{
		Gap: c.Gap, PerDigit: c.PerDigit, Iterations: finite(c.Iterations), Plateau: c.Plateau,
		RowRange: c.RowRange / s.Power(), ColRange: c.ColRange / s.Power(),
	}
	if s.Problem.Diagnose().Verdict == engine.Limit {
		report.Iterations = nil
	}
	if c.Cut != nil {
		report.Cut = &cut{linesOf(s, c.Cut.Rows, c.Cut.Cols), c.Cut.Crossing}
	}
	return report, explain.Speed(s, c, how.Epsilon)
}
