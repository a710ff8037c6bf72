package transcript

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// naming is a pair of keys that hold the factors.
type naming struct {
	rows, cols string
	form       Form
}

var solved = naming{"log_row_factors", "log_col_factors", Logs} // by solve --json

// namings has the logarithms first, as they are still right where the factors overflow.
var namings = []naming{
	{"log_u", "log_v", Logs},
	{"logu", "logv", Logs}, // POT's stabilised solver
	solved,
	{"f", "g", Potentials},
	{"alpha", "beta", Potentials}, // POT's too
	{"u", "v", Plain},
}

func isKnown(key string) bool {
	return slices.Contains([]string{"error", "err", "x", "phase", "objective", "passes"}, key) ||
		slices.ContainsFunc(namings, func(n naming) bool { return key == n.rows || key == n.cols })
}

// fields are the values of an object, or the arrays of an archive.
type fields map[string]*vector

func (f fields) has(key string) bool { return f[key] != nil && !f[key].null }

func (f fields) hasFactors() bool {
	return slices.ContainsFunc(namings, func(n naming) bool { return f.has(n.rows) || f.has(n.cols) })
}

// isPOT recognises the log that POT returns at its end.
func (f fields) isPOT() bool {
	return f.has("err") && f["err"].listed && (f.has("niter") || f.has("n_iter"))
}

// claim returns the key of the claimed error, if there is one.
func (f fields) claim() string {
	switch {
	case f.has("error"):
		return "error"
	case f.has("err") && f["err"].fault == nil:
		return "err"
	}
	return ""
}

// choose finds the factors, and checks their lengths. If one vector serves both sides, it is named twice.
func (r *reader) choose(found fields) (naming, error) {
	var pairs, singles []naming
	for _, n := range namings {
		switch {
		case found.has(n.rows) && found.has(n.cols):
			pairs = append(pairs, n)
		case found.has(n.rows):
			singles = append(singles, naming{n.rows, n.rows, n.form})
		case found.has(n.cols):
			singles = append(singles, naming{n.cols, n.cols, n.form})
		}
	}
	candidates := slices.Concat(pairs, singles)
	if len(candidates) == 0 {
		return naming{}, noFactors(found)
	}
	// Beside other factors, "f" may well be the objective, and "alpha" a step size.
	best := slices.IndexFunc(candidates, func(n naming) bool {
		return n.form != Potentials || r.fit(n, found) == nil
	})
	n := candidates[max(best, 0)]
	if err := r.fit(n, found); err != nil {
		return n, err
	}
	if n.rows == n.cols {
		r.note("Only %q is given, so it scales both the rows and the columns.", n.rows)
	}
	return n, nil
}

func noFactors(found fields) error {
	const wanted = `a step needs "u" and "v", or "log_u" and "log_v", or "f" and "g"`
	switch {
	case len(found) == 0:
		return errors.New(wanted)
	case found[solved.rows] != nil:
		return errors.New("this report has no factors, as its problem could not be scaled")
	}
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(found)) {
		if found[key].null {
			key += ": null"
		}
		keys = append(keys, key)
	}
	return fmt.Errorf("%s, and this has only %s", wanted, message.QuoteList(keys))
}

// fit says why the vectors cannot be a step of this problem.
func (r *reader) fit(n naming, found fields) error {
	for _, key := range []string{n.rows, n.cols} {
		if fault := found[key].fault; fault != nil {
			return fmt.Errorf("%q %w", key, fault)
		}
	}
	rows, cols := found[n.rows].length, found[n.cols].length
	switch {
	case n.form == Potentials && r.setup.Spec.Kernel == 0:
		return fmt.Errorf("%q is a potential, which needs the regularisation: give the costs with --kernel REG, "+
			`or write "log_u" and "log_v"`, n.rows)
	case n.rows == n.cols && r.asymmetry() != nil:
		return fmt.Errorf("only %q is given, and one vector serves only a symmetric problem, but %w",
			n.rows, r.asymmetry())
	}
	return r.checkLengths(n, rows, cols)
}

func (r *reader) checkLengths(n naming, rows, cols int) error {
	switch {
	case rows != cols && rows == r.cols && cols == r.rows:
		return fmt.Errorf("%w; %q and %q look exchanged, or else the matrix is transposed",
			wrongLength(n.rows, rows, r.rows, "row"), n.rows, n.cols)
	case rows != r.rows:
		return wrongLength(n.rows, rows, r.rows, "row")
	case cols != r.cols:
		return wrongLength(n.cols, cols, r.cols, "column")
	}
	return nil
}

func wrongLength(key string, length, wanted int, noun string) error {
	return fmt.Errorf("%q has %s, but the matrix has %s",
		key, words.Counted(length, "value", "values"), words.Counted(wanted, noun, noun+"s"))
}

// asymmetry says how a problem differs from its transpose, beyond rounding in single precision.
func asymmetry(s *setup.Setup) error {
	const tolerance = 1e-6
	t := s.Table
	if t.Rows != t.Cols {
		return fmt.Errorf("the matrix is %d×%d", t.Rows, t.Cols)
	}
	for i := range t.Rows {
		for j, k := range s.Row(i) {
			log, mirror := s.LogMagnitude(k), math.Inf(-1)
			if at, stored := t.Find(j, i); stored {
				mirror = s.LogMagnitude(at)
			}
			if math.Abs(log-mirror) > tolerance*max(1, math.Abs(log)) {
				return fmt.Errorf("the entries (%d, %d) and (%[2]d, %[1]d) differ", i+s.Base(), j+s.Base())
			}
		}
	}
	if s.Problem == nil {
		return nil
	}
	rows, cols := s.Problem.Targets()
	for k := range rows {
		if math.Abs(rows[k]-cols[k]) > tolerance*rows[k] {
			return fmt.Errorf("row %d and column %[1]d have different targets", k+s.Base())
		}
	}
	return nil
}
