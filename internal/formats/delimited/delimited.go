// Package delimited reads and writes text whose fields are set apart by a separator.
package delimited

import (
	"bufio"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// CSV and TSV differ in what they write. Reading finds the separator itself.
var (
	CSV = separatedBy(reading.CSV, ',')
	TSV = separatedBy(reading.TSV, '\t')
)

func separatedBy(name reading.Format, separator byte) format.Format {
	newRecords := func(w *bufio.Writer) *records { return &records{w: w, separator: separator} }
	return format.Format{
		Name:      name,
		Container: format.Text,
		ReadCells: read,
		Write:     func(w *bufio.Writer, t *table.Table) { newRecords(w).matrix(t) },
		WriteFactors: func(w *bufio.Writer, t *table.Table, logRows, logCols []float64) {
			newRecords(w).factors(t, logRows, logCols)
		},
	}
}
