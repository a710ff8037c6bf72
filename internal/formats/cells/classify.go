package cells

import (
	"bytes"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/source"
)

func (g *Grid) classify(field []byte) cell {
	if len(field) == 0 {
		return blank
	}
	if n, ok := numeral.ParseDigits(field); ok && (field[0] != '0' || len(field) == 1) {
		return cell(math.Float64bits(float64(n)))
	}
	if g.rows.n >= labelRows && g.cells.n-g.rowStart >= labelCols && !isDigits(field) {
		if v, ok := g.settled(field); ok && v-v == 0 {
			return cell(math.Float64bits(v))
		}
	}
	return g.intern(field)
}

// isDigits holds for a code such as 007, or one too long for a float64.
func isDigits(field []byte) bool {
	for _, c := range field {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}

// settled reads a number whose value no later cell can change.
func (g *Grid) settled(field []byte) (float64, bool) {
	if g.mark == numeral.Point || g.separator == 0 {
		if v, err := numeral.ParseFloat(field); err == nil {
			return v, g.mark == numeral.Point || isStoredNumber(string(field))
		}
	}
	if _, known := g.index[string(field)]; known {
		return 0, false
	}
	if g.mark == numeral.AnyMark {
		g.noticeMark(string(field))
		if g.mark == numeral.AnyMark {
			v, err := numeral.ParseFloat(field)
			return v, err == nil && bytes.IndexByte(field, '.') < 0
		}
	}
	v, err := numeral.ParseWritten(string(field), g.mark)
	return v, err == nil
}

// noticeMark adopts the decimal mark that s shows, if it shows one.
func (g *Grid) noticeMark(s string) {
	if g.separator == 0 && isStoredNumber(s) {
		return
	}
	number, _ := numeral.CutPercent(s)
	if mark := numeral.ReadBothWays(number).Shows(); mark != numeral.AnyMark {
		g.mark = mark
		g.markedBy = s
	}
}

// isStoredNumber holds for what a workbook stores in a number cell. That has
// a decimal point in every locale, and no zeros at the end of the fraction.
func isStoredNumber(s string) bool {
	_, err := numeral.ParseFloat([]byte(s))
	_, fraction, _ := strings.Cut(s, ".")
	return err == nil && (len(fraction) != 3 || fraction[2] != '0')
}

func (g *Grid) intern(field []byte) cell {
	if c, ok := g.index[string(field)]; ok {
		return c
	}
	key := string(field)
	s := key
	if !utf8.ValidString(s) {
		s = strings.TrimSpace(source.FromWindows1252(field))
		if g.legacy == "" {
			g.legacy = s
		}
	}
	// Fixed-width exports pad with NUL, and DOS ends a file with ctrl+Z.
	s = strings.Trim(s, "\x00\x1a\ufeff ")
	if s == "" {
		return blank
	}
	if g.index == nil {
		g.index = map[string]cell{}
	}
	c := firstText + cell(len(g.texts))
	g.index[key] = c
	g.texts = append(g.texts, text{s, textKind(s)})
	return c
}

func textKind(s string) kind {
	if numeral.IsMissing(s) {
		return kindMissing
	}
	if _, err := numeral.ParseFloat([]byte(s)); err == nil {
		return kindNumber
	}
	if _, ok := numeral.ParseComplex(s); ok || numeral.ReadBothWays(s).IsNumber() {
		return kindNumber
	}
	return kindWord
}
