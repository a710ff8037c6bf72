package visualizer

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/views"
)

// picture is all that the screen shows but the hints and a dialog. Drawing it
// may take a pass over the matrix, so it holds copies, and is drawn in a command.
type picture struct {
	width, height int
	theme         *canvas.Theme
	scene         scene.Scene
	tab           scene.Tab
	rows          chrome
	panes         []placed
	focus         scene.Pane
	playback      playback
	lesson        *lessonText
	title         string // in presenter mode
}

// painter keeps one picture under way at a time, so a slow one skips frames and delays no key.
type painter struct {
	latest      canvas.Canvas
	stale, busy bool
}

type paintedMsg struct {
	owner *model
	cells canvas.Canvas
}

func (m *model) picture() picture {
	p := picture{
		width:    m.width,
		height:   m.height,
		theme:    m.theme,
		scene:    *m.scene,
		tab:      m.tab,
		rows:     m.chrome(),
		panes:    m.panes(),
		focus:    m.focus,
		playback: m.playback,
		lesson:   m.lessonText(),
	}
	if m.presenting {
		p.title = m.stageTitle()
	}
	return p
}

func (m *model) repaint() tea.Cmd {
	if m.scene == nil || m.painter.busy || !m.painter.stale {
		return nil
	}
	m.painter.busy = true
	m.painter.stale = false
	p := m.picture()
	return func() tea.Msg { return paintedMsg{m, p.draw()} }
}

func (p picture) draw() canvas.Canvas {
	c, s := canvas.New(p.width, p.height, p.theme), &p.scene
	switch {
	case p.lesson != nil && p.lesson.staged:
		p.lesson.drawHeader(c.In(p.rows.header))
	case p.title != "":
		c.In(p.rows.header).Centre(0, p.title, c.Accent.Bolder())
	default:
		views.Header(c.In(p.rows.header), s, p.tab)
	}
	views.PhaseBar(c.In(p.rows.phases), s)
	for _, at := range p.panes {
		views.Pane(c.In(at.Rect), s, at.pane, at.pane == p.focus)
	}
	switch narration := c.In(p.rows.narration).Padded(); {
	case s.Running() && p.title != "":
		drawCaption(narration, p.playback.sentence(s, s.Sentence))
	case s.Running():
		p.drawTransport(c.In(p.rows.timeline))
		narration.Paragraph(p.playback.sentence(s, s.Narration), canvas.Style{})
	}
	if p.lesson != nil {
		p.lesson.draw(c.In(p.rows.lesson))
	}
	return c
}

// track returns the part of the timeline's row that is the timeline itself.
func track(width int) (x, w int) {
	if width < 50 {
		return 1, width - 2
	}
	return 12, width - 26
}

func (p picture) drawTransport(c canvas.Canvas) {
	x, w := track(c.W)
	views.Timeline(c.Sub(x, 0, w, 1), &p.scene)
	if x == 1 {
		return
	}
	state, style := "paused", c.Dim
	switch now := p.playback; {
	case now.rushing:
		state, style = "▶▶ running", c.Green
	case now.playing && now.speed == 0:
		state, style = "▶ playing", c.Green
	case now.playing:
		state, style = "▶ "+speedName(now.speed), c.Green
	case p.scene.Done():
		state = "finished"
	case now.speed != 0:
		state = c.First(10, "paused "+speedName(now.speed), state)
	}
	c.Text(1, 0, state, style)
	step := words.Count(p.scene.Event.Step)
	if p.scene.Following() { // the event that ends the run is no step of the user's
		step = words.Count(p.scene.Event.Iteration)
	}
	c.Right(c.W-1, 0, c.First(11, "step "+step, step), c.Dim)
}

func speedName(speed int) string {
	if speed < 0 {
		return fmt.Sprintf("÷%d", 1<<-speed)
	}
	return fmt.Sprintf("×%d", 1<<speed)
}
