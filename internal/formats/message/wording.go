package message

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/words"
)

// Quote shows user text in a message, shortened.
func Quote(s string) string {
	const most = 40
	n := 0
	for i := range s {
		n++
		if n > most {
			s = s[:i] + "..."
			break
		}
	}
	return `"` + words.Printable(s) + `"`
}

// QuoteList shows the first few of names.
func QuoteList(names []string) string {
	const most = 5
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, Quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}

// Count gives "1 row" or "2000 rows". Like the numbers in a file, and unlike
// words.Counted, it does not group the thousands.
func Count(n int, one, many string) string { return strconv.Itoa(n) + " " + words.Plural(n, one, many) }

// Alternatives joins items as in "a, b or c".
func Alternatives(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " or " + items[last]
}
