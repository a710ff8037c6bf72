// Package doctor says what is wrong with a run of the user's own solver.
package doctor

import "strings"

// Kind is a kind of fault.
type Kind uint8

// The kinds.
const (
	Unknown Kind = iota
	NonFinite
	PrecisionFloor
	StoppedEarly
	WrongFixedPoint
	Oscillating
	FalseClaim
	NotScalable
	Limit
)

func (k Kind) String() string {
	return [...]string{
		"unknown", "non-finite", "precision-floor", "stopped-early", "wrong-fixed-point", "oscillating",
		"false-claim", "not-scalable", "limit",
	}[k]
}

// Finding is one fault. Its texts are whole, printable sentences.
type Finding struct {
	Kind Kind
	Step int // where it begins, counted from 0

	Headline string // at most about 70 characters
	Evidence string // with the lines at fault by name
	Cure     string
}

// Explanation joins the texts.
func (f Finding) Explanation() string {
	return strings.TrimSpace(f.Headline + " " + f.Evidence + " " + f.Cure)
}

// Report is what the first Steps steps of a run show.
type Report struct {
	Steps int

	// Error is the last step's true error. It is NaN if that step cannot be measured.
	Error float64

	// Findings has the root cause first. A correct run has none.
	Findings []Finding
}
