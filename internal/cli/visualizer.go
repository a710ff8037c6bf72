package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/visualizer"
)

func (a *app) visualizerCommand() *cobra.Command {
	var opening scene.Opening
	var spec setup.Spec
	var how solver
	cmd := &cobra.Command{
		Use:   "matscale [INPUT]",
		Short: "Watch matrix scaling converge",
		Long: `Find diagonal X and Y so that XAY has given row and column sums, and watch it happen.

INPUT is a path, - for standard input, or sample:NAME[:N]. With none, Scaling3 plays on sample:outliers.

Exit codes: 0 done, 1 unreadable input or output, 2 wrong usage, 3 not scalable, 4 stopped before the tolerance.`,
		Example: `  matscale
  matscale tour
  matscale my.mtx --algo ras --break stall
  matscale solve table.csv --rows 30,70 --cols 50,50 -o scaled.csv`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("unknown command %q, or more than one INPUT%s", args[0], suggestion(cmd, args[0]))
			}
			return nil
		},
		SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			spec.Input = defaultInput
			if len(args) == 1 {
				spec.Input = args[0]
			}
			if _, err := os.Stat(spec.Input); err != nil && suggestion(cmd, spec.Input) != "" {
				return setup.Usagef("no command or file is called %q%s", spec.Input, suggestion(cmd, spec.Input))
			}
			if opening.Demo && len(args) > 0 {
				return setup.Usagef("--demo plays the samples and takes no INPUT")
			}
			if err := errors.Join(how.validate(), checkOneStdin(spec, opening.RunPath),
				a.needTerminal(spec.Input)); err != nil {
				return err
			}
			presetFor(cmd, spec, &how)
			opening.Options = how.Options
			opening.Paused = opening.Paused || cmd.Flags().Changed("at")
			if opening.Setup, err = a.load(cmd.Context(), spec); err != nil {
				return err
			}
			if err := checkSolvers(opening.Setup, how.Algorithm); err != nil {
				return err
			}
			closeRun, err := a.followRun(cmd.Context(), &opening, true)
			if err != nil {
				return err
			}
			defer closeRun()
			return a.show(cmd.Context(), opening)
		},
	}
	f := cmd.Flags()
	f.BoolVar(&opening.Demo, "demo", false, "loop through the best samples unattended")
	f.BoolVar(&opening.Paused, "paused", false, "start paused")
	viewFlags(f, &opening, &how, &spec)

	look := cmd.PersistentFlags()
	flag(look, &opening.Look.Depth, "color", "auto", canvas.ParseDepth,
		"the visualizer's `COLOURS`: none, 16, 256 or truecolor")
	flag(look, &opening.Look.Background, "theme", "auto", canvas.ParseBackground,
		"the terminal's `BACKGROUND`: dark or light")
	look.BoolVar(&opening.Look.ASCII, "ascii", false, "draw the visualizer in ASCII alone")
	look.BoolVar(&opening.Look.NoBraille, "no-braille", false,
		"draw fine lines in half blocks, for a font with no braille")
	cmd.AddCommand(a.tourCommand(&opening.Look), a.renderCommand(&opening.Look))
	return cmd
}

func suggestion(root *cobra.Command, typed string) string {
	if near := root.SuggestionsFor(typed); len(near) > 0 && len(typed) > 2 {
		return "; did you mean " + near[0] + "?"
	}
	return ""
}

func (a *app) needTerminal(input string) error {
	if isTerminal(a.stdout) {
		return nil
	}
	return setup.Usagef("the visualizer needs a terminal; for a result without one, run: matscale solve %s", input)
}

func (a *app) show(ctx context.Context, opening scene.Opening) error {
	a.status.clear()
	return visualizer.Run(ctx, opening)
}
