// Package numeral reads numbers as programs and people write them, and writes them exactly.
package numeral

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unsafe"
)

// These complete a sentence that begins with the quoted text.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrRange     = errors.New("is outside the range of 64-bit floating point")
)

// ParseDigits reads a whole number that a float64 holds exactly.
func ParseDigits(b []byte) (n int, ok bool) {
	for _, c := range b {
		c -= '0'
		if c > 9 {
			return 0, false
		}
		n = n*10 + int(c)
	}
	if len(b) == 0 || len(b) > 15 {
		return 0, false
	}
	return n, true
}

// ParseFloat reads a number as programs write it.
func ParseFloat(b []byte) (float64, error) {
	// ParseFloat keeps no reference to its argument, so the copy can be saved.
	v, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(b), len(b)), 64)
	switch {
	case err != nil && errors.Is(err, strconv.ErrRange):
		return 0, ErrRange
	case err != nil, bytes.IndexByte(b, '_') >= 0:
		return 0, ErrNotNumber
	case v == 0 && underflows(b):
		return 0, ErrRange
	}
	return v, nil
}

// underflows reports whether text that was rounded to 0 is not 0.
func underflows(b []byte) bool {
	for _, c := range b {
		if c == 'e' || c == 'E' {
			break
		}
		if c >= '1' && c <= '9' {
			return true
		}
	}
	return false
}

// IsIndex holds for a whole number that is not negative.
func IsIndex(v float64) bool { return v >= 0 && v < 1e15 && v == math.Trunc(v) }

// plainDigits maps typographic digits, signs and group marks to ASCII.
func plainDigits(r rune) rune {
	switch {
	case r >= '\uff0b' && r <= '\uff19': // full-width + , - . / and digits
		return r - '\uff0b' + '+'
	case r == '\u2212':
		return '-'
	case r == '\u00a0', r == '\u202f', r == '\u2009', r == '\'', r == '\u2019':
		return ' '
	}
	return r
}

// Whole parts with their thousands grouped, the Indian way included.
var (
	groupedForPoint = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|(,\d\d)+,\d{3}|( \d{3})+)$`)
	groupedForComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+)$`)
)

// ParseWritten reads a number as people write it, given the decimal mark.
func ParseWritten(s string, mark Mark) (float64, error) {
	separator := "."
	groupMarks := ", "
	grouped := groupedForPoint
	if mark == Comma {
		separator = ","
		groupMarks = ". "
		grouped = groupedForComma
	}
	whole, fraction, found := strings.Cut(strings.Map(plainDigits, s), separator)
	var space [40]byte
	plain := append(space[:0], whole...)
	if at := strings.IndexAny(whole, groupMarks); at >= 0 {
		if !grouped.MatchString(whole) {
			return 0, ErrNotNumber
		}
		plain = append(space[:0], strings.ReplaceAll(whole, whole[at:at+1], "")...)
	}
	if found {
		plain = append(append(plain, '.'), fraction...)
	}
	return ParseFloat(plain)
}

// BothWays is what a text means under either decimal mark.
type BothWays struct {
	Point, Comma       float64
	pointErr, commaErr error
}

// ReadBothWays reads s under each decimal mark.
func ReadBothWays(s string) (r BothWays) {
	r.Point, r.pointErr = ParseWritten(s, Point)
	r.Comma, r.commaErr = ParseWritten(s, Comma)
	return r
}

// IsNumber holds if either mark makes a number, even one out of range.
func (r BothWays) IsNumber() bool {
	return !errors.Is(r.pointErr, ErrNotNumber) || !errors.Is(r.commaErr, ErrNotNumber)
}

// IsAmbiguous holds for 1,234 and 1.234.
func (r BothWays) IsAmbiguous() bool {
	return r.pointErr == nil && r.commaErr == nil && r.Point != r.Comma && !math.IsNaN(r.Point)
}

// Shows returns the only mark under which the text is a number.
func (r BothWays) Shows() Mark {
	switch {
	case r.pointErr == nil && r.commaErr != nil:
		return Point
	case r.commaErr == nil && r.pointErr != nil:
		return Comma
	}
	return AnyMark
}

// ParseComplex reads 1+2i and NumPy's (1+2j). A bare 2i is more likely a label.
func ParseComplex(s string) (complex128, bool) {
	inner := strings.TrimSuffix(strings.TrimPrefix(s, "("), ")")
	imaginary := strings.HasSuffix(inner, "i") || strings.HasSuffix(inner, "j")
	if !imaginary || inner == s && !strings.ContainsAny(s[1:], "+-") {
		return 0, false
	}
	v, err := strconv.ParseComplex(inner[:len(inner)-1]+"i", 128)
	return v, err == nil
}

// CutPercent takes the sign off a percentage.
func CutPercent(s string) (number string, found bool) {
	number, found = strings.CutSuffix(s, "%")
	return strings.TrimSpace(number), found
}

// IsDash recognises the dashes that stand for an empty cell.
func IsDash(s string) bool { return s == "-" || s == "\u2013" || s == "\u2014" }

// IsMissing recognises what people and programs put in place of a number.
func IsMissing(s string) bool {
	switch strings.ToLower(s) {
	case "na", "n/a", "n.a.", "nan", "null", "none", ".", "..", "...", "?", "#n/a":
		return true
	}
	return IsDash(s) || strings.HasPrefix(s, "#") && strings.ContainsAny(s[len(s)-1:], "!?")
}
