// Package cells finds a table, triplets or targets among the cells of a text
// file or a worksheet. A format fills a Grid, and ToTable or ToVector reads it.
package cells

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/table"
)

// cell is the bits of a float64, or else a NaN whose payload refers to a
// text. A large table of numbers thus costs eight bytes a cell.
type cell uint64

const (
	blank     cell = 0x7ff9 << 48
	firstText      = blank + 1
)

func (c cell) isFloat() bool  { return c>>48 != blank>>48 }
func (c cell) float() float64 { return math.Float64frombits(uint64(c)) }

// kind is what a cell looks like to layout detection.
type kind uint8

const (
	kindBlank   kind = iota
	kindNumber       // under some decimal mark
	kindMissing      // n/a and the like: a label, or a gap among numbers
	kindWord
)

type text struct {
	s    string
	kind kind
}

// paged is a list that grows without copying.
type paged[T cell | gridRow] struct {
	pages [][]T
	n     int
}

const pageBits = 16

func (p *paged[T]) at(i int) T { return p.pages[i>>pageBits][i&(1<<pageBits-1)] }

func (p *paged[T]) add(v T) {
	page := p.n >> pageBits
	if page == len(p.pages) {
		p.pages = append(p.pages, make([]T, 0, min(page, 1)<<pageBits))
	}
	p.pages[page] = append(p.pages[page][:p.n&(1<<pageBits-1)], v)
	p.n++
}

// gridRow gives where a row's cells end, and its number in a spreadsheet.
type gridRow struct{ end, number int32 }

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

// Grid holds the rows of a text file or worksheet that are not blank.
type Grid struct {
	cells paged[cell]
	rows  paged[gridRow]
	texts []text
	index map[string]cell

	separator  byte         // 0 for a worksheet
	mark       numeral.Mark // given, or shown by the cell markedBy
	markedBy   string
	legacy     string // the first text that was not UTF-8
	extraLines []int  // a row number for each line that starts no row
	bareRows   []int  // numbers of the rows with nothing but separators

	opening opening
	quoted  [labelRows]uint64 // a bit for each of the first cells that had quotes and no need of them

	rowStart, filled int // the open row's first cell; all cells that are not blank
	rowFilled        bool
}

// Numbers this near the top or the left may be labels such as 007 or 1.10,
// so their text is kept.
const labelRows, labelCols = 12, 2

// NewGrid returns an empty grid. The separator is 0 for a worksheet.
func NewGrid(separator byte, mark numeral.Mark) *Grid { return &Grid{separator: separator, mark: mark} }

// Add appends a cell to the open row.
func (g *Grid) Add(field []byte) {
	g.opening.add(field)
	c := g.classify(bytes.TrimSpace(field))
	if c != blank {
		g.rowFilled = true
		g.filled++
	}
	g.cells.add(c)
}

// AddQuoted is Add for a field that stood in quotes.
func (g *Grid) AddQuoted(field []byte) {
	if g.rows.n < labelRows && !bytes.ContainsAny(field, ",;| ") {
		g.quoted[g.rows.n] |= 1 << (g.cells.n - g.rowStart)
	}
	g.Add(field)
}

func (g *Grid) wasQuoted(i, j int) bool { return g.quoted[i]>>j&1 == 1 }

// EndRow closes the open row, which has this number in a spreadsheet.
func (g *Grid) EndRow(number int) error {
	g.opening.end(number, g.rowFilled)
	switch {
	case g.cells.n > table.MaxEntries || number > math.MaxInt32:
		return table.ErrTooMany
	case g.rowFilled:
		g.rows.add(gridRow{int32(g.cells.n), int32(number)})
	case g.cells.n > g.rowStart+1 && g.separator != 0 && len(g.bareRows) < 100:
		g.bareRows = append(g.bareRows, number)
		fallthrough
	default:
		g.cells.n = g.rowStart
		if g.rows.n < labelRows {
			g.quoted[g.rows.n] = 0
		}
	}
	g.rowStart = g.cells.n
	g.rowFilled = false
	return nil
}

// AddLine records a line of the file that starts no row. It follows the start of the row with this number.
func (g *Grid) AddLine(number int) { g.extraLines = append(g.extraLines, number) }

// LegacyText returns the first text that was not UTF-8, or "".
func (g *Grid) LegacyText() string { return g.legacy }

// CheckFill refuses a grid that is nearly all padding.
func (g *Grid) CheckFill() error { return table.CheckFill(g.cells.n, g.filled) }

func (g *Grid) span(i int) (from, to int) {
	if i > 0 {
		from = int(g.rows.at(i - 1).end)
	}
	return from, int(g.rows.at(i).end)
}

// releaseAbove frees the rows before i, which must not be used again.
func (g *Grid) releaseAbove(i int) {
	from, _ := g.span(i)
	clear(g.cells.pages[:from>>pageBits])
	clear(g.rows.pages[:max(i-1, 0)>>pageBits])
}

// fields counts the cells of row i, blank ones included.
func (g *Grid) fields(i int) int {
	from, to := g.span(i)
	return to - from
}

func (g *Grid) at(i, j int) cell {
	if from, to := g.span(i); j >= 0 && from+j < to {
		return g.cells.at(from + j)
	}
	return blank
}

func (g *Grid) kind(i, j int) kind { return g.kindOf(g.at(i, j)) }

func (g *Grid) kindOf(c cell) kind {
	switch {
	case c == blank:
		return kindBlank
	case c.isFloat():
		return kindNumber
	default:
		return g.texts[c-firstText].kind
	}
}

func (g *Grid) text(c cell) string {
	switch {
	case c == blank:
		return ""
	case c.isFloat():
		return strconv.FormatFloat(c.float(), 'f', -1, 64)
	}
	return g.texts[c-firstText].s
}

func (g *Grid) label(i, j int) string { return naming.Unguard(g.text(g.at(i, j))) }

// whole returns the cell's value if it is a whole number that is not negative.
func (g *Grid) whole(i, j int) (int, bool) { return g.wholeOf(g.at(i, j)) }

func (g *Grid) wholeOf(c cell) (int, bool) {
	if c.isFloat() {
		return int(c.float()), numeral.IsIndex(c.float())
	}
	v, ok := g.roughly(c)
	return int(v), ok && numeral.IsIndex(v) && (g.mark != numeral.AnyMark || !strings.Contains(g.text(c), ","))
}

// roughly returns a cell's number, before the decimal mark is sure.
func (g *Grid) roughly(c cell) (float64, bool) {
	if c.isFloat() || g.kindOf(c) != kindNumber {
		return c.float(), c.isFloat()
	}
	v, err := numeral.ParseWritten(g.text(c), g.mark)
	return v, err == nil
}
