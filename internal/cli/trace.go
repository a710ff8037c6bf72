package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/trace"
)

func (a *app) traceCommand() *cobra.Command {
	var spec setup.Spec
	var how solver
	var w trace.Writer
	var path string
	cmd := &cobra.Command{
		Use: "trace INPUT", Short: "Print every event of a run", Args: oneInput,
		Long: "Print every event of a run, as JSON Lines. An infeasible problem never converges, " +
			"so it is traced only if --max-iter or --timeout is given.",
		Example: `  matscale trace sample:outliers --vectors
  matscale trace my.mtx --algo ras --max-iter 500 --csv -o run.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec.Input = args[0]
			if err := errors.Join(how.validate(), spec.CheckDestination(path)); err != nil {
				return err
			}
			presetFor(cmd, spec, &how)
			a.noteIgnored(cmd, how.Algorithm)
			s, err := a.loadWithin(cmd.Context(), spec, &how)
			if err != nil {
				return err
			}
			w.Base = s.Base()
			w.Vectors = how.Vectors
			return a.trace(cmd.Context(), s, how, w, path)
		},
	}
	f := cmd.Flags()
	f.BoolVar(&w.CSV, "csv", false, "write CSV")
	f.BoolVar(&how.Vectors, "vectors", false, "add x, and the weights and delta where there are any")
	f.BoolVar(&how.Checks, "checks", false, "add the paper's lemmas, evaluated on each step (not in CSV)")
	f.StringVarP(&path, "output", "o", "", "write to `FILE`")
	how.algorithmFlag(f, engine.Scaling3)
	how.limitFlags(f)
	how.timeoutFlag(f, "stop after this `TIME`")
	how.paperFlags(f)
	problemFlags(f, &spec)
	return cmd
}

func (a *app) trace(ctx context.Context, s *setup.Setup, how solver, w trace.Writer, path string) error {
	if err := checkSolvers(s, how.Algorithm); err != nil {
		return err
	}
	run, err := engine.NewRun(s.Problem, how.Options)
	infeasible := s.Problem.Diagnose().Verdict == engine.Infeasible
	if infeasible {
		fmt.Fprintln(a.stderr, explain.Verdict(s).Text())
		if err != nil || how.MaxIterations == 0 && how.timeout == 0 {
			return exitNotScalable
		}
	} else if err != nil {
		return err
	}

	ctx, cancel := how.limit(ctx)
	defer cancel()
	write := func(out io.Writer) error {
		w.Out = out
		for e := range run.Events(ctx) {
			if err := w.Write(e); err != nil {
				return err
			}
		}
		return nil
	}
	if path == "" || path == "-" {
		out := bufio.NewWriter(a.stdout)
		err = cmp.Or(write(out), out.Flush())
	} else {
		err = atomicfile.Write(path, write)
	}
	if infeasible {
		return cmp.Or[error](err, exitNotScalable)
	}
	return cmp.Or(err, finished(run.Result().Status))
}
