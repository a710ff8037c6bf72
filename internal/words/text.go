// Package words writes numbers, plurals and users' text for people to read.
package words

import (
	"strings"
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

// Printable makes user text safe for a terminal. Tabs and line breaks become
// spaces. Other control characters, bidirectional controls and invalid UTF-8
// become U+FFFD.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}
