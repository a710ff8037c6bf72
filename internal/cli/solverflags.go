package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
)

// solver is the flags that say how to solve.
type solver struct {
	engine.Options
	timeout time.Duration
}

func (s *solver) algorithmFlag(f *pflag.FlagSet, preset engine.Algorithm) {
	s.Algorithm = preset
	var names []string
	for _, presented := range solvers.All() {
		names = append(names, presented.Algorithm.String())
	}
	usage := "the `SOLVER`: " + strings.Join(names, ", ") + "; sinkhorn and ipf mean ras"
	flag(f, &s.Algorithm, "algo", preset.String(), engine.ParseAlgorithm, usage)
}

func (s *solver) limitFlags(f *pflag.FlagSet) { s.settingFlags(f, false) }

func (s *solver) paperFlags(f *pflag.FlagSet) { s.settingFlags(f, true) }

func (s *solver) settingFlags(f *pflag.FlagSet, forPaper bool) {
	for _, setting := range solvers.Settings() {
		if setting.ForPaper == forPaper {
			flag(f, new(struct{}), setting.Flag, setting.Preset, func(text string) (struct{}, error) {
				return struct{}{}, setting.Set(&s.Options, text)
			}, setting.Usage)
		}
	}
}

func (s *solver) timeoutFlag(f *pflag.FlagSet, usage string) {
	preset := ""
	if s.timeout > 0 {
		preset = s.timeout.String()
	}
	flag(f, &s.timeout, "timeout", preset, duration, usage)
}

func (s *solver) validate() error {
	if err := solvers.Validate(s.Options, func(s solvers.Setting) string { return "--" + s.Flag }); err != nil {
		return setup.UsageError{Err: err}
	}
	return nil
}

// noteIgnored tells of flags that the chosen solver has no use for.
func (a *app) noteIgnored(cmd *cobra.Command, algorithm engine.Algorithm) {
	for _, s := range solvers.Settings() {
		if s.ForPaper && cmd.Flags().Changed(s.Flag) && !solvers.Of(algorithm).FromPaper {
			a.note(fmt.Sprintf("--%s has no effect on %v; it is for --algo scaling0 to scaling3.", s.Flag, algorithm))
		}
	}
}

func (s *solver) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.timeout > 0 {
		return context.WithTimeout(ctx, s.timeout)
	}
	return context.WithCancel(ctx)
}
