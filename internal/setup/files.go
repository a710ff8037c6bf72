package setup

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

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

// CheckDestination refuses a path that is one of the inputs or cannot be created.
func (s Spec) CheckDestination(path string) error {
	if path == "" || path == "-" {
		return nil
	}
	rows, _ := targets.Split(s.Rows)
	cols, _ := targets.Split(s.Cols)
	inputs := []string{s.Input, s.Bins, rows, cols}
	for _, hold := range s.Holds {
		inputs = append(inputs, string(hold))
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
