// Package transcript reads what a user's own solver wrote after each of its steps, and keeps it.
package transcript

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/safelog"
	"github.com/matscale/matscale/internal/setup"
)

// Form says what a step's numbers are.
type Form uint8

// The forms.
const (
	Plain      Form = iota // u and v: the result is diag(u)·A·diag(v)
	Logs                   // their logarithms
	Potentials             // f and g: those times the kernel's regularisation
)

// Step is the solver's state, exactly as it was written. Any number in it may be NaN or infinite.
type Step struct {
	Form Form

	// Rows is nil if the step gives the columns alone, and the rows are to be taken as exact.
	Rows, Cols []float64

	// Claim is the error that the solver believes it has, if it says.
	Claim   float64
	Claimed bool
}

// Factors returns the step as log factors of s.Problem. A negative factor has NaN there.
func (st Step) Factors(s *setup.Setup) engine.Factors {
	logs := func(values []float64) []float64 {
		values = slices.Clone(values)
		for k, v := range values {
			switch st.Form {
			case Plain:
				values[k] = logOf(v) * s.Power()
			case Logs:
				values[k] = v * s.Power()
			case Potentials:
				values[k] = v / s.Spec.Kernel
			}
		}
		return values
	}
	return engine.Factors{LogRows: logs(st.Rows), LogCols: logs(st.Cols)}
}

func logOf(v float64) float64 {
	if v > 0 {
		return safelog.Of(v)
	}
	return math.Log(v)
}

// Usable reports whether every line that is on has a finite log factor, so that p can measure them.
func Usable(p *engine.Problem, f engine.Factors) bool {
	finite := func(logs, targets []float64) bool {
		for k, log := range logs {
			if targets[k] > 0 && !(math.Abs(log) < largestLog) {
				return false
			}
		}
		return true
	}
	r, c := p.Targets()
	return finite(f.LogRows, r) && finite(f.LogCols, c)
}

// largestLog is beyond any use, and leaves sums of logarithms finite.
const largestLog = 1e100
