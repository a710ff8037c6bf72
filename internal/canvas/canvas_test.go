package canvas_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/canvas"
)

var pieces = []string{
	"a", " ", "東", "é", "e\u0301", "\u0301", "👩\u200d🔬", "🇳🇱", "❤\ufe0f", "\x1b[31m", "\n", "\u202e", "\xff", "δ", "‖",
}

func randomText(random *rand.Rand) (text string) {
	for range random.IntN(12) {
		text += pieces[random.IntN(len(pieces))]
	}
	return text
}

func TestAnyTextAnywhereKeepsTheGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		c := canvas.New(1+random.IntN(12), 2, canvas.NewTheme(canvas.Look{ASCII: trial%3 == 0}))
		for range 6 {
			c.Sub(random.IntN(6), random.IntN(2), random.IntN(12), 1).Text(random.IntN(10)-3, 0, randomText(random),
				c.Red)
		}
		for line := range strings.SplitSeq(ansi.Strip(c.String()), "\n") {
			if ansi.StringWidth(line) != c.W || ansi.StringWidthWc(line) != c.W ||
				strings.ContainsFunc(line, unicode.IsControl) ||
				c.ASCII && len(line) != c.W {
				t.Fatalf("%q is not %d plain cells", line, c.W)
			}
		}
	}
}

func TestWrapLosesNothing(t *testing.T) {
	random, theme := rand.New(rand.NewPCG(2, 2)), canvas.NewTheme(canvas.Look{})
	for range 2000 {
		text, width, total := strings.ReplaceAll(randomText(random), "\n", " "), 2+random.IntN(8), 0
		for _, line := range theme.Wrap(text, width) {
			if theme.Width(line) > width {
				t.Fatalf("%q is wider than %d", line, width)
			}
			for word := range strings.FieldsSeq(line) {
				total += theme.Width(word)
			}
		}
		for word := range strings.FieldsSeq(text) {
			total -= theme.Width(word)
		}
		if total != 0 || theme.Width(theme.Fit(text, width)) > width {
			t.Fatalf("%q changed by %d cells at width %d", text, total, width)
		}
	}
}
