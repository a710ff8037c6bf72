package canvas

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/words"
)

func TestKeysAreDrawnWholeAndLabelsStayText(t *testing.T) {
	label := words.Printable("`a`" + words.Key("b"))
	text := words.Keyed("Press `enter` or `→`, for ") + label
	for _, c := range []struct {
		look  Look
		width int
		want  string
	}{
		{Look{Depth: TrueColor}, 40, "Press [enter] or [→], for `a`??b?"},
		{Look{Depth: NoColor}, 13, "Press [enter]|or [→], for|`a`??b?"},
		{Look{ASCII: true}, 12, "Press|[enter] or|[->], for|`a`??b?"},
	} {
		cells := New(c.width, 4, NewTheme(c.look))
		rows := strings.Split(ansi.Strip(paragraph(cells, text)), "\n")
		for k := range rows {
			rows[k] = strings.TrimSpace(rows[k])
		}
		if got := strings.TrimRight(strings.Join(rows, "|"), "|"); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	if got := ansi.Strip(paragraph(New(4, 2, NewTheme(Look{})), words.Key("enter"))); got != "[ent\ner] " {
		t.Errorf("a key wider than its line gives %q", got)
	}
}

func paragraph(c Canvas, text string) string {
	c.Paragraph(text, Style{})
	return c.String()
}
