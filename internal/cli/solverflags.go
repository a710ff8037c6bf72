package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
)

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
