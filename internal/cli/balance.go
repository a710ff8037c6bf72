package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/trace"
	"github.com/matscale/matscale/internal/words"
)

type balanceReport struct {
	Status      string       `json:"status"`
	Error       *float64     `json:"error"`
	Iterations  int          `json:"iterations"`
	LogFactors  trace.Floats `json:"log_factors"`
	Reading     string       `json:"reading"`
	Explanation []string     `json:"explanation,omitempty"`
	Notes       []string     `json:"notes"`
}

func (a *app) balanceCommand() *cobra.Command {
	var spec setup.Spec
	var how solver
	var out outputs
	cmd := &cobra.Command{
		Use: "balance INPUT", Short: "Make each row's norm match its column's", Args: oneInput,
		Long: "Find a diagonal D so that each row of D·A·D⁻¹ has the same norm as its column. " +
			"That keeps the eigenvalues. A reducible matrix cannot be balanced: exit code 3.",
		Example: "  matscale balance system.mtx --norm 2 -o balanced.mtx",
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			spec.Norm = cmp.Or(spec.Norm, 1)
			if spec.ByLargest() {
				return setup.Usagef("%v inf is for 'matscale solve'; here a large P, such as 100, comes close",
					setup.NormFlag)
			}
			if err := errors.Join(how.validate(), out.check(spec)); err != nil {
				return err
			}
			s, err := a.loadMatrix(cmd.Context(), spec)
			if err != nil {
				return err
			}
			a.passNotes(s)
			return a.balance(cmd.Context(), s, how, out)
		},
	}
	f := cmd.Flags()
	out.flags(f)
	normFlag(f, &spec, "balance the `P`-norms (default 1)")
	how.limitFlags(f)
	how.timeoutFlag(f, "stop after this `TIME`")
	readingFlags(f, &spec)
	return cmd
}

func (a *app) balance(ctx context.Context, s *setup.Setup, how solver, out outputs) error {
	notes := append([]string{}, s.Notes...)
	if s.RequireNonNegative() != nil {
		const signed = "Some entries are negative or complex, so their magnitudes are balanced and their signs kept. " +
			"A row's sum need not match its column's."
		notes = append(notes, signed)
		a.note(signed)
	}
	ctx, cancel := how.limit(ctx)
	defer cancel()
	how.Progress = a.status.solving
	b, err := engine.Balance(ctx, s.Matrix, how.Options)
	if reducible, ok := errors.AsType[*engine.ReducibleError](err); ok {
		why := []string{
			"Cannot be balanced: the matrix is reducible.",
			fmt.Sprintf("Entries lead from %s to other columns, but no other row has an entry in %s.",
				s.Lines(setup.Rows, reducible.Indices), s.Lines(setup.Cols, reducible.Indices)),
			fmt.Sprintf("Balancing would have to shrink %s between its %s components to 0. "+
				"Balance each diagonal block on its own.",
				words.Counted(reducible.OneWay, "entry", "entries"), words.Count(reducible.Components)),
		}
		report := balanceReport{Status: notScalable, Reading: s.Reading.Summary, Explanation: why, Notes: notes}
		return a.refuse(why, out.json, report)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.Name, err)
	}

	f := s.Factors(b.LogFactors, floats.ScaleTo(make([]float64, len(b.LogFactors)), -1, b.LogFactors))
	balanced := s.Result(f)
	if err := a.write(out, s, balanced); err != nil {
		return err
	}
	if out.json {
		err = a.printJSON(balanceReport{
			Status: statusName(b.Status), Error: &b.Error, Iterations: b.Iterations, LogFactors: f.Rows,
			Reading: s.Reading.Summary, Notes: notes,
		})
	} else {
		iterations := words.Counted(b.Iterations, "iteration", "iterations")
		line := fmt.Sprintf("%s: balancing in the %g-norm %s after %s, with error %.2g.",
			s.Name, s.Power(), explain.Outcome(b.Status), iterations, b.Error)
		err = a.summarise(out, s, balanced, withReading(s, []string{line}))
	}
	return cmp.Or(err, finished(b.Status))
}
