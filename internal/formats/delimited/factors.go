package delimited

import (
	"math"
	"strconv"

	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/words"
)

// factors lists the factors and their natural logarithms. A masked line, whose
// logarithm is -Inf, has both cells empty.
func (r *records) factors(t *table.Table, logRows, logCols []float64) {
	r.fields("side", "index", "label", "factor", "log_factor")
	r.end()
	r.side("row", t.Base(), t.RowLabels, logRows)
	r.side("col", t.Base(), t.ColLabels, logCols)
}

func (r *records) side(side string, base int, labels []string, logs []float64) {
	for i, log := range logs {
		var label, factor, logFactor string
		if labels != nil {
			label = quote(guard(labels[i]))
		}
		if !math.IsInf(log, -1) {
			factor = words.Exp(log, -1)
			logFactor = string(numeral.AppendFloat(nil, log))
		}
		r.fields(side, strconv.Itoa(i+base), label, factor, logFactor)
		r.end()
	}
}
