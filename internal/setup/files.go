package setup

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/targets"
	"github.com/matscale/matscale/internal/words"
)

// CheckMatrixName refuses a name whose extension is no format that WriteScaled knows.
func CheckMatrixName(path string) error { return formats.CheckOutput(path) }

// CheckFactorsName refuses a name that promises a format that cannot hold factors.
func CheckFactorsName(path string) error { return formats.CheckFactors(path) }

// WriteScaled saves the scaled matrix. The path "-" is stdout.
func (r Result) WriteScaled(path string, stdout io.Writer) error {
	return formats.WriteFile(path, stdout, r.Table())
}

// WriteFactors saves the factors. The path "-" is stdout.
func (s *Setup) WriteFactors(path string, stdout io.Writer, f Factors) error {
	return formats.WriteFactors(path, stdout, s.Table, f.Rows, f.Cols)
}

// SideInput is the value of a flag that may name a file beside the matrix.
type SideInput struct {
	Given *string // in the spec

	// PathIn returns the start of a value that is a path, or "" if the value names no file.
	PathIn func(value string) string
}

// SideInputs lists those that are given. A change through one reaches s, and no earlier copy of it.
func (s *Spec) SideInputs() []SideInput {
	all := []SideInput{
		{&s.Rows, pathOfTargets},
		{&s.Cols, pathOfTargets},
		{&s.Bins, func(value string) string { return value }},
	}
	s.Holds = slices.Clone(s.Holds)
	for k := range s.Holds {
		all = append(all, SideInput{(*string)(&s.Holds[k]), pathOfHeld})
	}
	return slices.DeleteFunc(all, func(side SideInput) bool { return *side.Given == "" })
}

func pathOfTargets(value string) string {
	path, _ := targets.Split(value)
	if _, err := os.Stat(path); err != nil {
		return ""
	}
	return path
}

func pathOfHeld(value string) string {
	if !targets.IsHeldFile(value) {
		return ""
	}
	return value
}

// CheckDestination refuses a path that is one of the inputs or cannot be created.
func (s Spec) CheckDestination(path string) error {
	if path == "" || path == "-" {
		return nil
	}
	inputs := []string{s.Input}
	for _, side := range s.SideInputs() {
		inputs = append(inputs, side.PathIn(*side.Given))
	}
	for _, input := range inputs {
		if SameFile(path, input) || input == "-" && isStdin(path) {
			return Usagef("%s is an input, and is never overwritten; choose another name", words.Printable(path))
		}
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: its folder does not exist", words.Printable(path))
	}
	return nil
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

func isStdin(path string) bool {
	info, errPath := os.Stat(path)
	stdin, errStdin := os.Stdin.Stat()
	return errPath == nil && errStdin == nil && info.Mode().IsRegular() && os.SameFile(info, stdin)
}
