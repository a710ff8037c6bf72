package formula

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

const (
	columnSyntax = `\$?[A-Za-z]{1,3}`
	rowSyntax    = `\$?[1-9]\d{0,6}`
	cellSyntax   = columnSyntax + rowSyntax
	areaSyntax   = cellSyntax + `(?::` + cellSyntax + `)?|` + columnSyntax + `:` + columnSyntax + `|` +
		rowSyntax + `:` + rowSyntax
)

var (
	referenceToken = regexp.MustCompile(`^(?:'((?:[^']|'')+)'!|([\pL\pN_.]+)!)?(` + areaSyntax + `)\b`)
	wholeArea      = regexp.MustCompile(`^(?:` + areaSyntax + `)$`)
)

// reference returns nil unless one comes next.
func (p *parser) reference() *Reference {
	m := referenceToken.FindStringSubmatch(p.rest)
	if m == nil {
		return nil
	}
	area, ok := shiftedArea(m[3], p.Down, p.Right)
	if !ok {
		return nil
	}
	p.rest = p.rest[len(m[0]):]
	return &Reference{cmp.Or(m[2], strings.ReplaceAll(m[1], "''", "'")), area}
}

// ParseArea reads a cell such as B2, or a block such as B2:G7.
func ParseArea(s string) (reading.Area, bool) {
	if !wholeArea.MatchString(s) {
		return reading.Area{}, false
	}
	return shiftedArea(s, 0, 0)
}

func shiftedArea(s string, down, right int) (a reading.Area, ok bool) {
	first, last, _ := strings.Cut(s, ":")
	a = corner(first, down, right)
	b := corner(cmp.Or(last, first), down, right)
	a = reading.Area{
		Top: min(a.Top, b.Top), Bottom: max(a.Bottom, b.Bottom),
		Left: min(a.Left, b.Left), Right: max(a.Right, b.Right),
	}
	return a, a.Top >= 0 && a.Left >= 0 && a.Bottom <= MaxRows && a.Right <= MaxColumns
}

// corner reads a cell, a column or a row, and moves the parts that no dollar sign holds.
func corner(s string, down, right int) reading.Area {
	a := reading.Area{Bottom: MaxRows, Right: MaxColumns}
	letters := strings.TrimRight(s, "$0123456789")
	if letters != "" {
		a.Right = reading.ColumnNumber(strings.ToUpper(strings.TrimPrefix(letters, "$")))
		if letters[0] != '$' {
			a.Right += right
		}
		a.Left = a.Right - 1
	}
	if digits := s[len(letters):]; digits != "" {
		a.Bottom, _ = numeral.ParseDigits([]byte(strings.TrimPrefix(digits, "$")))
		if digits[0] != '$' {
			a.Bottom += down
		}
		a.Top = a.Bottom - 1
	}
	return a
}
