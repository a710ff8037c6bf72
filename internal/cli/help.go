package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// topic is a heading in a command's help, with the flags that stand under it.
type topic struct{ title, flags string }

// topics are in the order of the help. The first takes a command's own flags too, which no topic names.
var topics = []topic{
	{"Common flags", "rows cols margins output factors json algo eps"},
	{"Tables", "hold rescale nearest round signed set"},
	{"Transport and preconditioning", "kernel norm cond"},
	{"Thin lines and Hi-C maps", "drop-empty min-nonzeros hic bins ignore-diagonals mad-max cis-only"},
	{"Reading the input", "format columns separator decimal encoding sheet range symmetric"},
	{"What the visualizer opens on", "paused present at break tab view map lab before-after axis"},
	{"Limits of a run", "max-iter timeout seed"},
	{"The paper's solvers", "profile warm radius mwu-k rho diameter sparsify"},
	{"The terminal", "ascii color no-braille theme"},
	{"Help", "help version"},
}

// helpWidth is where the description of a flag is wrapped.
const helpWidth = 100

// groupHelp puts flagsByTopic in the place of the two lists of flags in cobra's own template.
func groupHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("flagsByTopic", flagsByTopic)
	before, rest, _ := strings.Cut(root.UsageTemplate(), "{{if .HasAvailableLocalFlags}}")
	_, after, _ := strings.Cut(rest, "{{if .HasHelpSubCommands}}")
	root.SetUsageTemplate(before + "{{flagsByTopic .}}{{if .HasHelpSubCommands}}" + after)
}

func flagsByTopic(cmd *cobra.Command) string {
	all := cmd.Flags()
	sets := make([]*pflag.FlagSet, len(topics))
	var placed []string
	for k, t := range topics {
		sets[k] = pflag.NewFlagSet(t.title, pflag.ContinueOnError)
		sets[k].SortFlags = false
		for name := range strings.FieldsSeq(t.flags) {
			if f := all.Lookup(name); f != nil {
				sets[k].AddFlag(f)
				placed = append(placed, name)
			}
		}
	}
	all.VisitAll(func(f *pflag.Flag) {
		if !slices.Contains(placed, f.Name) {
			sets[0].AddFlag(f)
		}
	})
	var text strings.Builder
	for k, set := range sets {
		if set.HasAvailableFlags() {
			text.WriteString("\n\n" + topics[k].title + ":\n" +
				strings.TrimRight(set.FlagUsagesWrapped(helpWidth), "\n"))
		}
	}
	return text.String()
}
