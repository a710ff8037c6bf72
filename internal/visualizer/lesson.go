package visualizer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// place is a stop of a lesson.
type place struct{ number, stop int }

// lesson is the tour's state.
type lesson struct {
	course        []*tour.Lesson
	shown, wanted place // they differ while a stop is being opened

	// The stop's own run and moment. Its text keeps describing these, whatever
	// the user tries meanwhile, unless it asks for an experiment.
	scene  *scene.Scene
	moment scene.Moment

	chosen int   // the reader's answer to the question before, from 1
	hand   *hand // nil unless the reader types the factors
	away   bool  // the reader has opened a tab
}

func (l *lesson) stop() *tour.Stop { return &l.course[l.shown.number].Stops[l.shown.stop] }

// question returns the choices of the question that this stop answers, or nil.
func (l *lesson) question() []tour.Choice {
	if l.shown.stop == 0 {
		return nil
	}
	return l.course[l.shown.number].Stops[l.shown.stop-1].Choices
}

func tourKeys() []binding {
	turn := func(m *model, which int) tea.Cmd { return m.turnPage(sign(which), 0) }
	return []binding{
		bind("enter backspace", "the next stop, or the previous (also the page keys)", turn,
			"enter", "backspace", "pgdown", "pgup"),
		bind("esc", "back from a tab; leave the tour and keep the run", commanding((*model).escapeLesson), "esc"),
	}
}

func questionKeys() []binding {
	return []binding{bind("1-9", "choose an answer", (*model).answer, "1", "2", "3", "4", "5", "6", "7", "8", "9")}
}

// staged reports whether a lesson has the screen.
func (m *model) staged() bool { return m.lesson != nil && !m.lesson.away }

func (m *model) asking() bool { return m.staged() && m.lesson.stop().Choices != nil }

func (m *model) answer(which int) tea.Cmd {
	switch l := m.lesson; {
	case l.wanted != l.shown:
	case which < len(l.stop().Choices):
		return m.turnPage(1, which+1)
	case which < int(scene.Tabs):
		m.showTab(scene.Tab(which))
	}
	return nil
}

// openLessonFile plays a lesson of the user's own.
func (m *model) openLessonFile(path string) tea.Cmd {
	return m.background(func() outcome {
		l, err := tour.Open(path)
		return func(m *model) tea.Cmd {
			if err != nil {
				m.dialog = &reading{title: "That did not work", text: err.Error()}
				return nil
			}
			return m.goToStop([]*tour.Lesson{l}, place{}, 0)
		}
	})
}

// goToStop runs the lesson afresh, so that no experiment can derail it.
func (m *model) goToStop(course []*tour.Lesson, at place, chosen int) tea.Cmd {
	stop := &course[at.number].Stops[at.stop]
	if m.lesson != nil && slices.Equal(m.lesson.course, course) {
		m.lesson.wanted = at
	}
	return m.open(request{
		load:    stop.Matrix.Load,
		options: stop.Options,
		own:     stop.Recorded,
		paused:  true,
		arrive: func(ctx context.Context, run *stepper.Stepper) error {
			loaded, err := stop.Matrix.Load(ctx)
			if err != nil {
				return err
			}
			return stop.Arrive(ctx, loaded.Problem, run)
		},
		then: func(m *model) {
			m.lesson = &lesson{course: course, shown: at, wanted: at, chosen: chosen}
			m.setStage(stop)
			m.lesson.scene = m.scene
			m.lesson.moment = m.scene.Moment
		},
	})
}

func (m *model) setStage(stop *tour.Stop) {
	s := m.scene
	s.Race = scene.Race{Racers: s.Race.Racers}
	s.Landscape.LandscapeView = stop.Map
	s.Display = stop.Display
	s.Show(stop.View)
	m.showTab(m.homeOf(stop.Panes[0]))
	m.lesson.away = false
	s.Lab = scene.Lab{Question: stop.Lab, Bare: stop.Experiment == nil && !slices.Contains(stop.Panes, panes.Laws)}
	m.presenting = false
	m.breakpoints = stop.Breakpoints
	m.speed = 0
	if len(s.Setup.Notes) == 0 { // the hints matter more than a reading with no guess in it
		m.notice = notice{}
	}
	if stop.ByHand {
		m.takeUpHand()
	}
}

func (m *model) turnPage(by, chosen int) tea.Cmd {
	course, at := m.lesson.course, m.lesson.wanted
	at.stop += by
	switch past := at.stop == len(course[at.number].Stops); {
	case at.stop < 0 && at.number == 0:
		return nil
	case at.stop < 0:
		at.number--
		at.stop = len(course[at.number].Stops) - 1
	case past && at.number == len(course)-1:
		m.leaveTour()
		m.say(words.Keyed("That was the last stop. Press `m` for the gallery, or `?` for every key."))
		return nil
	case past:
		at = place{number: at.number + 1}
	}
	return m.goToStop(course, at, chosen)
}

func (m *model) escapeLesson() tea.Cmd {
	switch {
	case m.stopRushing():
	case m.lesson.away:
		return m.turnPage(0, m.lesson.chosen)
	default:
		m.leaveTour()
	}
	return nil
}

func (m *model) leaveTour() {
	m.pending.close()
	m.pending = nil
	if m.lesson.hand != nil {
		m.enqueue(first())
	}
	m.showTab(m.tab)
	m.lesson = nil
}

// atStop reports whether the screen still shows what the lesson is about.
func (m *model) atStop() bool {
	return m.lesson != nil && m.lesson.scene == m.scene && m.scene.Event.Step == m.lesson.moment.Event.Step
}

func (m *model) lessonHints() []string {
	switch l := m.lesson; {
	case l.away:
		return []string{"esc back to the lesson", "enter next", playHint, "→ step"}
	case l.hand != nil:
		return []string{"0-9 type", "↑↓ another line", "enter next", "esc leave"}
	case m.asking():
		return []string{"enter show me", "backspace back", "esc leave", "t lessons"}
	}
	return []string{"enter next", "backspace back", "esc leave", "t lessons", playHint, "→ step"}
}

// lessonAnalyses are those that a stop's panes need.
func (m *model) lessonAnalyses() (wanted []*analysis) {
	if m.lesson != nil {
		for _, pane := range m.lesson.stop().Panes {
			wanted = append(wanted, m.tabs[m.homeOf(pane)].analyses...)
		}
	}
	return wanted
}
