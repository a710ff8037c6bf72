// Package setup turns what a user gives (a file or sample, targets and flags)
// into an engine problem, and turns results back into the user's terms.
package setup

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/matrixfile"
)

// Spec is everything on a command line that defines a problem.
type Spec struct {
	Input      string
	Read       matrixfile.Options
	Rows, Cols string // targets: a file or a list
	Rescale    Side

	Norm        float64 // 0 scales the values themselves
	Kernel      float64 // 0 when the input is not a cost
	DropEmpty   bool
	MinNonzeros int
	Edits       []Edit
}

// Side is the rows or the columns.
type Side uint8

// The sides.
const (
	Neither Side = iota
	Rows
	Cols
)

func (s Side) String() string { return [...]string{"", "rows", "cols"}[s] }

// Noun returns "row" or "column".
func (s Side) Noun() string { return [...]string{"", "row", "column"}[s] }

// Other returns the opposite side.
func (s Side) Other() Side { return Rows + Cols - s }

// ParseSide reads the value of --rescale.
func ParseSide(name string) (Side, error) {
	switch strings.ToLower(name) {
	case "rows":
		return Rows, nil
	case "cols", "columns":
		return Cols, nil
	}
	return Neither, fmt.Errorf("unknown side %q; choose rows or cols", name)
}

// UsageError is a fault in the flags, not in a file.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }
func (e UsageError) Unwrap() error { return e.Err }

// Usagef formats a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

func (s Spec) validate() error {
	switch {
	case s.Norm != 0 && !(s.Norm >= 0.01 && s.Norm <= 1000):
		return Usagef("--norm must be between 0.01 and 1000, not %g", s.Norm)
	case !(s.Kernel >= 0) || math.IsInf(s.Kernel, 0):
		return Usagef("--kernel must be a positive number, not %g", s.Kernel)
	case s.Norm != 0 && s.Kernel != 0:
		return Usagef("--norm and --kernel cannot be used together")
	case s.MinNonzeros < 0:
		return Usagef("--min-nonzeros cannot be negative")
	case s.Read.Margins && (s.Rows != "" || s.Cols != ""):
		return Usagef("--margins takes the targets from the table, so --rows and --cols cannot be used with it")
	case s.Rows == "-" || s.Cols == "-":
		return Usagef("targets cannot come from standard input; give a file or a list")
	}
	return nil
}

// Args returns the command-line arguments that give this spec.
func (s Spec) Args() []string {
	args := []string{s.Input}
	add := func(flag, value string, set bool) {
		if set {
			args = append(args, flag)
		}
		if set && value != "" {
			args = append(args, value)
		}
	}
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	add("--format", matrixfile.FormatNames()[s.Read.Format], s.Read.Format != matrixfile.Detect)
	add("--decimal", [...]string{"auto", "point", "comma"}[s.Read.Decimal], s.Read.Decimal != matrixfile.DecimalAuto)
	add("--encoding", s.Read.Encoding, s.Read.Encoding != "")
	add("--sheet", s.Read.Sheet, s.Read.Sheet != "")
	add("--range", s.Read.Range, s.Read.Range != "")
	add("--margins", "", s.Read.Margins)
	add("--symmetric", "", s.Read.Symmetric)
	add("--rows", s.Rows, s.Rows != "")
	add("--cols", s.Cols, s.Cols != "")
	add("--rescale", s.Rescale.String(), s.Rescale != Neither)
	add("--norm", number(s.Norm), s.Norm != 0)
	add("--kernel", number(s.Kernel), s.Kernel != 0)
	add("--drop-empty", "", s.DropEmpty)
	add("--min-nonzeros", strconv.Itoa(s.MinNonzeros), s.MinNonzeros > 0)
	for _, e := range s.Edits {
		add("--set", e.String(), true)
	}
	return args
}
