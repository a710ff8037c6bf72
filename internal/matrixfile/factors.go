package matrixfile

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/matscale/matscale/internal/words"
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
			factor, logFactor = words.Exp(log, -1), string(appendFloat(nil, log))
		}
		r.fields(side, strconv.Itoa(i+base), label, factor, logFactor)
		r.end()
	}
}
