package reading

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/numeral"
)

// Format is the name of a file format or of a layout.
type Format string

// Detect leaves the format and the layout to the content.
const Detect Format = ""

// The layouts of a text file or of a worksheet.
const (
	Dense            Format = "table"             // a table, never triplets
	CSV              Format = "csv"               // a table separated by commas or semicolons
	TSV              Format = "tsv"               // a table separated by tabs
	Numbers          Format = "numbers"           // a table with no header and no labels
	HeaderOnly       Format = "header"            // a table with a header and no row labels
	LabelsOnly       Format = "labels"            // a table with row labels and no header
	Labelled         Format = "header+labels"     // a table with a header and row labels
	Triplets         Format = "triplets"          // row, column and value on each line
	LabelledTriplets Format = "labelled-triplets" // triplets whose numbers are names, not positions
	TripletsFrom0    Format = "triplets-from-0"   // triplets whose indices count from 0
	TripletsFrom1    Format = "triplets-from-1"   // triplets whose indices count from 1
)

// Layouts lists the layouts.
func Layouts() []Format {
	return []Format{
		Dense, CSV, TSV, Numbers, HeaderOnly, LabelsOnly, Labelled,
		Triplets, LabelledTriplets, TripletsFrom0, TripletsFrom1,
	}
}

// IsLayout reports whether f says how cells are laid out, whatever file holds them.
func (f Format) IsLayout() bool { return slices.Contains(Layouts(), f) }

// IsLong reports whether f is a layout with an entry on each line.
func (f Format) IsLong() bool {
	return f == Triplets || f == LabelledTriplets || f == TripletsFrom0 || f == TripletsFrom1
}

// NamesParts reports whether f says if a table has a header and row labels.
func (f Format) NamesParts() bool {
	return f == Numbers || f == HeaderOnly || f == LabelsOnly || f == Labelled
}

// Options steer reading. The zero value detects everything. matrixio.Options
// describes the fields.
type Options struct {
	Format    Format
	Decimal   numeral.Mark
	Encoding  string
	Sheet     string
	Range     string
	Columns   string
	Separator Separator
	Margins   bool
	Symmetric bool
	Cost      bool

	// NegativeTargets lets targets be negative, as signed tables need.
	NegativeTargets bool

	// UnknownTargets lets a target be NA, which is read as NaN.
	UnknownTargets bool

	// Progress, unless nil, is told how many bytes of the file have been
	// read. The total is 0 when it is not known.
	Progress func(read, total int64)
}
