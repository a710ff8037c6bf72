package setup

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// List joins items as in "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Plural picks the form for a count.
func Plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Counted writes a count with its noun, as in "1 entry" or "1,200 entries".
func Counted(n int, one, many string) string { return Count(n) + " " + Plural(n, one, many) }

// Capital upper-cases the first letter, unless the first word may be a file's name.
func Capital(s string) string {
	word, _, _ := strings.Cut(s, " ")
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 || strings.ContainsAny(word, `./\_:`) {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// Count writes a non-negative count with its thousands apart.
func Count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), n%1000)
}

// Number writes v to at most the given significant digits, with no exponent
// unless it is very large or small.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	if size >= math.Pow(10, float64(digits))-0.5 && size < 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// Value writes a real or complex entry.
func Value(v complex128) string {
	if imag(v) == 0 {
		return Number(real(v), 6)
	}
	return fmt.Sprintf("%.4g%+.4gi", real(v), imag(v))
}

// Distinct writes two numbers with enough digits to tell them apart.
func Distinct(a, b float64) (string, string) {
	digits := 6
	for digits < 17 && Number(a, digits) == Number(b, digits) {
		digits++
	}
	return Number(a, digits), Number(b, digits)
}

// Duration writes a time to three digits at most.
func Duration(d time.Duration) string {
	if d < time.Second {
		return Number(max(d.Seconds()*1000, 0.001), 3) + " ms"
	}
	return Number(d.Seconds(), 3) + " s"
}
