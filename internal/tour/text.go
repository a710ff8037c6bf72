package tour

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Text is a paragraph, with places for the run's numbers.
type Text []piece

// Span is some printable words, or a words.Key.
type Span struct {
	Text string
	Bold bool
	Lead bool // it is the bullet or number of a list's item
}

type piece struct {
	Span
	live *value // nil for fixed words
	at   place
}

// Say fills in the numbers.
func (t Text) Say(s *scene.Scene) []Span {
	spans := make([]Span, len(t))
	for k, p := range t {
		spans[k] = p.Span
		if p.live != nil {
			spans[k].Text = p.live.read(s)
		}
	}
	return spans
}

func (t Text) check(stop *Stop, s *setup.Setup) error {
	for _, p := range t {
		if p.live != nil && p.live.check != nil {
			if err := p.live.check(stop, s); err != nil {
				return p.at.errorf("%s: %v", p.Text, err)
			}
		}
	}
	return nil
}

var (
	inline  = regexp.MustCompile(`\\[[:punct:]]|\*\*|\{[^{}]*\}?|` + "`[^`]+`")
	escaped = regexp.MustCompile(`\\([[:punct:]])`)

	keyNames = []string{"enter", "space", "backspace", "tab", "esc", "↑↓", "←→"}
)

func unescape(text string) string { return escaped.ReplaceAllString(text, "$1") }

func parseText(b block) (t Text, err error) {
	source, bold, from := strings.Join(b.lines, "\n"), false, 0
	say := func(text string, bold bool) {
		text = strings.NewReplacer("\n", " ", "\t", " ").Replace(text)
		t = append(t, piece{Span: Span{Text: words.Printable(text), Bold: bold}})
	}
	for _, found := range inline.FindAllStringIndex(source, -1) {
		say(source[from:found[0]], bold)
		from = found[1]
		mark := source[found[0]:from]
		at := place{b.file, b.line + strings.Count(source[:found[0]], "\n")}
		switch inner := mark[1:max(len(mark)-1, 1)]; {
		case mark[0] == '\\':
			say(mark[1:], bold)
		case mark == "**":
			bold = !bold
		case mark[0] == '`' && isKey(inner):
			t = append(t, piece{Span: Span{Text: words.Key(inner)}})
		case mark[0] == '`':
			say(inner, true)
		case !strings.HasSuffix(mark, "}"):
			return nil, at.errorf(`this { is never closed; for the sign itself, write \{`)
		default:
			v, err := parseValue(inner)
			if err != nil {
				return nil, at.errorf("%s: %v", mark, err)
			}
			t = append(t, piece{Span{Text: mark, Bold: bold}, &v, at})
		}
	}
	say(source[from:], bold)
	if bold {
		return nil, b.errorf(`a ** in this paragraph is never closed; for a star, write \*`)
	}
	return t, nil
}

func isKey(name string) bool {
	return slices.Contains(keyNames, name) ||
		utf8.RuneCountInString(name) == 1 && words.Printable(name) == name && strings.TrimSpace(name) != ""
}
