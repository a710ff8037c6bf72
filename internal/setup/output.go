package setup

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/safelog"
	"github.com/matscale/matscale/internal/words"
)

// Factors are logarithms that apply to the user's own entries. -Inf masks a line.
type Factors struct{ Rows, Cols []float64 }

// Factors converts the engine's log factors, which apply to |a|ᴾ.
func (s *Setup) Factors(logRows, logCols []float64) Factors {
	if s.Power() == 1 {
		return Factors{logRows, logCols}
	}
	root := func(logs []float64) []float64 {
		roots := make([]float64, len(logs))
		for k, log := range logs {
			roots[k] = log / s.Power()
		}
		return roots
	}
	return Factors{root(logRows), root(logCols)}
}

// Scaled returns the table with the factors applied. It keeps the pattern,
// the labels, and each entry's sign or phase.
func (s *Setup) Scaled(f Factors) *matrixfile.Table {
	t := *s.Table
	t.Real, t.RowTargets, t.ColTargets = make([]float64, len(t.Real)), nil, nil
	if t.Imag != nil {
		t.Imag = make([]float64, len(t.Imag))
	}
	for i := range t.Rows {
		for j, k := range s.Row(i) {
			v := s.scale(k, f.Rows[i]+f.Cols[j])
			if t.Real[k] = real(v); t.Imag != nil {
				t.Imag[k] = imag(v)
			}
		}
	}
	return &t
}

// ScaledAt returns one cell of Scaled.
func (s *Setup) ScaledAt(f Factors, i, j int) complex128 {
	if k, stored := position(s.Table, i, j); stored {
		return s.scale(k, f.Rows[i]+f.Cols[j])
	}
	return 0
}

func (s *Setup) scale(k int, log float64) complex128 {
	if s.Spec.Kernel != 0 {
		return complex(math.Exp(s.LogMagnitude(k)+log), 0)
	}
	times := func(v float64) float64 {
		switch {
		case v == 0 || math.IsInf(log, -1):
			return 0
		case math.Abs(log) < 700:
			return v * math.Exp(log)
		}
		return math.Copysign(math.Exp(safelog.Of(math.Abs(v))+log), v) // the factor alone is out of range
	}
	v := valueAt(s.Table, k)
	return complex(times(real(v)), times(imag(v)))
}

// CheckMatrixName refuses a name whose extension is no format that WriteScaled knows.
func CheckMatrixName(path string) error { return matrixfile.CheckOutput(path) }

// CheckFactorsName refuses a name that promises a format that cannot hold factors.
func CheckFactorsName(path string) error { return matrixfile.CheckFactors(path) }

// WriteScaled saves the scaled matrix. The path "-" is stdout.
func (s *Setup) WriteScaled(path string, stdout io.Writer, f Factors) error {
	return matrixfile.Write(path, stdout, s.Scaled(f))
}

// WriteFactors saves the factors. The path "-" is stdout.
func (s *Setup) WriteFactors(path string, stdout io.Writer, f Factors) error {
	return matrixfile.WriteFactors(path, stdout, s.Table, f.Rows, f.Cols)
}

// CheckDestination refuses a path that is one of the inputs or cannot be created.
func (s Spec) CheckDestination(path string) error {
	if path == "" || path == "-" {
		return nil
	}
	for _, input := range []string{s.Input, s.Rows, s.Cols} {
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
