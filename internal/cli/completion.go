package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/samples"
)

func sampleNames(prefix string) (names []string) {
	for _, s := range samples.All() {
		names = append(names, prefix+s.Name)
	}
	return names
}

func registerCompletions(cmd *cobra.Command) {
	var algorithms []string
	for _, a := range solvers.Algorithms() {
		algorithms = append(algorithms, a.String())
	}
	choices := map[string][]string{
		"algo": algorithms, "profile": {"practical", "paper"}, "warm": {"scaling0", "scaling2", "none"},
		"color": canvas.DepthNames, "theme": canvas.BackgroundNames,
		"vary": study.VariableNames, "count": study.CountNames,
		"pane": panes.Names(),
	}
	for _, def := range setup.Flags() {
		if def.Values != nil {
			choices[string(def.Name)] = def.Values
		}
	}
	for name, values := range choices {
		// It fails only where the command has no such flag.
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	if strings.Contains(cmd.Use, "INPUT") {
		cmd.ValidArgsFunction = completeInput
	}
}

// completeInput offers samples only once enough is typed to tell them from files.
func completeInput(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	names := slices.DeleteFunc(sampleNames(setup.SamplePrefix), func(name string) bool {
		return len(typed) < 4 || !strings.HasPrefix(name, typed)
	})
	return names, cobra.ShellCompDirectiveDefault
}
