// Package xlsx reads the cells of Excel workbooks.
package xlsx

import (
	"github.com/matscale/matscale/internal/formats/format"
)

// Format is an .xlsx workbook.
var Format = format.Format{
	Name:      "xlsx",
	Container: format.Archive,
	Sniff:     isWorkbook,
	ReadCells: read,
}
