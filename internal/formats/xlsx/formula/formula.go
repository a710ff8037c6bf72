// Package formula computes a worksheet's formulas as a spreadsheet program
// would. It knows arithmetic and a few functions. It refuses the rest, and
// whatever depends on the program or the locale: a wrong number is worse than none.
//
// Excelize's calculator does not serve: it miscomputes some nested calls, and keeps only 15 digits.
package formula

import (
	"strconv"

	"github.com/matscale/matscale/internal/formats/reading"
)

// Kind is the type of a value.
type Kind uint8

// The kinds.
const (
	Empty Kind = iota
	Number
	Boolean
	Text
	Error // such as #DIV/0!
)

// Value is what a cell holds.
type Value struct {
	Kind   Kind
	Number float64 // 0 or 1 for a Boolean
	Text   string  // of a Text or an Error
}

// Formula is a cell's formula, without its equals sign.
type Formula struct {
	Text string

	// Down and Right are how far the cell lies from the one that a shared formula was written for.
	Down, Right int
}

// Reference is a block of cells. Sheet is empty for the formula's own.
type Reference struct {
	Sheet string
	reading.Area
}

// Cells visits the cells of a reference that are not empty, row by row.
type Cells func(ref Reference, visit func(Value)) error

// The size of a worksheet.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// Compute returns the formula's value. An error value is a value; an error says why there is none.
func (f Formula) Compute(cells Cells) (Value, error) {
	p := &parser{Formula: f, rest: f.Text, cells: cells}
	p.accept("=")
	result := p.expression(0)
	if !p.atEnd() {
		p.refuseRest()
	}
	v := p.single(result)
	if v.Kind == Empty {
		v = number(0)
	}
	return v, p.err
}

// shown rounds to the 15 digits by which a spreadsheet compares, rounds and prints.
func shown(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64) // any float parses
	return x
}
