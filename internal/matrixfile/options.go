package matrixfile

import (
	"slices"
	"strings"
)

// Format says what a file holds, where detection is not wanted.
type Format int

// The formats, in the order of FormatNames. Those from Dense to
// LabelledTriplets give the layout of a text file or of a worksheet.
const (
	Detect           Format = iota
	MatrixMarket            // Matrix Market, coordinate or array
	Dense                   // a table, never triplets
	CSV                     // a table separated by commas or semicolons
	TSV                     // a table separated by tabs
	Numbers                 // a table with no header and no labels
	HeaderOnly              // a table with a header and no row labels
	LabelsOnly              // a table with row labels and no header
	Labelled                // a table with a header and row labels
	Triplets                // row, column and value on each line
	LabelledTriplets        // triplets whose numbers are names, not positions
	NPY                     // a NumPy array
	NPZ                     // a SciPy sparse matrix, or NumPy arrays
	XLSX                    // an Excel workbook
)

// FormatNames lists the names that ParseFormat takes.
func FormatNames() []string {
	return []string{
		"auto", "mtx", "table", "csv", "tsv", "numbers", "header", "labels", "header+labels",
		"triplets", "labelled-triplets", "npy", "npz", "xlsx",
	}
}

// ParseFormat reads the value of --format.
func ParseFormat(name string) (Format, error) {
	return parseName[Format]("--format", name, FormatNames())
}

// Decimal is the mark between the whole and the fractional part of a number.
type Decimal int

// The decimal marks. The other mark may then group thousands.
const (
	DecimalAuto Decimal = iota
	DecimalPoint
	DecimalComma
)

// ParseDecimal reads the value of --decimal.
func ParseDecimal(name string) (Decimal, error) {
	return parseName[Decimal]("--decimal", name, []string{"auto", "point", "comma"})
}

func parseName[T ~int](flag, name string, names []string) (T, error) {
	if name == "" {
		return 0, nil
	}
	i := slices.Index(names, strings.ToLower(name))
	if i < 0 {
		return 0, badOption(flag + " " + quote(name) + " is not one of " + strings.Join(names, ", "))
	}
	return T(i), nil
}

// Options steer reading. The zero value detects everything.
type Options struct {
	Format  Format
	Decimal Decimal

	// Encoding names the character set of a text file. Empty means UTF-8 or
	// UTF-16 as the file shows, and otherwise Windows-1252.
	Encoding string

	// Sheet picks a worksheet, or an array of an .npz file.
	Sheet string

	// Range picks the block of numbers, such as B2:G7. Its labels come from
	// the header above it and the label column to its left.
	Range string

	// Margins takes the last column and the last row as targets.
	Margins bool

	// Symmetric mirrors one triangle into the other.
	Symmetric bool

	// Cost allows +Inf, and makes it the value of an empty cell.
	Cost bool

	// Progress, unless nil, is told how many bytes of the file have been
	// read. The total is 0 when it is not known.
	Progress func(read, total int64)
}
