// Package naming compares, recognises and guards the labels of rows and columns.
package naming

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/matscale/matscale/internal/words"
)

// Keys applies key to each label.
func Keys(labels []string, key func(string) string) []string {
	out := make([]string, len(labels))
	for i, label := range labels {
		out[i] = key(label)
	}
	return out
}

// Joint stands between the parts of a label that comes from several columns.
const Joint = " / "

// Join leaves out empty parts, and a total that a merged cell repeats.
func Join(parts []string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	var kept []string
	for k, part := range parts {
		if part != "" && (k == 0 || part != parts[k-1] || !IsTotal(part)) {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, Joint)
}

// Repeated lists the names that occur more than once.
func Repeated(names []string) (found []string) {
	seen := make(map[string]int, len(names))
	for _, name := range names {
		seen[name]++
		if seen[name] == 2 {
			found = append(found, name)
		}
	}
	return found
}

// Key makes labels that look the same compare equal.
func Key(label string) string {
	if !strings.ContainsFunc(label, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return label
	}
	return norm.NFKC.String(strings.Join(strings.Fields(words.Printable(label)), " "))
}

var totalWords = regexp.MustCompile(`(?i)(^|[^\pL])((sub|grand|row|col|column)?(totals?|sums?)|` +
	`totaal|totale|totalt|totaux|summe|summa|suma|gesamt|insgesamt|razem|итого|всего)($|[^\pL])|` +
	`^(all|margins?|targets?|合计|合計|总计|總計|계|합계|Σ)$`)

var totalStems = []string{"tota", "sum", "gesamt", "razem", "all", "margin", "target"}

// IsTotal recognises the label of a line of totals.
func IsTotal(label string) bool {
	// Most labels can be ruled out without the pattern, which is slow.
	lower := strings.ToLower(label)
	holds := func(stem string) bool { return strings.Contains(lower, stem) }
	isForeign := strings.ContainsFunc(label, func(r rune) bool { return r > unicode.MaxASCII })
	return (isForeign || slices.ContainsFunc(totalStems, holds)) && totalWords.MatchString(label)
}

// formulaStarts are the characters with which a spreadsheet starts a formula.
const formulaStarts = "=+-@＝＋－＠"

func needsGuard(label string) bool {
	return strings.IndexAny(strings.TrimLeft(label, "' "), formulaStarts) == 0
}

// Guard puts an apostrophe before a formula. One that already has apostrophes
// gets another, so that unguard is its exact inverse.
func Guard(label string) string {
	if needsGuard(label) {
		return "'" + label
	}
	return label
}

// Unguard undoes Guard.
func Unguard(label string) string {
	if strings.HasPrefix(label, "'") && needsGuard(label) {
		return label[1:]
	}
	return label
}
