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
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
)

type studyJob struct {
	spec              setup.Spec
	how               solver
	question          study.Question
	json, csv, tables bool
}

func (a *app) studyCommand() *cobra.Command {
	job := studyJob{how: solver{timeout: study.DefaultBudget}}
	cmd := &cobra.Command{
		Use: "study INPUT", Short: "Measure how cost grows, beside the paper's bounds",
		Long: `Measure how each solver's cost grows with 1/ε, with the size of a sample, or with ρ, K or R. ` +
			`Fit a law to it, and compare that with the paper's bound. A point that runs out of time is left out.

Beside the solvers, --algo takes scaling3/scaling2, which is warm-started as the paper's headline is, ` +
			`and scaling3/unbranched, whose MWUfull never truncates, cuts or recurses.`,
		Example: `  matscale study sample:triangular
  matscale study sample:outliers --vary size --count rounds --warm none
  matscale study --tables`,
		Args: func(cmd *cobra.Command, args []string) error {
			if job.tables {
				return cobra.NoArgs(cmd, args)
			}
			return oneInput(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := job.how.validate(); err != nil {
				return err
			}
			if job.tables {
				return a.studyTables(cmd.Context(), job.how.Options)
			}
			job.spec.Input = args[0]
			return a.study(cmd.Context(), job)
		},
	}
	f, q := cmd.Flags(), &job.question
	flag(f, &q.Vary, "vary", "eps", study.ParseVariable, "the `VARIABLE`: "+strings.Join(study.VariableNames, ", "))
	flag(f, &q.Values, "values", "", study.ParseValues, "its `VALUES`, separated by commas")
	flag(f, &q.Count, "count", "passes", study.ParseCount, "the `COST`: "+strings.Join(study.CountNames, ", "))
	flag(f, &q.Entrants, "algo", "", study.ParseEntrants, "the `SOLVERS`, separated by commas")
	jsonFlag(f, &job.json)
	f.BoolVar(&job.csv, "csv", false, "print the points as CSV")
	f.BoolVar(&job.tables, "tables", false, "measure every row of the paper's Tables 1 and 2, with no INPUT")
	cmd.MarkFlagsMutuallyExclusive("json", "csv", "tables")
	job.how.limitFlags(f)
	job.how.timeoutFlag(f, "the whole study's `TIME`; 0 for no limit")
	job.how.paperFlags(f)
	problemFlags(f, &job.spec)
	return cmd
}

func (a *app) study(ctx context.Context, job studyJob) error {
	s, err := a.load(ctx, job.spec)
	var plan study.Plan
	if err == nil {
		plan, err = study.NewPlan(job.question, s, job.how.Options)
		if err != nil && !errors.Is(err, engine.ErrNotScalable) {
			return setup.UsageError{Err: err}
		}
	}
	if errors.Is(err, engine.ErrNotScalable) {
		report := studyReport{Solvers: []studiedSolver{}, obstacle: obstacleOf(s, err)}
		return a.refuse(report.Explanation, job.json, report)
	} else if err != nil {
		return err
	}
	found, err := plan.Run(ctx, job.how.timeout, a.showStudy)
	switch {
	case err != nil:
		return err
	case job.json:
		err = a.printJSON(newStudyReport(found))
	case job.csv:
		err = a.print(studyCSV(found))
	default:
		err = a.print(studyText(s.Name, found))
	}
	converged := func(s study.Series) bool {
		return slices.ContainsFunc(s.Points, func(p study.Point) bool { return p.Status == study.Converged })
	}
	if ctx.Err() != nil || !slices.ContainsFunc(found.Series, converged) {
		return cmp.Or[error](err, exitUnfinished)
	}
	return err
}

func (a *app) showStudy(f study.Findings) {
	a.status.update(func() string {
		done := 0
		for _, s := range f.Series {
			for _, p := range s.Points {
				if p.Status != study.Waiting {
					done++
				}
			}
		}
		return fmt.Sprintf("%d of %d points", done, len(f.Series)*len(f.Values))
	})
}

func studyText(name string, f study.Findings) string {
	header := []string{f.Vary.Symbol()}
	for _, value := range f.Values {
		header = append(header, f.Label(value))
	}
	rows := [][]string{append(header, "law", "bound allows")}
	var sentences []string
	for _, s := range f.Series {
		row := []string{s.String()}
		for _, p := range s.Points {
			row = append(row, f.Cell(p))
		}
		rows = append(rows, append(row, f.Formula(f.Fit(s)), f.Allowance(s)))
		sentences = append(sentences, f.Verdict(s))
	}
	closing := strings.TrimSpace(f.Losses() + " " + f.Caveat() + " " + study.Headline())
	return strings.Join([]string{
		name + ": " + strings.ToLower(f.Title()[:1]) + f.Title()[1:] + ".",
		columns(rows, func(k int) bool { return k > 0 && k <= len(f.Values) }),
		strings.Join(sentences, "\n"),
		wrap(closing, 100),
	}, "\n\n")
}
