// Package setup turns what a user gives (a file or sample, targets and flags)
// into an engine problem, and turns results back into the user's terms.
package setup

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/matscale/matscale/internal/formats/reading"
)

// Spec is everything on a command line that defines a problem.
type Spec struct {
	Input      string
	Read       reading.Options
	Rows, Cols string // targets: a file or a list
	Rescale    Side
	Nearest    Side // the side to change if the targets cannot be met
	Holds      []Hold
	Round      bool

	Norm      float64 // 0 scales the values themselves
	Kernel    float64 // 0 when the input is not a cost
	Signed    bool    // negative entries are divided by their factors, and targets may be negative
	DropEmpty bool
	Edits     []Edit

	Bins    string // a BED file
	HiC     bool
	CisOnly bool

	// These are nil unless given, as a 0 overrides the default under HiC. Filters has the values in force.
	IgnoreDiagonals, MinNonzeros *int
	MadMax                       *float64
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

// ofSide picks what belongs to a side.
func ofSide[T any](side Side, rows, cols T) T {
	if side == Rows {
		return rows
	}
	return cols
}

// ParseSide reads "rows" or "cols".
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
	case s.ByLargest():
		return s.validateLargest()
	case s.Norm != 0 && !(s.Norm >= 0.01 && s.Norm <= 1000):
		return Usagef("%v must be between 0.01 and 1000, or inf, not %g", NormFlag, s.Norm)
	case !(s.Kernel >= 0) || math.IsInf(s.Kernel, 0):
		return Usagef("%v must be a positive number, not %g", kernelFlag, s.Kernel)
	case s.Norm != 0 && s.Kernel != 0:
		return Usagef("%v and %v cannot be used together", NormFlag, kernelFlag)
	case s.Read.Margins && (s.Rows != "" || s.Cols != ""):
		return Usagef("%v takes the targets from the table, so %v and %v cannot be used with it",
			marginsFlag, rowsFlag, colsFlag)
	case s.Rows == "-" || s.Cols == "-":
		return Usagef("targets cannot come from standard input; give a file or a list")
	}
	return cmp.Or(s.validateSigned(), s.validateContactMap())
}
