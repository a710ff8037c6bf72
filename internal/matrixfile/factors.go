package matrixfile

import (
	"bufio"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// CheckFactors refuses a name that promises a format other than CSV or TSV.
func CheckFactors(path string) error {
	if format, err := outputFormat(path); err == nil && format != CSV && format != TSV {
		return inFile(path, badOption("factors are written as .csv or .tsv"))
	}
	return nil
}

// WriteFactors saves the factors and their natural logarithms: as TSV if the
// path ends in .tsv, and otherwise as CSV. A masked line, whose logarithm is
// -Inf, has both cells empty.
func WriteFactors(path string, stdout io.Writer, t *Table, logRow, logCol []float64) error {
	if err := CheckFactors(path); err != nil {
		return err
	}
	format, _ := outputFormat(path) // any other name gets CSV
	return emit(path, stdout, func(w *bufio.Writer) {
		r := newRecords(w, format)
		r.fields("side", "index", "label", "factor", "log_factor")
		r.end()
		r.factors("row", t.base(), t.RowLabels, logRow)
		r.factors("col", t.base(), t.ColLabels, logCol)
	})
}

func (r *records) factors(side string, base int, labels []string, logs []float64) {
	for i, log := range logs {
		var label, factor, logFactor string
		if labels != nil {
			label = encode(labels[i])
		}
		if !math.IsInf(log, -1) {
			factor, logFactor = FormatExp(log, -1), string(appendFloat(nil, log))
		}
		r.fields(side, strconv.Itoa(i+base), label, factor, logFactor)
		r.end()
	}
}

// FormatExp writes e^log with that many significant digits, also far outside
// the range of a float64. Digits below 1 ask for full precision.
func FormatExp(log float64, digits int) string {
	if digits < 1 {
		digits = -1
	}
	if math.Abs(log) < 708 || log-log != 0 {
		return strconv.FormatFloat(math.Exp(log), 'g', digits, 64)
	}
	// The fraction of log/ln 10 gives the digits, so the division needs more than 53 bits.
	const precision = 256
	ln10, _ := new(big.Float).SetPrec(precision).SetString("2.302585092994045684017991454684364207601101488628772976033327900967572609677352")
	decades := new(big.Float).SetPrec(precision).Quo(big.NewFloat(log), ln10)
	exponent, _ := decades.Int(nil)
	fraction, _ := decades.Sub(decades, new(big.Float).SetInt(exponent)).Float64()

	// The mantissa lies between 0.1 and 10, and rounding may carry: take its own exponent too.
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(math.Pow(10, fraction), 'e', max(digits-1, -1), 64), "e")
	shift, _ := strconv.ParseInt(carry, 10, 64)
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if exponent.Add(exponent, big.NewInt(shift)).Sign() > 0 {
		return mantissa + "e+" + exponent.String()
	}
	return mantissa + "e" + exponent.String()
}
