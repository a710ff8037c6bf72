package cli

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/spf13/pflag"
	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// outputs is where a result goes.
type outputs struct {
	matrix, factors string
	json            bool
}

func jsonFlag(f *pflag.FlagSet, into *bool) {
	f.BoolVar(into, "json", false, "print one JSON object")
}

func outputUsage() string {
	return "write the matrix to `FILE`: " + strings.Join(formats.OutputExtensions(), ", ") + ", or -"
}

func (o *outputs) flags(f *pflag.FlagSet) {
	f.StringVarP(&o.matrix, "output", "o", "", outputUsage()+" for CSV on standard output")
	f.StringVar(&o.factors, "factors", "", "write the factors and their logarithms to `FILE`")
	jsonFlag(f, &o.json)
}

// usesStdout reports whether a file has standard output to itself.
func (o *outputs) usesStdout() bool { return o.matrix == "-" || o.factors == "-" }

// check finds what would go wrong before any time is spent.
func (o *outputs) check(spec setup.Spec) error {
	switch {
	case o.json && o.usesStdout():
		return setup.Usagef("--json needs standard output to itself; write the result to a file")
	case o.matrix != "" && o.factors != "" && samePlace(o.matrix, o.factors):
		return setup.Usagef("-o and --factors cannot go to the same place")
	case o.matrix != "":
		if err := setup.CheckMatrixName(o.matrix); err != nil {
			return setup.UsageError{Err: err}
		}
	}
	if err := setup.CheckFactorsName(o.factors); err != nil {
		return setup.UsageError{Err: err}
	}
	return errors.Join(spec.CheckDestination(o.matrix), spec.CheckDestination(o.factors))
}

func samePlace(a, b string) bool {
	absolute := func(path string) string {
		abs, _ := filepath.Abs(path) // on failure both are "", and refused together
		return abs
	}
	return absolute(a) == absolute(b) || setup.SameFile(a, b)
}

func (a *app) write(o outputs, s *setup.Setup, r setup.Result) error {
	a.status.clear()
	if o.matrix != "" {
		if err := r.WriteScaled(o.matrix, a.stdout); err != nil {
			return err
		}
	}
	if o.factors != "" {
		return s.WriteFactors(o.factors, a.stdout, r.Factors)
	}
	return nil
}

// summarise prints lines, and the result itself if it is small and went to no
// file. They go to standard error if a file has standard output.
func (a *app) summarise(o outputs, s *setup.Setup, r setup.Result, lines []string) error {
	if o.usesStdout() || atomicfile.IsStdout(o.matrix) || atomicfile.IsStdout(o.factors) {
		quiet := *a
		quiet.stdout = a.stderr
		return quiet.print(strings.Join(lines, "\n"))
	}
	switch {
	case o.matrix != "":
	case s.Table.Rows <= 20 && s.Table.Cols <= 10:
		lines = append(lines, "", resultTable(s, r))
	case o.factors == "":
		lines = append(lines, "Add -o FILE to save the matrix, or --factors FILE for its factors.")
	}
	return a.print(strings.Join(lines, "\n"))
}

// resultTable adds each line's sum, or its norm where magnitudes were scaled.
func resultTable(s *setup.Setup, r setup.Result) string {
	t := r.Table()
	name, total := "sum", floats.Sum
	part := func(v complex128) float64 { return real(v) }
	if s.Magnitudes() && (s.Power() != 1 || s.Spec.ByLargest() || s.RequireNonNegative() != nil) {
		power := cmp.Or(s.Spec.Norm, 1)
		name, total = "norm", func(parts []float64) float64 { return floats.Norm(parts, power) }
		part = cmplx.Abs
	}
	show := words.Value
	if s.Spec.Round {
		show = func(v complex128) string { return strconv.FormatFloat(real(v), 'f', -1, 64) }
	}
	margin := func(side setup.Side, k int, parts []float64) string {
		sum := total(parts)
		if s.Spec.Signed {
			sum = setup.Cancelled(sum, s.Target(side, k), floats.Norm(parts, 1))
		}
		return show(complex(sum, 0))
	}

	header := []string{words.Printable(t.Corner)}
	footer := []string{name}
	inCol := make([][]float64, t.Cols)
	var rows [][]string
	for i := range t.Rows {
		row := []string{s.Label(setup.Rows, i)}
		var inRow []float64
		for j := range t.Cols {
			var v complex128
			if k, stored := t.Find(i, j); stored {
				v = t.Value(k)
			}
			row = append(row, show(v))
			inRow = append(inRow, part(v))
			inCol[j] = append(inCol[j], part(v))
		}
		rows = append(rows, append(row, margin(setup.Rows, i, inRow)))
	}
	for j, parts := range inCol {
		header = append(header, s.Label(setup.Cols, j))
		footer = append(footer, margin(setup.Cols, j, parts))
	}
	header = append(header, name)
	return columns(slices.Concat([][]string{header}, rows, [][]string{footer}), func(k int) bool { return k > 0 })
}

// columns lines up cells, to the right in the columns that hold numbers.
func columns(rows [][]string, numeric func(column int) bool) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], lipgloss.Width(cell))
		}
	}
	lines := make([]string, len(rows))
	for y, row := range rows {
		for k, cell := range row {
			pad := strings.Repeat(" ", widths[k]-lipgloss.Width(cell))
			if numeric(k) {
				lines[y] += pad + cell + "  "
			} else {
				lines[y] += cell + pad + "  "
			}
		}
		lines[y] = strings.TrimRight(lines[y], " ")
	}
	return strings.Join(lines, "\n")
}

// finite is a JSON number, or null.
func finite(v float64) *float64 {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}
	return &v
}
