// Package xlsx reads and writes the cells of Excel workbooks. It parses their XML itself,
// since it has to tell a saved result from a placeholder, cell by cell.
package xlsx

import (
	"github.com/matscale/matscale/internal/formats/format"
)

// Format is an .xlsx workbook.
var Format = format.Format{
	Name:         "xlsx",
	Container:    format.Archive,
	Sniff:        func(file *format.File) bool { return partsOf(file.Zip)[workbookPart] != nil },
	ReadCells:    read,
	Write:        write,
	WriteFactors: writeFactors,
	CheckWrite:   checkWrite,
}
