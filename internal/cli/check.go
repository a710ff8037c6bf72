package cli

import (
	"context"
	"errors"
	"fmt"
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
	Reading     string       `json:"reading"`
	Notes       []string     `json:"notes"`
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

func (a *app) checkCommand() *cobra.Command {
	var spec setup.Spec
	var how solver
	var asJSON, why bool
	cmd := &cobra.Command{
		Use: "check INPUT", Short: "Say whether a matrix can be scaled, and why it is slow", Args: oneInput,
		Long: "Say whether the targets can be met: exactly, only in the limit, or not at all (exit code 3), " +
			"and why. Then say how fast RAS will be, and what holds it back.",
		Example: `  matscale check survey.csv --rows ages.csv --cols regions.csv
  matscale check sample:bottleneck --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			s, err := a.load(cmd.Context(), spec)
			if s == nil || err != nil && !errors.Is(err, engine.ErrNotScalable) {
				return err
			}
			if err != nil || s.Problem.Diagnose().Verdict == engine.Infeasible {
				return a.checkInfeasible(s, err, asJSON)
			}
			if !cmd.Flags().Changed("why") && s.Matrix.Nonzeros() > whyLimit {
				why = false
				defer a.note("Add --why to learn how fast RAS will be. At this size that costs a few solves.")
			}
			return a.checkFeasible(cmd.Context(), s, how, why, asJSON)
		},
	}
	f := cmd.Flags()
	jsonFlag(f, &asJSON)
	f.BoolVar(&why, "why", true,
		fmt.Sprintf("analyse the speed too; must be given above %s nonzeros", words.Count(whyLimit)))
	flag(f, &how.Epsilon, "eps", "1e-8", words.ParsePositive, "predict the iterations to this `ERROR`")
	how.timeoutFlag(f, "give up the analysis of speed after this `TIME`")
	problemFlags(f, &spec)
	return cmd
}

func newCheckReport(s *setup.Setup, verdict engine.Verdict, posing error) checkReport {
	return checkReport{
		Verdict:  verdict.String(),
		obstacle: obstacleOf(s, posing),
		Reading:  s.Reading.Summary,
		Notes:    append([]string{}, s.Notes...),
	}
}

// checkInfeasible prints to standard output: here the refusal is the answer.
func (a *app) checkInfeasible(s *setup.Setup, posing error, asJSON bool) error {
	report := newCheckReport(s, engine.Infeasible, posing)
	if asJSON {
		return firstOf(a.printJSON(report), exitNotScalable)
	}
	return firstOf(a.print(strings.Join(withReading(s, report.Explanation), "\n")), exitNotScalable)
}

func (a *app) checkFeasible(ctx context.Context, s *setup.Setup, how solver, why, asJSON bool) error {
	d := s.Problem.Diagnose()
	report := newCheckReport(s, d.Verdict, nil)
	report.Blocks = d.Blocks
	report.Vanishing = d.Vanishing
	if !asJSON { // the verdict need not wait for the analysis
		if err := a.print(strings.Join(withReading(s, report.Explanation), "\n")); err != nil {
			return err
		}
	}
	var speed []string
	if why {
		report.Convergence, speed = a.analyse(ctx, s, how)
	}
	switch {
	case asJSON:
		report.Explanation = append(report.Explanation, speed...)
		return a.printJSON(report)
	case speed != nil:
		return a.print("\nWhy is it slow?\n" + strings.Join(speed, "\n"))
	}
	return nil
}

// analyse only leaves a note if it fails: the verdict stands without it.
func (a *app) analyse(ctx context.Context, s *setup.Setup, how solver) (*convergence, []string) {
	ctx, cancel := how.limit(ctx)
	defer cancel()
	if how.Epsilon == 0 {
		how.Epsilon = engine.DefaultEpsilon
	}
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
