package visualizer

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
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
	onePaneHints = []string{playHint, "tab pane", "←→ step", "z zoom", "e event"}
	followHints  = []string{playHint, "tab pin", "P leave", "←→ step", "+ - speed"}
	pinnedHints  = []string{playHint, "esc unpin", "tab pane", "P leave", "←→ step"}
	usualHints   = []string{
		playHint, "←→ step", "a solver", "m matrix", "t tour", "P present", "e event", "+ - speed", "s settings",
		"c continue", "B before", "x axis", "b break", "r restart", "tab focus",
	}
)

// hints are the keys worth a place on the last row, most useful first.
func (m *model) hints() []string {
	hints := usualHints
	switch {
	case m.lesson != nil:
		hints = m.lessonHints()
	case m.following():
		hints = followHints
	case m.presenting && m.tab == scene.Dashboard:
		hints = pinnedHints
	case m.presenting:
		hints = append([]string{"P leave"}, m.page().hints...)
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
		c.Line(0, 0, words.Keyed("Quitting once the file is written… `ctrl+c` gives it up."), c.Accent.Bolder())
	case m.writes.pending > 0:
		c.Line(0, 0, "Writing…", c.Accent.Bolder())
	case m.pending != nil && m.lesson == nil && m.demo == nil:
		c.Line(0, 0, "Working…", c.Accent)
	case m.notice.grave:
		c.Line(0, 0, m.notice.text, c.Red.Bolder())
	case m.notice.hint != "":
		hint := capped(m.notice.hint)
		x := c.Text(0, 0, c.Fit(m.notice.text, c.W-c.Width(hint)-2), canvas.Style{Bold: true})
		c.Text(x+2, 0, hint, c.Dim)
	case m.notice.text != "":
		c.Line(0, 0, m.notice.text, c.Accent.Bolder())
	case m.demo != nil:
		c.Centre(0, fmt.Sprintf("%d of %d · any key takes over", m.demo.number%len(acts)+1, len(acts)), c.Dim)
	default:
		x := 0
		if m.welcoming() && c.W >= 50 {
			x = 2 + c.Text(0, 0, words.Keyed("New here? Press `t` for a tour."), c.Yellow.Bolder())
		}
		drawKeys(c.Sub(x, 0, c.W, 1), m.hints(), "d glossary", "? help", "q quit")
	}
}

// drawKeys draws as many hints as leave room for the last ones.
func drawKeys(c canvas.Canvas, hints []string, last ...string) {
	line := func() string {
		var all []string
		for _, hint := range slices.Concat(hints, last) {
			all = append(all, capped(hint))
		}
		return c.First(c.W, strings.Join(all, "  "), strings.Join(all, " "))
	}
	for len(hints) > 0 && line() == "" {
		hints = hints[:len(hints)-1]
	}
	for len(last) > 1 && line() == "" {
		last = last[1:]
	}
	c.Text(0, 0, line(), c.Dim)
}

// capped marks a hint's leading keys: the first word, and any single signs after it.
func capped(hint string) string {
	name, rest, _ := strings.Cut(hint, " ")
	keys := words.Key(name)
	for len(rest) > 1 && rest[1] == ' ' {
		keys += " " + words.Key(rest[:1])
		rest = rest[2:]
	}
	return keys + " " + rest
}
