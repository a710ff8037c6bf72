package solvers

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// Setting is one field of engine.Options, as a flag and as a row of the settings form.
type Setting struct {
	Field string // as engine.OptionError names it

	// Flag has no dashes. A word of Usage in back quotes names its value.
	Flag, Usage string
	Preset      string // the default, where one number says it
	ForPaper    bool   // only the paper's solvers use it

	// Label is empty for a setting that the form leaves out.
	Label, Help string
	Choices     []string // nil for a number

	// Get returns "" for the default, which Reset restores.
	Get   func(engine.Options) string
	Set   func(*engine.Options, string) error
	Reset func(*engine.Options)

	// Show writes the value briefly, also a default, from options that engine.Problem.Defaults has filled in.
	Show func(engine.Options) string
}

// Settings returns every setting, in the order of the help and of the form.
func Settings() []Setting { return slices.Clone(settings) }

var settings = []Setting{
	choice(Setting{
		Field: "Profile", Flag: "profile", ForPaper: true, Label: "profile",
		Usage:   "the `CONSTANTS` of scaling0 to scaling3: practical or paper",
		Help:    "The paper's constants carry its guarantees, but move x by about 1/211 a step.",
		Choices: []string{"practical", "paper"},
	}, func(o *engine.Options) *engine.Profile { return &o.Profile }, engine.ParseProfile),
	choice(Setting{
		Field: "Warm", Flag: "warm", ForPaper: true, Label: "warm start",
		Usage:   "scaling3's warm `START`: scaling0, scaling2 or none",
		Help:    "What runs before Scaling3.",
		Choices: []string{"scaling0", "scaling2", "none"},
	}, func(o *engine.Options) *engine.WarmStart { return &o.Warm }, engine.ParseWarmStart),
	number(Setting{
		Field: "Epsilon", Flag: "eps", Preset: "1e-8", Label: "tolerance ε",
		Usage: "stop at this `ERROR`",
		Help:  "The error at which to stop.",
	}, func(o *engine.Options) *float64 { return &o.Epsilon }, words.ParsePositive),
	number(Setting{
		Field: "MaxIterations", Flag: "max-iter", Preset: "1000000",
		Usage: "stop after `N` outer iterations",
	}, func(o *engine.Options) *int { return &o.MaxIterations }, words.ParseWhole(1)),
	number(Setting{
		Field: "Seed", Flag: "seed",
		Usage: "the `SEED` of the randomised factorisation and sparsifier",
	}, func(o *engine.Options) *uint64 { return &o.Seed }, parseSeed),
	number(Setting{
		Field: "Radius", Flag: "radius", ForPaper: true, Label: "radius R",
		Usage: "the box's half-width `R`",
		Help:  "The box's half-width: 1/4 if practical, 1/32 in the paper.",
	}, func(o *engine.Options) *float64 { return &o.Radius }, words.ParsePositive),
	number(Setting{
		Field: "K", Flag: "mwu-k", ForPaper: true, Label: "K",
		Usage: "MWU's `K`",
		Help:  "A larger K means gentler weights and more rounds.",
	}, func(o *engine.Options) *float64 { return &o.K }, words.ParsePositive),
	number(Setting{
		Field: "Rho", Flag: "rho", ForPaper: true, Label: "ρ",
		Usage: "MWUfull's truncation level `RHO`",
		Help:  "MWUfull counts no step beyond ρ+1: a smaller ρ truncates more.",
	}, func(o *engine.Options) *float64 { return &o.Rho }, words.ParsePositive),
	number(Setting{
		Field: "Diameter", Flag: "diameter", ForPaper: true, Label: "diameter N",
		Usage: "the bound `N` on the log factors",
		Help:  "A bound on ‖x‖∞, which shifts the box near it.",
	}, func(o *engine.Options) *float64 { return &o.Diameter }, words.ParsePositive),
	number(Setting{
		Field: "Sparsify", Flag: "sparsify", ForPaper: true, Label: "sparsifier κ",
		Usage: "sparsify the Hessian to within the factor `KAPPA`",
		Help:  "Use a sparse H with H ⪯ ∇²f ⪯ κH. Try 3 on a large dense matrix.",
	}, func(o *engine.Options) *float64 { return &o.Sparsify }, words.ParsePositive),
}

func choice[T ~uint8](s Setting, field func(*engine.Options) *T, parse func(string) (T, error)) Setting {
	s.Preset = s.Choices[0]
	return number(s, field, parse)
}

// number connects a setting to a field whose zero value is the default.
func number[T comparable](s Setting, field func(*engine.Options) *T, parse func(string) (T, error)) Setting {
	var zero T
	preset, _ := parse(s.Preset) // zero if there is none
	s.Get = func(o engine.Options) string {
		if value := *field(&o); value != zero && value != preset {
			return fmt.Sprint(value)
		}
		return ""
	}
	s.Set = func(o *engine.Options, text string) (err error) {
		*field(o), err = parse(text)
		return err
	}
	s.Show = func(o engine.Options) string {
		if *field(&o) == zero {
			return "none"
		}
		return fmt.Sprintf("%.4v", *field(&o))
	}
	s.Reset = func(o *engine.Options) { *field(o) = zero }
	return s
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 0, 64)
	if err != nil {
		return 0, errors.New("it must be a whole number, 0 or more")
	}
	return seed, nil
}

// Validate checks the options, and calls one that is out of range by the name that spell gives it.
func Validate(o engine.Options, spell func(Setting) string) error {
	err := o.Validate()
	if bad, ok := errors.AsType[*engine.OptionError](err); ok {
		if k := slices.IndexFunc(settings, func(s Setting) bool { return s.Field == bad.Field }); k >= 0 {
			bad.Field = spell(settings[k])
		}
	}
	return err
}

// Args returns the flags that give these options.
func Args(o engine.Options) []string {
	args := []string{"--algo", o.Algorithm.String()}
	for _, s := range settings {
		if value := s.Get(o); value != "" {
			args = append(args, "--"+s.Flag, value)
		}
	}
	return args
}
