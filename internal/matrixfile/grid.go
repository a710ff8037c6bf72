package matrixfile

import (
	"bytes"
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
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

// grid holds the rows of a text file or worksheet that are not blank.
type grid struct {
	cells paged[cell]
	rows  paged[gridRow]
	texts []text
	index map[string]cell

	separator  byte    // 0 for a worksheet
	mark       Decimal // given, or shown by the cell markedBy
	markedBy   string
	legacy     string // the first text that was not UTF-8
	extraLines []int  // a row number for each line that starts no row
	bareRows   []int  // numbers of the rows with nothing but separators

	rowStart, filled int // the open row's first cell; all cells that are not blank
	rowFilled        bool
}

// Numbers this near the top or the left may be labels such as 007 or 1.10,
// so their text is kept.
const labelRows, labelCols = 12, 2

func (g *grid) add(field []byte) {
	c := g.classify(bytes.TrimSpace(field))
	if c != blank {
		g.rowFilled = true
		g.filled++
	}
	g.cells.add(c)
}

func (g *grid) endRow(number int) error {
	switch {
	case g.cells.n > maxEntries || number > math.MaxInt32:
		return errTooMany
	case g.rowFilled:
		g.rows.add(gridRow{int32(g.cells.n), int32(number)})
	case g.cells.n > g.rowStart+1 && g.separator != 0 && len(g.bareRows) < 100:
		g.bareRows = append(g.bareRows, number)
		fallthrough
	default:
		g.cells.n = g.rowStart
	}
	g.rowStart, g.rowFilled = g.cells.n, false
	return nil
}

func (g *grid) classify(field []byte) cell {
	if len(field) == 0 {
		return blank
	}
	if n, ok := parseDigits(field); ok && (field[0] != '0' || len(field) == 1) {
		return cell(math.Float64bits(float64(n)))
	}
	if g.rows.n >= labelRows && g.cells.n-g.rowStart >= labelCols {
		if v, ok := g.settled(field); ok && v-v == 0 {
			return cell(math.Float64bits(v))
		}
	}
	return g.intern(field)
}

// settled reads a number whose value no later cell can change.
func (g *grid) settled(field []byte) (float64, bool) {
	if g.mark == DecimalPoint || g.separator == 0 {
		if v, err := parseFloat(field); err == nil {
			return v, g.mark == DecimalPoint || isStoredNumber(string(field))
		}
	}
	if _, known := g.index[string(field)]; known {
		return 0, false
	}
	if g.mark == DecimalAuto {
		if g.noticeMark(string(field)); g.mark == DecimalAuto {
			v, err := parseFloat(field)
			return v, err == nil && bytes.IndexByte(field, '.') < 0
		}
	}
	v, err := parseWritten(string(field), g.mark)
	return v, err == nil
}

// noticeMark adopts the decimal mark that s shows, if it shows one.
func (g *grid) noticeMark(s string) {
	if g.separator == 0 && isStoredNumber(s) {
		return
	}
	if mark := readBothWays(s).shows(); mark != DecimalAuto {
		g.mark, g.markedBy = mark, s
	}
}

// isStoredNumber holds for what a workbook stores in a number cell. That has
// a decimal point in every locale, and no zeros at the end of the fraction.
func isStoredNumber(s string) bool {
	_, err := parseFloat([]byte(s))
	_, fraction, _ := strings.Cut(s, ".")
	return err == nil && (len(fraction) != 3 || fraction[2] != '0')
}

func (g *grid) intern(field []byte) cell {
	if c, ok := g.index[string(field)]; ok {
		return c
	}
	key := string(field)
	s := key
	if !utf8.ValidString(s) {
		if s = strings.TrimSpace(fromWindows1252(field)); g.legacy == "" {
			g.legacy = s
		}
	}
	// Fixed-width exports pad with NUL, and DOS ends a file with ctrl+Z.
	if s = strings.Trim(s, "\x00\x1a\ufeff "); s == "" {
		return blank
	}
	if g.index == nil {
		g.index = map[string]cell{}
	}
	c := firstText + cell(len(g.texts))
	g.index[key], g.texts = c, append(g.texts, text{s, textKind(s)})
	return c
}

func textKind(s string) kind {
	if isMissing(s) {
		return kindMissing
	}
	if _, err := parseFloat([]byte(s)); err == nil {
		return kindNumber
	}
	if _, ok := parseComplex(s); ok || readBothWays(s).isNumber() {
		return kindNumber
	}
	return kindWord
}

func (g *grid) span(i int) (from, to int) {
	if i > 0 {
		from = int(g.rows.at(i - 1).end)
	}
	return from, int(g.rows.at(i).end)
}

// releaseAbove frees the rows before i, which must not be used again.
func (g *grid) releaseAbove(i int) {
	from, _ := g.span(i)
	clear(g.cells.pages[:from>>pageBits])
	clear(g.rows.pages[:max(i-1, 0)>>pageBits])
}

// fields counts the cells of row i, blank ones included.
func (g *grid) fields(i int) int {
	from, to := g.span(i)
	return to - from
}

func (g *grid) at(i, j int) cell {
	if from, to := g.span(i); j >= 0 && from+j < to {
		return g.cells.at(from + j)
	}
	return blank
}

func (g *grid) kind(i, j int) kind { return g.kindOf(g.at(i, j)) }

func (g *grid) kindOf(c cell) kind {
	switch {
	case c == blank:
		return kindBlank
	case c.isFloat():
		return kindNumber
	default:
		return g.texts[c-firstText].kind
	}
}

func (g *grid) text(c cell) string {
	switch {
	case c == blank:
		return ""
	case c.isFloat():
		return strconv.FormatFloat(c.float(), 'f', -1, 64)
	}
	return g.texts[c-firstText].s
}

func (g *grid) label(i, j int) string { return unguard(g.text(g.at(i, j))) }

// whole returns the cell's value if it is a whole number that is not negative.
func (g *grid) whole(i, j int) (int, bool) {
	c := g.at(i, j)
	v := c.float()
	if !c.isFloat() && g.kind(i, j) == kindNumber {
		var err error
		if v, err = parseWritten(g.text(c), g.mark); err != nil || g.mark == DecimalAuto && strings.Contains(g.text(c), ",") {
			return 0, false
		}
	}
	return int(v), isIndex(v)
}

func (g *grid) number(i int) int { return int(g.rows.at(i).number) }

// rowFrom returns the first row whose number is at least number.
func (g *grid) rowFrom(number int) int {
	return sort.Search(g.rows.n, func(i int) bool { return g.number(i) >= number })
}

// gapAbove reports whether blank rows come between rows i-1 and i.
func (g *grid) gapAbove(i int) bool { return i > 0 && g.number(i) > g.number(i-1)+1 }

func (g *grid) lineOf(number int) int { return number + sort.SearchInts(g.extraLines, number) }

func (g *grid) rowName(i int) string {
	if g.separator == 0 {
		return fmt.Sprintf("row %d", g.number(i))
	}
	return fmt.Sprintf("line %d", g.lineOf(g.number(i)))
}

func (g *grid) cellName(i, j int) string {
	name := fmt.Sprintf("cell %s%d", columnName(j), g.number(i))
	if g.separator == 0 {
		return name
	}
	return g.rowName(i) + ", " + name
}
