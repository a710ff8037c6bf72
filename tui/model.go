package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// model is the whole interface. Nothing slow happens in its methods: solvers,
// files and analyses run in commands, and report back as outcomes.
type model struct {
	ctx     context.Context
	opening scene.Opening
	theme   *canvas.Theme
	keys    []binding
	after   func(time.Duration, func(time.Time) tea.Msg) tea.Cmd // tea.Tick, except in tests

	width, height int
	tab           scene.Tab
	focus         scene.Pane
	zoomed        bool
	dialog        dialog
	notice        notice

	scene   *scene.Scene // nil until the first problem is open
	session *session
	pending *session // one being opened
	undo    []*setup.Setup

	playback
	breakpoints []stepper.Breakpoint
	jobs        jobs
	lesson      *lesson
	demo        *demo
	dragFrom    *[2]int // the cell that a mouse drag holds

	frame string // "" when stale
}

// outcome is a command's result, as the change it makes to the model.
type outcome func(*model) tea.Cmd

func newModel(ctx context.Context, opening scene.Opening) *model {
	return &model{
		ctx: ctx, opening: opening, theme: canvas.NewTheme(opening.Look), keys: keymap(), after: tea.Tick,
		tab: opening.Tab, breakpoints: opening.Breakpoints,
	}
}

func (m *model) Init() tea.Cmd {
	var first tea.Cmd
	switch o := m.opening; {
	case o.Lesson > 0:
		first = m.goToStop(o.Lesson-1, 0)
	case o.Demo:
		first = m.startAct(0)
	default:
		first = m.open(request{load: keep(o.Setup), options: o.Options, paused: o.Paused || o.At > 0, then: func(m *model) {
			if m.scene.Show(o.View); o.At > 0 {
				m.enqueue(seek(o.At))
			}
		}})
	}
	if m.opening.Look.Background != canvas.DetectBackground {
		return first
	}
	return tea.Batch(first, tea.RequestBackgroundColor)
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tickMsg:
		return m, m.tick(msg) // the frame is as it was
	case outcome:
		cmd = msg(m)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		look := m.theme.Look
		if look.Background = canvas.Light; msg.IsDark() {
			look.Background = canvas.Dark
		}
		m.theme = canvas.NewTheme(look)
	case tea.KeyPressMsg:
		cmd = m.press(msg)
	case tea.PasteMsg:
		if f, ok := m.dialog.(*form); ok {
			f.edit(msg)
		}
	case tea.MouseMsg:
		m.mouse(msg)
	default:
		return m, nil
	}
	m.frame = ""
	return m, tea.Batch(cmd, m.proceed(), m.startJobs())
}

func (m *model) View() tea.View {
	if m.frame == "" {
		m.frame = m.draw().String()
	}
	v := tea.NewView(m.frame)
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	return v
}

// notice is a message in place of the key hints.
type notice struct {
	text  string
	grave bool
	since time.Time
}

// noticeTime is how long a notice stays while the run plays.
const noticeTime = 5 * time.Second

func (m *model) say(text string)  { m.notice = notice{text: text, since: time.Now()} }
func (m *model) warn(text string) { m.notice = notice{text: text, grave: true, since: time.Now()} }

func (m *model) showTab(tab scene.Tab) { m.tab, m.focus, m.zoomed = tab, scene.NoPane, false }
