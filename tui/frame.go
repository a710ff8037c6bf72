package tui

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/views"
)

func (m *model) draw() canvas.Canvas {
	c := canvas.New(m.width, m.height, m.theme)
	if m.scene == nil {
		c.Centre(c.H/2, "Starting…", c.Dim)
	} else {
		m.drawScene(c)
	}
	if m.dialog != nil {
		m.dialog.draw(c)
	}
	return c
}

func (m *model) drawScene(c canvas.Canvas) {
	s, rows := m.scene, m.chrome()
	views.Header(c.In(rows.header), s, m.tab)
	views.PhaseBar(c.In(rows.phases), s)
	for _, p := range m.panes() {
		views.Pane(c.In(p.Rect), s, p.pane, p.pane == m.focus)
	}
	if s.Running() {
		m.drawTransport(c.In(rows.timeline))
		c.In(rows.narration).Padded().Paragraph(explain.Narrate(s.Setup, s.Event, s.Status), canvas.Style{})
	}
	if m.lesson != nil {
		m.drawLesson(c.In(rows.lesson))
	}
	m.drawHints(c.In(rows.hints).Padded())
}

// track returns the part of the timeline's row that is the timeline itself.
func track(width int) (x, w int) {
	if width < 50 {
		return 1, width - 2
	}
	return 12, width - 26
}

func (m *model) drawTransport(c canvas.Canvas) {
	x, w := track(c.W)
	views.Timeline(c.Sub(x, 0, w, 1), m.scene)
	if x == 1 {
		return
	}
	state, style := "paused", c.Dim
	switch {
	case m.rushing:
		state, style = "▶▶ running", c.Green
	case m.playing && m.speed == 0:
		state, style = "▶ playing", c.Green
	case m.playing:
		state, style = "▶ "+speedName(m.speed), c.Green
	case m.scene.Done():
		state = "finished"
	case m.speed != 0:
		state = c.First(10, "paused "+speedName(m.speed), state)
	}
	c.Text(1, 0, state, style)
	step := words.Count(m.scene.Event.Step)
	c.Right(c.W-1, 0, c.First(11, "step "+step, step), c.Dim)
}

func speedName(speed int) string {
	if speed < 0 {
		return fmt.Sprintf("÷%d", 1<<-speed)
	}
	return fmt.Sprintf("×%d", 1<<speed)
}

// hints are the keys worth a place on the last row, most useful first.
func (m *model) hints() []string {
	play := "space play"
	if m.playing || m.rushing {
		play = "space pause"
	}
	switch {
	case m.lesson != nil:
		return []string{"enter next", "backspace back", play, "→ step", "esc leave", "tab focus"}
	case m.tab == scene.MatrixTab:
		return []string{"arrows move", "] [ zoom", "v view", "x worst", "enter edit", "t T targets", "u undo", play, ". , step", "HJKL pan"}
	case m.tab == scene.RaceTab:
		return []string{"x axis", "l log", "↑↓ select", "enter in or out", "r again", "s settings", "m matrix"}
	case m.tab == scene.DiagnosisTab:
		return []string{"↑↓ scroll", "f remedy", "u undo", "a algorithm", "m matrix", "3 inspect", "1 dashboard"}
	case len(m.panes()) == 1:
		return []string{play, "tab pane", "→ step", "← back", "z zoom", "e event"}
	}
	return []string{play, "→ step", "← back", "e event", "a algorithm", "m matrix", "+ - speed", "c continue", "b break", "s settings", "r restart", "tab focus"}
}

func (m *model) drawHints(c canvas.Canvas) {
	switch {
	case m.pending != nil && m.lesson == nil && m.demo == nil:
		c.Line(0, 0, "Working…", c.Accent)
	case m.notice.grave:
		c.Line(0, 0, m.notice.text, c.Red.Bolder())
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
		keys, rest = keys+" "+rest[:1], rest[2:]
	}
	return c.Text(c.Text(x, y, keys, c.Accent), y, " "+rest, c.Dim)
}
