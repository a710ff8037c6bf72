package tui

import (
	"slices"
	"strings"
	"time"

	"github.com/matscale/matscale/internal/canvas"
)

// notice is a message in place of the key hints.
type notice struct {
	text  string
	hint  string // a key to go on with, which is never cut off
	grave bool
	since time.Time
}

// noticeTime is how long a notice stays while the run plays.
const noticeTime = 5 * time.Second

func (m *model) say(text string)  { m.notice = notice{text: text, since: time.Now()} }
func (m *model) warn(text string) { m.notice = notice{text: text, grave: true, since: time.Now()} }

// playHint reads "space pause" while the run plays.
const playHint = "space play"

var (
	lessonHints  = []string{"enter next", "backspace back", playHint, "→ step", "esc leave", "tab focus"}
	onePaneHints = []string{playHint, "tab pane", "→ step", "← back", "z zoom", "e event"}
	usualHints   = []string{
		playHint, "→ step", "← back", "e event", "a algorithm", "m matrix", "+ - speed", "c continue", "b break",
		"s settings", "r restart", "tab focus",
	}
)

// hints are the keys worth a place on the last row, most useful first.
func (m *model) hints() []string {
	hints := usualHints
	switch {
	case m.lesson != nil:
		hints = lessonHints
	case m.page().hints != nil:
		hints = m.page().hints
	case len(m.panes()) == 1:
		hints = onePaneHints
	}
	hints = slices.Clone(hints)
	if k := slices.Index(hints, playHint); k >= 0 && (m.playing || m.rushing) {
		hints[k] = "space pause"
	}
	return hints
}

func (m *model) drawHints(c canvas.Canvas) {
	switch {
	case m.writes.quitting:
		c.Line(0, 0, "Quitting once the file is written… ctrl+c gives it up.", c.Accent.Bolder())
	case m.writes.pending > 0:
		c.Line(0, 0, "Writing…", c.Accent.Bolder())
	case m.pending != nil && m.lesson == nil && m.demo == nil:
		c.Line(0, 0, "Working…", c.Accent)
	case m.notice.grave:
		c.Line(0, 0, m.notice.text, c.Red.Bolder())
	case m.notice.hint != "":
		x := c.Text(0, 0, c.Fit(m.notice.text, c.W-c.Width(m.notice.hint)-2), canvas.Style{Bold: true})
		drawHint(c, x+2, 0, m.notice.hint)
	case m.notice.text != "":
		c.Line(0, 0, m.notice.text, c.Accent.Bolder())
	case m.demo != nil:
		c.Line(0, 0, c.First(c.W, m.demo.caption+" · any key takes over", m.demo.caption, "demo"), c.Accent.Bolder())
	default:
		hints, last := m.hints(), []string{"? help", "q quit"}
		for len(hints) > 0 && c.Width(strings.Join(append(last, hints...), "  ")) > c.W {
			hints = hints[:len(hints)-1]
		}
		x := 0
		for _, hint := range append(hints, last...) {
			x = drawHint(c, x, 0, hint) + 2
		}
	}
}

// drawHint stresses the leading keys: the first word, and any single signs after it.
func drawHint(c canvas.Canvas, x, y int, hint string) int {
	keys, rest, _ := strings.Cut(hint, " ")
	for len(rest) > 1 && rest[1] == ' ' {
		keys += " " + rest[:1]
		rest = rest[2:]
	}
	return c.Text(c.Text(x, y, keys, c.Accent), y, " "+rest, c.Dim)
}
