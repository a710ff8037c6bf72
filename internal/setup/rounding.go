package setup

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/words"
)

// precision is a number format that targets may have been rounded to. It is
// told from the values, so that it survives a passage through text or float64.
type precision struct {
	name  string
	holds func(v float64) bool

	// Some value must show this many significant digits, and more than two
	// decimals: counts, money and simple fractions are taken as exact.
	digits int

	// Rounding and normalising move a total by at most share of it, and by
	// spacing for each value that is subnormal in the format.
	share, spacing float64
}

var precisions = []precision{
	{name: "float16", holds: isFloat16, digits: 11, share: 0x1p-10, spacing: 0x1p-25},
	{name: "float32", holds: isFloat32, digits: 7, share: 0x1p-21, spacing: 0x1p-150},
}

func isFloat16(v float64) bool {
	whole := func(x float64) bool { return x == math.Trunc(x) }
	fraction, _ := math.Frexp(v)
	return v < 0x1p16 && whole(fraction*0x1p11) && whole(v*0x1p24)
}

// isFloat32 also holds for a float32 that was printed to any number of digits.
func isFloat32(v float64) bool {
	nearest := float64(float32(v))
	if nearest == v {
		return true
	}
	digits, _ := decimalDigits(v)
	return digits <= 7 ||
		strconv.FormatFloat(nearest, 'e', digits-1, 64) == strconv.FormatFloat(v, 'e', digits-1, 64) ||
		strconv.FormatFloat(nearest, 'e', -1, 32) == strconv.FormatFloat(v, 'e', -1, 64)
}

// decimalDigits counts the significant digits of v's shortest form, and how far they reach past the point.
func decimalDigits(v float64) (significant, decimals int) {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	significant = len(strings.Replace(mantissa, ".", "", 1))
	power, _ := strconv.Atoi(exponent)
	return significant, significant - 1 - power
}

// roundingOf names the format that the targets were rounded to, with the share
// of their total that this can explain. For exact targets that share is 0.
func roundingOf(targets []float64) (format string, share float64) {
	for _, p := range precisions {
		foreign := func(v float64) bool { return !p.holds(v) }
		rounded := func(v float64) bool {
			significant, decimals := decimalDigits(v)
			return significant >= p.digits && decimals > 2
		}
		if !slices.ContainsFunc(targets, foreign) && slices.ContainsFunc(targets, rounded) {
			return p.name, p.share + p.spacing*float64(len(targets))/floats.Sum(targets)
		}
	}
	return "", 0
}

// forgiveRounding rescales the more coarsely rounded side, if the totals differ
// by no more than the targets' own rounding explains. Like rescale, it is not undone.
func forgiveRounding(d *draft) (undo, error) {
	if d.source.rows == nil || d.source.cols == nil { // then one side was made to fit
		return undo{}, nil
	}
	rowTotal, colTotal := d.rows.total(), d.cols.total()
	difference := math.Abs(rowTotal-colTotal) / min(rowTotal, colTotal)
	edited := slices.ContainsFunc(d.Spec.Edits, func(e Edit) bool { return e.Target != Neither })
	negative := min(slices.Min(d.rows.targets), slices.Min(d.cols.targets)) < 0
	if !(difference > equalTotals) || edited || negative {
		return undo{}, nil
	}
	rowFormat, rowShare := roundingOf(d.source.rows)
	colFormat, colShare := roundingOf(d.source.cols)
	if difference > (rowShare+colShare)*d.Power() {
		return undo{}, nil
	}
	side, format := Cols, colFormat
	if rowShare > colShare && rowFormat != colFormat {
		side, format = Rows, rowFormat
	}
	floats.Scale(d.side(side.Other()).total()/d.side(side).total(), d.side(side).targets)
	rows, cols := words.Distinct(rowTotal, colTotal)
	d.notef("The rows total %s and the columns %s. Rounding to %s explains that, so the %s targets were rescaled.",
		rows, cols, format, side.Noun())
	return undo{}, nil
}
