package setup

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/matrixfile"
)

// Base is the number of the first row and column: 1, unless the file counted from 0.
func (s *Setup) Base() int {
	if s.Table.ZeroBased {
		return 0
	}
	return 1
}

// Labels returns one side's raw labels, or nil.
func (s *Setup) Labels(side Side) []string {
	if side == Rows {
		return s.Table.RowLabels
	}
	return s.Table.ColLabels
}

// Label returns a line's printable label, or else its number.
func (s *Setup) Label(side Side, k int) string {
	if labels := s.Labels(side); labels != nil && labels[k] != "" {
		return ansi.Truncate(matrixfile.Printable(labels[k]), 40, "…")
	}
	return strconv.Itoa(k + s.Base())
}

// Cell names a cell, as in "entry (North, Rail)".
func (s *Setup) Cell(i, j int) string {
	return fmt.Sprintf("entry (%s, %s)", s.Label(Rows, i), s.Label(Cols, j))
}

// Lines names ascending rows or columns, as in "rows 1–16, 20 and 31".
func (s *Setup) Lines(side Side, lines []int) string {
	const most = 5
	var items []string
	k := 0
	for k < len(lines) && (len(items) < most || k == len(lines)-1) {
		end := k
		for s.Labels(side) == nil && end+1 < len(lines) && lines[end+1] == lines[end]+1 {
			end++
		}
		if end < k+2 {
			items, k = append(items, s.Label(side, lines[k])), k+1
		} else {
			items, k = append(items, s.Label(side, lines[k])+"–"+s.Label(side, lines[end])), end+1
		}
	}
	if k < len(lines) {
		items = append(items, Count(len(lines)-k)+" more")
	}
	return side.Noun() + Plural(len(lines), " ", "s ") + List(items)
}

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

// Capital upper-cases the first letter.
func Capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 {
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
