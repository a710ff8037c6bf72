package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/internal/setup"
)

// specFlags defines the flags of setup's table that are wanted.
func specFlags(f *pflag.FlagSet, spec *setup.Spec, wanted func(setup.Flag) bool) {
	for _, def := range setup.Flags() {
		switch {
		case !wanted(def):
		case def.Switch != nil:
			f.BoolVar(def.Switch(spec), string(def.Name), false, def.Usage)
		default:
			f.Func(string(def.Name), def.Usage, func(text string) error { return def.Set(spec, text) })
		}
	}
}

func problemFlags(f *pflag.FlagSet, spec *setup.Spec) {
	specFlags(f, spec, func(setup.Flag) bool { return true })
}

func readingFlags(f *pflag.FlagSet, spec *setup.Spec) {
	specFlags(f, spec, func(def setup.Flag) bool { return def.ForAnyMatrix })
}

func normFlag(f *pflag.FlagSet, spec *setup.Spec, usage string) {
	specFlags(f, spec, func(def setup.Flag) bool { return def.Name == setup.NormFlag })
	f.Lookup(string(setup.NormFlag)).Usage = usage
}

func oneInput(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one INPUT (a path, - for standard input, or sample:NAME), not %d", len(args))
	}
	return nil
}
