package engine

import (
	"fmt"
	"math"
)

// Profile selects the constants of the paper's algorithms.
type Profile uint8

// The profiles.
const (
	Practical Profile = iota // constants that work at real sizes, with a line search
	Paper                    // the printed constants, under which the theorems hold
)

var profileNames = []string{"practical", "paper"}

func (p Profile) String() string { return nameOf(p, profileNames) }

// ParseProfile is the inverse of String.
func ParseProfile(name string) (Profile, error) {
	return parseName[Profile]("profile", name, profileNames)
}

// WarmStart selects what runs before Scaling3 (Corollary 8.2).
type WarmStart uint8

// The warm starts.
const (
	WarmScaling0 WarmStart = iota
	WarmScaling2
	WarmNone
)

var warmNames = []string{"scaling0", "scaling2", "none"}

func (w WarmStart) String() string { return nameOf(w, warmNames) }

// ParseWarmStart is the inverse of String.
func ParseWarmStart(name string) (WarmStart, error) {
	return parseName[WarmStart]("warm start", name, warmNames)
}

// The defaults of Options.
const (
	DefaultEpsilon       = 1e-8
	DefaultMaxIterations = 1_000_000
)

// Options configures a run. The zero value runs Newton to DefaultEpsilon.
type Options struct {
	Algorithm Algorithm
	Profile   Profile
	Warm      WarmStart

	// Epsilon is the error at which to stop. 0 means DefaultEpsilon.
	Epsilon float64
	// MaxIterations limits the outer iterations. 0 means DefaultMaxIterations.
	MaxIterations int
	// Seed drives the approximate factorisation and the sparsifier.
	Seed uint64

	// Radius is the box's half-width R, from 1e-6 to 100. 0 leaves it to the profile.
	Radius float64
	// Diameter is the bound N ≥ 1 on ‖x‖∞. 0 leaves it to the profile.
	Diameter float64
	// K and Rho are MWU's K ≥ 1 and ρ ≥ 1. 0 leaves them to the profile.
	K, Rho float64
	// Sparsify, when above 1, is the κ in H ⪯ ∇²f ⪯ κH. 0 means H = ∇²f.
	Sparsify float64

	// Vectors adds x, the weights and the other vectors to events.
	Vectors bool
	// Checks evaluates the paper's lemmas at each event. It changes no result.
	Checks bool
	// Progress, if set, is called after each iteration, a warm start's too.
	Progress func(Progress)
}

// Progress is the little that a run can report at no cost.
type Progress struct {
	Iteration     int
	Error, Passes float64
	Warm          WarmProgress
}

// OptionError says that a field of Options is out of range.
type OptionError struct {
	Field            string // as Options spells it, such as "Epsilon"
	Value, Low, High float64
}

func (e *OptionError) Error() string {
	return fmt.Sprintf("%s must be between %g and %g, not %g", e.Field, e.Low, e.High, e.Value)
}

// Validate returns an *OptionError for the first field that is out of range.
func (o Options) Validate() error {
	for _, e := range []OptionError{
		{"Epsilon", o.Epsilon, 1e-300, 1e300},
		{"MaxIterations", float64(o.MaxIterations), 1, math.MaxInt64},
		{"Radius", o.Radius, 1e-6, 100},
		{"Diameter", o.Diameter, 1, 1e9},
		{"K", o.K, 1, 1000},
		{"Rho", o.Rho, 1, 1e6},
		{"Sparsify", o.Sparsify, 1.01, 1e6},
		{"Algorithm", float64(o.Algorithm), 0, float64(len(solvers) - 1)},
		{"Profile", float64(o.Profile), 0, float64(len(profileNames) - 1)},
		{"Warm", float64(o.Warm), 0, float64(len(warmNames) - 1)},
	} {
		if e.Value != 0 && !(e.Value >= e.Low && e.Value <= e.High) {
			return &e
		}
	}
	return nil
}
