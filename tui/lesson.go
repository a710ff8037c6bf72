package tui

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
)

// place is a stop of a lesson.
type place struct{ number, stop int }

// lesson is the tour's state.
type lesson struct {
	shown, wanted place // they differ while a stop is being opened

	// The stop's own run and moment. Its text keeps describing these, whatever
	// the user tries meanwhile.
	scene  *scene.Scene
	moment scene.Moment
}

func tourKeys() []binding {
	turn := func(m *model, which int) tea.Cmd { return m.turnPage(sign(which)) }
	return []binding{
		bind("enter backspace", "the next stop, the last", turn, "enter", "backspace"),
		bind("esc", "leave the tour and keep the run", simply((*model).leaveTour), "esc"),
	}
}

// goToStop runs the lesson afresh, so that no experiment can derail it.
func (m *model) goToStop(number, stop int) tea.Cmd {
	l, at := tour.Lessons()[number], place{number, stop}
	if m.lesson != nil {
		m.lesson.wanted = at
	}
	return m.open(request{
		load:    fromInput(setup.SamplePrefix + l.Sample),
		options: l.Options,
		arrive:  l.Arrive(stop),
		paused:  true,
		then: func(m *model) {
			m.lesson = &lesson{shown: at, wanted: at, scene: m.scene, moment: m.scene.Moment}
			m.showTab(l.Stops[stop].Tab)
			m.focus = l.Stops[stop].Look
			m.breakpoints = nil
			m.speed = 0
			m.scene.Race = scene.Race{Racers: solvers.Racers()}
		},
	})
}

func (m *model) turnPage(by int) tea.Cmd {
	lessons := tour.Lessons()
	number, stop := m.lesson.wanted.number, m.lesson.wanted.stop+by
	switch {
	case stop < 0 && number == 0:
		return nil
	case stop < 0:
		number--
		stop = len(lessons[number].Stops) - 1
	case stop == len(lessons[number].Stops) && number == len(lessons)-1:
		m.leaveTour()
		m.say(words.Keyed("That was the last lesson. Press `m` for the gallery, or `?` for every key."))
		return nil
	case stop == len(lessons[number].Stops):
		number, stop = number+1, 0
	}
	return m.goToStop(number, stop)
}

func (m *model) leaveTour() {
	m.pending.close()
	m.pending = nil
	m.lesson = nil
	m.showTab(m.tab)
}

// atStop reports whether the screen still shows what the lesson is about.
func (m *model) atStop() bool {
	return m.lesson != nil && m.lesson.scene == m.scene && m.scene.Event.Step == m.lesson.moment.Event.Step
}

const lessonWidth = 110 // longer lines are hard to read

func (m *model) lessonPage(c canvas.Canvas) (page canvas.Page) {
	at, s := m.lesson.shown, *m.lesson.scene
	l := tour.Lessons()[at.number]
	s.Moment = m.lesson.moment
	c.W = min(c.W, lessonWidth)
	page.Add(c, canvas.Row{Text: l.Stops[at.stop].Say(&s)})
	if at.stop == len(l.Stops)-1 {
		page.Add(c, canvas.Row{Lead: "Try:", LeadStyle: c.Yellow.Bolder(), Indent: 5, Text: l.Try, Style: c.Yellow})
	}
	return page
}

func (m *model) lessonRows() int {
	if m.lesson == nil {
		return 0
	}
	// Room for the longest text keeps the panes still from stop to stop.
	usual := min(1+320/max(min(m.width-4, lessonWidth), 1), 5)
	return 2 + max(usual, len(m.lessonPage(canvas.Canvas{Theme: m.theme, W: m.width - 4})))
}

// lessonText is a stop's box, ready to draw.
type lessonText struct {
	title, progress string
	page            canvas.Page
}

func (m *model) lessonText() *lessonText {
	if m.lesson == nil {
		return nil
	}
	at, lessons := m.lesson.shown, tour.Lessons()
	return &lessonText{
		title:    fmt.Sprintf("Lesson %d of %d · %s", at.number+1, len(lessons), lessons[at.number].Title),
		progress: fmt.Sprintf("stop %d of %d", at.stop+1, len(lessons[at.number].Stops)),
		page:     m.lessonPage(canvas.Canvas{Theme: m.theme, W: m.width - 4}),
	}
}

func (t *lessonText) draw(c canvas.Canvas) {
	box := canvas.Box{Title: t.title}
	inner := box.Draw(c).Padded()
	box.Note(c, c.Dim, t.progress)
	if t.page.Draw(inner, 0) > 0 {
		canvas.Footnote(c, c.Dim, "enlarge the window to read on", "…")
	}
}
