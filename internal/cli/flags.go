package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/samples"
)

// parsed is a flag whose text a function turns into its type.
type parsed[T any] struct {
	into  *T
	parse func(string) (T, error)
	text  string
}

func (p *parsed[T]) String() string { return p.text }
func (p *parsed[T]) Type() string   { return "value" }

func (p *parsed[T]) Set(text string) (err error) {
	p.text = text
	*p.into, err = p.parse(text)
	return err
}

// flag defines a flag. A word of the usage in back quotes names its value, and
// preset is only shown: *into already holds the default.
func flag[T any](f *pflag.FlagSet, into *T, name, preset string, parse func(string) (T, error), usage string) {
	f.Var(&parsed[T]{into, parse, preset}, name, usage)
}

// listFlag defines a flag that may be repeated.
func listFlag[T any](f *pflag.FlagSet, into *[]T, name string, parse func(string) (T, error), usage string) {
	flag(f, into, name, "", func(text string) ([]T, error) {
		item, err := parse(text)
		return append(*into, item), err
	}, usage)
}

// positive refuses 0, which the options would take for "the default".
func positive(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, errors.New("it must be a positive number")
	}
	return v, nil
}

// whole reads a count from least up, also written as 1e6.
func whole(least int) func(string) (int, error) {
	return func(text string) (int, error) {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || v != math.Floor(v) || v < float64(least) || v > 1e15 {
			return 0, fmt.Errorf("it must be a whole number, %d or more", least)
		}
		return int(v), nil
	}
}

// duration takes a bare number as seconds.
func duration(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return 0, errors.New("it must be a time such as 500ms, 10s or 2m")
	}
	return d, nil
}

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
	flag(f, &spec.Rescale, "rescale", "", setup.ParseSide, "bring this `SIDE`'s total to the other's: rows or cols")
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

func sampleNames(prefix string) (names []string) {
	for _, s := range samples.All() {
		names = append(names, prefix+s.Name)
	}
	return names
}

func lessonNames() (names []string) {
	for _, l := range tour.Lessons() {
		names = append(names, l.Name)
	}
	return names
}

func registerCompletions(cmd *cobra.Command) {
	var algorithms []string
	for _, a := range explain.Algorithms() {
		algorithms = append(algorithms, a.String())
	}
	for name, values := range map[string][]string{
		"algo": algorithms, "profile": {"practical", "paper"}, "warm": {"scaling0", "scaling2", "none"},
		"rescale": {"rows", "cols"}, "format": matrixfile.FormatNames(), "decimal": {"point", "comma"},
		"color": canvas.DepthNames, "theme": canvas.BackgroundNames,
	} {
		// It fails only where the command has no such flag.
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	if strings.Contains(cmd.Use, "INPUT") {
		cmd.ValidArgsFunction = func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			names := slices.DeleteFunc(sampleNames(setup.SamplePrefix), func(name string) bool { return len(typed) < 4 || !strings.HasPrefix(name, typed) })
			return names, cobra.ShellCompDirectiveDefault
		}
	}
}
