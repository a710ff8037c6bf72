package matrixfile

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
	errNotNumber = errors.New("is not a number")
	errRange     = errors.New("is outside the range of 64-bit floating point")
)

// parseDigits reads a whole number that a float64 holds exactly.
func parseDigits(b []byte) (n int, ok bool) {
	for _, c := range b {
		if c -= '0'; c > 9 {
			return 0, false
		}
		n = n*10 + int(c)
	}
	if len(b) == 0 || len(b) > 15 {
		return 0, false
	}
	return n, true
}

// parseFloat reads a number as programs write it.
func parseFloat(b []byte) (float64, error) {
	// ParseFloat keeps no reference to its argument, so the copy can be saved.
	v, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(b), len(b)), 64)
	switch {
	case err != nil && errors.Is(err, strconv.ErrRange):
		return 0, errRange
	case err != nil, bytes.IndexByte(b, '_') >= 0:
		return 0, errNotNumber
	case v == 0 && underflows(b):
		return 0, errRange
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

func isIndex(v float64) bool { return v >= 0 && v < 1e15 && v == math.Trunc(v) }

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

// parseWritten reads a number as people write it, given the decimal mark.
func parseWritten(s string, mark Decimal) (float64, error) {
	separator, groupMarks, grouped := ".", ", ", groupedForPoint
	if mark == DecimalComma {
		separator, groupMarks, grouped = ",", ". ", groupedForComma
	}
	whole, fraction, found := strings.Cut(strings.Map(plainDigits, s), separator)
	var space [40]byte
	plain := append(space[:0], whole...)
	if at := strings.IndexAny(whole, groupMarks); at >= 0 {
		if !grouped.MatchString(whole) {
			return 0, errNotNumber
		}
		plain = append(space[:0], strings.ReplaceAll(whole, whole[at:at+1], "")...)
	}
	if found {
		plain = append(append(plain, '.'), fraction...)
	}
	return parseFloat(plain)
}

// reading is what a text means under either decimal mark.
type reading struct {
	point, comma       float64
	pointErr, commaErr error
}

func readBothWays(s string) (r reading) {
	r.point, r.pointErr = parseWritten(s, DecimalPoint)
	r.comma, r.commaErr = parseWritten(s, DecimalComma)
	return r
}

func (r reading) isNumber() bool {
	return !errors.Is(r.pointErr, errNotNumber) || !errors.Is(r.commaErr, errNotNumber)
}

// isAmbiguous holds for 1,234 and 1.234.
func (r reading) isAmbiguous() bool {
	return r.pointErr == nil && r.commaErr == nil && r.point != r.comma && !math.IsNaN(r.point)
}

// shows returns the only mark under which the text is a number.
func (r reading) shows() Decimal {
	switch {
	case r.pointErr == nil && r.commaErr != nil:
		return DecimalPoint
	case r.commaErr == nil && r.pointErr != nil:
		return DecimalComma
	}
	return DecimalAuto
}

// parseComplex reads 1+2i and NumPy's (1+2j). A bare 2i is more likely a label.
func parseComplex(s string) (complex128, bool) {
	inner := strings.TrimSuffix(strings.TrimPrefix(s, "("), ")")
	if !strings.HasSuffix(inner, "i") && !strings.HasSuffix(inner, "j") || inner == s && !strings.ContainsAny(s[1:], "+-") {
		return 0, false
	}
	v, err := strconv.ParseComplex(inner[:len(inner)-1]+"i", 128)
	return v, err == nil
}

func isDash(s string) bool { return s == "-" || s == "\u2013" || s == "\u2014" }

// isMissing recognises what people and programs put in place of a number.
func isMissing(s string) bool {
	switch strings.ToLower(s) {
	case "na", "n/a", "n.a.", "nan", "null", "none", ".", "..", "...", "?", "#n/a":
		return true
	}
	return isDash(s) || strings.HasPrefix(s, "#") && strings.ContainsAny(s[len(s)-1:], "!?")
}
