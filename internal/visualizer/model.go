package visualizer

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/stepper"
)

// model is the whole interface. Nothing slow happens in its methods: solvers,
// files, analyses and the drawing of panes run in commands.
type model struct {
	ctx     context.Context
	opening scene.Opening
	theme   *canvas.Theme
	tabs    [scene.Tabs]tab
	keys    []keyGroup
	after   func(time.Duration, func(time.Time) tea.Msg) tea.Cmd // tea.Tick, except in tests
	quitMsg func(unwritten error) tea.Msg

	width, height int
	tab           scene.Tab
	focus         scene.Pane
	presenting    bool
	welcome       int // the sentences for which the last row still offers the tour
	zoomed        bool
	dialog        dialog
	notice        notice

	scene   *scene.Scene // nil until the first problem is open
	session *session
	pending *session // one being opened
	undo    []*setup.Setup

	playback
	breakpoints []stepper.Breakpoint
	analyses    map[*analysis]context.CancelFunc // those that have started
	lesson      *lesson
	lessonFile  string // that a stop was last added to
	demo        *demo
	dragFrom    *[2]int // the cell that a mouse drag holds

	writes  writes
	painter painter
	frame   string // "" when stale
}

// outcome is a command's result, as the change it makes to the model.
type outcome func(*model) tea.Cmd

// outcomeMsg names its owner, as one program may hold several models.
type outcomeMsg struct {
	owner *model
	apply outcome
}

// background returns the command that does some work, which must not touch the model.
func (m *model) background(work func() outcome) tea.Cmd {
	return func() tea.Msg { return outcomeMsg{m, work()} }
}

func newModel(ctx context.Context, opening scene.Opening) *model {
	tabs := newTabs()
	return &model{
		ctx:         ctx,
		opening:     opening,
		theme:       canvas.NewTheme(opening.Look),
		tabs:        tabs,
		keys:        newKeys(tabs),
		after:       tea.Tick,
		quitMsg:     func(error) tea.Msg { return tea.QuitMsg{} },
		tab:         opening.Tab,
		presenting:  opening.Present || opening.Demo,
		breakpoints: opening.Breakpoints,
		analyses:    map[*analysis]context.CancelFunc{},
	}
}

func (m *model) start() tea.Cmd {
	if m.opening.Look.Background == canvas.DetectBackground {
		return tea.Batch(m.openFirst(), tea.RequestBackgroundColor)
	}
	return m.openFirst()
}

func (m *model) openFirst() tea.Cmd {
	o := m.opening
	switch {
	case o.Lesson > 0:
		return m.goToStop(tour.Lessons(), place{number: o.Lesson - 1}, 0)
	case o.LessonFile != "":
		return m.openLessonFile(o.LessonFile)
	case o.Demo:
		return m.startAct(0)
	}
	r := request{load: keep(o.Setup), options: o.Options, own: following(o.Run), paused: o.Paused || o.At > 0}
	r.then = func(m *model) {
		m.scene.Show(o.View)
		m.tellGoal()
		m.welcome = welcomeSentences
		m.scene.Landscape.LandscapeView = o.Map
		m.scene.Lab.Question = o.Lab
		switch {
		case o.At > 0:
			m.enqueue(seek(o.At))
		case o.Run != nil && !o.Paused: // its owner wants the outcome first
			m.enqueue(m.toBreakpoint(forward))
		}
	}
	return m.open(r)
}

func (m *model) update(msg tea.Msg) tea.Cmd {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tickMsg:
		return m.tick(msg) // the frame is as it was
	case paintedMsg:
		return m.painted(msg)
	case outcomeMsg:
		if msg.owner != m {
			return nil
		}
		cmd = msg.apply(m)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		m.setBackground(msg.IsDark())
	case tea.KeyPressMsg:
		cmd = m.press(msg)
	case tea.PasteMsg:
		if f, ok := m.dialog.(*form); ok {
			f.edit(msg)
		}
	case tea.MouseMsg:
		m.mouse(msg)
	default:
		return nil
	}
	m.frame = ""
	m.painter.stale = true
	return tea.Batch(cmd, m.proceed(), m.continueDemo(), m.startAnalyses(), m.refreshDialog(), m.repaint())
}

func (m *model) painted(msg paintedMsg) tea.Cmd {
	if msg.owner != m {
		return nil
	}
	m.painter.latest = msg.cells
	m.painter.busy = false
	m.frame = ""
	return m.repaint()
}

// setBackground takes the terminal's answer, unless the user has chosen.
func (m *model) setBackground(dark bool) {
	look := m.opening.Look
	if look.Background != canvas.DetectBackground {
		return
	}
	look.Background = canvas.Light
	if dark {
		look.Background = canvas.Dark
	}
	m.theme = canvas.NewTheme(look)
}

// view lays the hints and any dialog over the latest picture.
func (m *model) view() string {
	if m.frame != "" {
		return m.frame
	}
	c := canvas.New(m.width, m.height, m.theme)
	if m.painter.latest.W == 0 {
		c.Centre(c.H/2, "Starting…", c.Dim)
	} else {
		c.Paste(m.painter.latest)
		hints := c.In(m.chrome().hints)
		hints.Fill(" ", canvas.Style{}) // the picture may be from before a resize
		m.drawHints(hints.Padded())
	}
	if m.dialog != nil {
		m.dialog.draw(c)
	}
	m.frame = c.String()
	return m.frame
}
