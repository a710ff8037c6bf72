package message

import (
	"strconv"
	"strings"
)

// Option is something that the caller can set, as an argument of a message.
// Its value is what package matrixio calls it.
type Option string

// The options that a message may name.
const (
	Format    Option = "Options.Format"
	Decimal   Option = "Options.Decimal"
	Encoding  Option = "Options.Encoding"
	Sheet     Option = "Options.Sheet"
	Range     Option = "Options.Range"
	Columns   Option = "Options.Columns"
	Separator Option = "Options.Separator"
	Margins   Option = "Options.Margins"
	Symmetric Option = "Options.Symmetric"
	Cost      Option = "Options.Cost"
	Targets   Option = "engine.NewProblem"
	Signed    Option = "engine.NewSignedProblem"
)

// Setting is an option with the values that a message recommends for it.
type Setting struct {
	Option Option
	Values []string // alternatives; none where the option is only named
}

// To recommends one of the values.
func (o Option) To(values ...string) Setting { return Setting{o, values} }

// String spells the setting for a Go program.
func (s Setting) String() string {
	quoted := make([]string, len(s.Values))
	for k, value := range s.Values {
		quoted[k] = strconv.Quote(value)
	}
	return strings.TrimSpace(string(s.Option) + " " + Alternatives(quoted))
}

// Speller writes a setting as one kind of caller would give it.
type Speller func(Setting) string
