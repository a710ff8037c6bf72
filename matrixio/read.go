package matrixio

import (
	"context"
	"io"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// Format names a file format: "mtx", "csv", "tsv", "npy", "npz", "xlsx",
// "octave" or "tntp".
//
// For reading it may instead name the layout of a text file or a worksheet:
//
//	"table"              a table, never triplets, as are "csv" and "tsv"
//	"numbers"            a table with no header and no row labels
//	"header"             a table with a header alone
//	"labels"             a table with row labels alone
//	"header+labels"      a table with both
//	"triplets"           a row, a column and a value on each line
//	"labelled-triplets"  triplets whose numbers are names, not positions
//	"triplets-from-0"    triplets whose indices count from 0
//	"triplets-from-1"    triplets whose indices count from 1
type Format string

// Decimal names the decimal mark: "point" or "comma". The other mark may then
// group thousands.
type Decimal string

// Options steer reading. The zero value detects everything.
type Options struct {
	Format  Format
	Decimal Decimal

	// Encoding names the character set of a text file, such as "shift_jis".
	// Empty means UTF-8 or UTF-16 as the file shows, and otherwise Windows-1252.
	Encoding string

	// Sheet picks a worksheet by its name or number, an array of an .npz
	// file, or a variable of an Octave file.
	Sheet string

	// Range picks the block of numbers, such as "B2:G7". Its labels come from
	// the header above it and the label column to its left.
	Range string

	// Margins takes the last column and the last row as targets.
	Margins bool

	// Symmetric mirrors one triangle into the other.
	Symmetric bool

	// Cost allows +Inf, and makes it the value of an empty cell.
	Cost bool

	// Columns names the fields of a long form as "ROW,COL,VALUE", each by its
	// heading or its letter. Names joined by + make one label. Without VALUE,
	// each line counts 1.
	Columns string

	// Separator stands between the fields of a text file: "comma", "semicolon",
	// "tab", "bar", "space" for any run of blanks, or a character such as ":".
	Separator string
}

// ParseError is a fault at a known line of a text file, or row of a worksheet.
type ParseError struct {
	Line   int // from 1
	Column int // the field or cell, from 1; 0 where only the line is known
	Err    error
}

// Error returns the text of Err, which names the place itself.
func (e *ParseError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *ParseError) Unwrap() error { return e.Err }

// ReadFile reads the matrix in a file, detecting everything. To give options,
// open the file and use [Read].
func ReadFile(path string) (*Table, error) { return read(formats.File(path), Options{}) }

// Read reads the matrix that r holds. An error is a [*ParseError] where it has a line.
// Its text goes on with the reading and the notes so far, a line each.
func Read(r io.Reader, o Options) (*Table, error) { return read(formats.Stream("", r), o) }

func read(in formats.Input, o Options) (*Table, error) {
	format, err := formats.ParseFormat(string(o.Format))
	if err != nil {
		return nil, err
	}
	mark, err := formats.ParseDecimal(string(o.Decimal))
	if err != nil {
		return nil, err
	}
	separator, err := reading.ParseSeparator(o.Separator)
	if err != nil {
		return nil, err
	}
	r, err := formats.Study(context.Background(), in, reading.Options{
		Format:    format,
		Decimal:   mark,
		Encoding:  o.Encoding,
		Sheet:     o.Sheet,
		Range:     o.Range,
		Margins:   o.Margins,
		Symmetric: o.Symmetric,
		Cost:      o.Cost,
		Columns:   o.Columns,
		Separator: separator,
	}, reading.Evidence{})
	place, hasPlace := message.PlaceOf(err)
	err = r.Explain(err, message.Setting.String)
	if hasPlace {
		return nil, &ParseError{Line: place.Line, Column: place.Column, Err: err}
	}
	if err != nil {
		return nil, err
	}
	return newTable(r), nil
}
