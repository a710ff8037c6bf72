package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/setup"
)

func readingFlags(f *pflag.FlagSet, spec *setup.Spec) {
	read := &spec.Read
	flag(f, &read.Format, "format", "", matrixfile.ParseFormat, "read the input as this `KIND`: "+strings.Join(matrixfile.FormatNames()[1:], ", "))
	flag(f, &read.Decimal, "decimal", "", matrixfile.ParseDecimal, "the decimal `MARK`: point or comma")
	f.StringVar(&read.Encoding, "encoding", "", "the `NAME` of the text's character set, such as windows-1250")
	f.StringVar(&read.Sheet, "sheet", "", "the `NAME` of the worksheet, or of the array in an .npz")
	f.StringVar(&read.Range, "range", "", "read only this `BLOCK` of a table, such as B2:G7")
	f.BoolVar(&read.Symmetric, "symmetric", false, "the input is one triangle: mirror it")
	listFlag(f, &spec.Edits, "set", setup.ParseEdit, "make an `EDIT`: 3,5=0 for a cell, r3=2 or c5=2 for a target (repeatable)")
}

func normFlag(f *pflag.FlagSet, spec *setup.Spec, usage string) {
	flag(f, &spec.Norm, "norm", "", positive, usage)
}

func problemFlags(f *pflag.FlagSet, spec *setup.Spec) {
	f.StringVar(&spec.Rows, "rows", "", "row `TARGETS`: a file, or a list such as 3,1 (default 1 each)")
	f.StringVar(&spec.Cols, "cols", "", "column `TARGETS` (default: the rows' total, shared evenly)")
	f.BoolVar(&spec.Read.Margins, "margins", false, "the table's last column and last row are the targets")
	flag(f, &spec.Rescale, "rescale", "", setup.ParseSide, "bring this `SIDE`'s total to the other's, sparing what --set fixes: rows or cols")
	normFlag(f, spec, "make the `P`-norms meet the targets, keeping signs")
	flag(f, &spec.Kernel, "kernel", "", positive, "the input is a cost: scale exp(-cost/`REG`)")
	f.BoolVar(&spec.DropEmpty, "drop-empty", false, "leave out empty rows and columns, keeping the numbering")
	flag(f, &spec.MinNonzeros, "min-nonzeros", "", whole(0), "leave out rows and columns with fewer than `K` entries")
	readingFlags(f, spec)
}

// solver is the flags that say how to solve.
type solver struct {
	engine.Options
	timeout time.Duration
}

func (s *solver) algorithmFlag(f *pflag.FlagSet, preset engine.Algorithm) {
	s.Algorithm = preset
	flag(f, &s.Algorithm, "algo", preset.String(), engine.ParseAlgorithm,
		"the `SOLVER`: ras (or sinkhorn, ipf), scaling0 to scaling3, newton, knight-ruiz")
}

func (s *solver) limitFlags(f *pflag.FlagSet) {
	flag(f, &s.Epsilon, "eps", "1e-8", positive, "stop at this `ERROR`")
	flag(f, &s.MaxIterations, "max-iter", "1000000", whole(1), "stop after `N` outer iterations")
	f.Uint64Var(&s.Seed, "seed", 0, "the `SEED` of the randomised factorisation and sparsifier")
}

func (s *solver) timeoutFlag(f *pflag.FlagSet, usage string) {
	preset := ""
	if s.timeout > 0 {
		preset = s.timeout.String()
	}
	flag(f, &s.timeout, "timeout", preset, duration, usage)
}

func (s *solver) paperFlags(f *pflag.FlagSet) {
	flag(f, &s.Profile, "profile", "practical", engine.ParseProfile, "the `CONSTANTS` of scaling0 to scaling3: practical or paper")
	flag(f, &s.Warm, "warm", "scaling0", engine.ParseWarmStart, "scaling3's warm `START`: scaling0, scaling2 or none")
	flag(f, &s.Radius, "radius", "", positive, "the box's half-width `R`")
	flag(f, &s.Diameter, "diameter", "", positive, "the bound `N` on the log factors")
	flag(f, &s.K, "mwu-k", "", positive, "MWU's `K`")
	flag(f, &s.Rho, "rho", "", positive, "MWUfull's truncation level `RHO`")
	flag(f, &s.Sparsify, "sparsify", "", positive, "sparsify the Hessian to within the factor `KAPPA`")
}

func (s *solver) validate() error {
	if err := s.Validate(); err != nil {
		return setup.UsageError{Err: fmt.Errorf("--%w", err)}
	}
	return nil
}

// noteIgnored tells of flags that the chosen solver has no use for.
func (a *app) noteIgnored(cmd *cobra.Command, algorithm engine.Algorithm) {
	for _, name := range []string{"profile", "warm", "radius", "diameter", "mwu-k", "rho", "sparsify"} {
		if cmd.Flags().Changed(name) && !explain.HasProfile(algorithm) {
			a.note(fmt.Sprintf("--%s has no effect on %v; it is for --algo scaling0 to scaling3.", name, algorithm))
		}
	}
}

func (s *solver) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.timeout > 0 {
		return context.WithTimeout(ctx, s.timeout)
	}
	return context.WithCancel(ctx)
}

func oneInput(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one INPUT (a path, - for standard input, or sample:NAME), not %d", len(args))
	}
	return nil
}
