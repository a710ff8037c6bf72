package visualizer

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

const (
	frameTime          = time.Second / 30
	leadTime           = time.Second / 12 // for an event that only leads to a sentence's subject
	minSpeed, maxSpeed = -3, 12           // as powers of two
)

// playback is the cursor's motion. While nothing plays or moves there is no
// timer, so a paused visualizer does no work.
type playback struct {
	playing bool
	speed   int
	story   story

	queue   []move
	busy    bool // a move is under way
	rushing bool // and has outlasted a frame
	halt    bool // it is not to be continued

	waiting bool // for a tick
	ticks   int  // numbers the ticks, so that a stale one is ignored
}

// story is playback's sentence. Its stretch of the run is spread over the time that it takes to read.
type story struct {
	now, next *telling
	left      time.Duration      // of now's time
	callOff   context.CancelFunc // ends the look for next, while that is under way
}

type tickMsg struct {
	owner  *model
	number int
	events int // to move on by
	delay  time.Duration
}

// proceed starts whatever is due: a queued move, the next stretch, or the wait for the next frame.
func (m *model) proceed() tea.Cmd {
	switch {
	case m.scene == nil || m.busy:
		return nil
	case len(m.queue) > 0:
		mv := m.queue[0]
		m.queue = m.queue[1:]
		return m.startMove(mv)
	case m.scene.Done() || !m.scene.Running():
		m.pause()
	}
	if !m.advancing() || m.waiting {
		return nil
	}
	if time.Since(m.notice.since) > noticeTime {
		m.notice = notice{}
	}
	st, step := &m.story, m.scene.Event.Step
	switch {
	case st.now != nil && step < st.now.to:
		return m.awaitFrame(st.pace(step))
	case st.left > 0:
		return tea.Batch(m.awaitFrame(0, st.left), m.lookAhead())
	case st.next != nil:
		return m.playTo(st.next.from)
	}
	return m.lookAhead()
}

// advancing is false behind a dialog, and on a tab that is not about the run.
func (m *model) advancing() bool { return m.playing && m.dialog == nil && !m.page().apart }

// pace returns how long to show a step of the stretch, and how many events to take then. The last gets its share too.
func (st story) pace(step int) (events int, delay time.Duration) {
	if step < st.now.subject {
		return 1, leadTime
	}
	ahead := st.now.to - step
	if share := st.left / time.Duration(ahead+1); share >= frameTime {
		return 1, share
	}
	frames := max(int(st.left/frameTime)-1, 1)
	return (ahead + frames - 1) / frames, frameTime
}

func (m *model) awaitFrame(events int, delay time.Duration) tea.Cmd {
	m.waiting = true
	m.ticks++
	msg := tickMsg{m, m.ticks, events, delay}
	return m.after(delay, func(time.Time) tea.Msg { return msg })
}

func (m *model) tick(msg tickMsg) tea.Cmd {
	if msg.owner != m || msg.number != m.ticks || !m.waiting {
		return nil
	}
	m.waiting = false
	if !m.advancing() || m.busy {
		return nil
	}
	m.story.left -= msg.delay
	if msg.events == 0 {
		return m.proceed()
	}
	return m.playTo(m.scene.Event.Step + msg.events)
}

func (m *model) playTo(target int) tea.Cmd {
	breakpoint := m.atBreakpoint()
	mv := forward(func(h stepper.History, step int) bool { return step >= target || breakpoint(h, step) }, "")
	mv.breaks = true
	mv.oneShot = true
	return m.startMove(mv)
}

// lookAhead finds the stretch that follows the cursor, unless that is known or under way.
func (m *model) lookAhead() tea.Cmd {
	if m.story.next != nil || m.story.callOff != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(m.session.ctx)
	m.story.callOff = cancel
	s := scout{ctx: ctx, session: m.session, scene: *m.scene, speed: m.speed, breakpoint: m.atBreakpoint()}
	return m.background(func() outcome {
		next, err := s.next()
		return func(m *model) tea.Cmd {
			if ctx.Err() != nil {
				return nil
			}
			m.forgetNext()
			m.story.next = next
			if err != nil {
				m.pause()
				m.warn(words.Capital(err.Error()) + ".")
			}
			return nil
		}
	})
}

// turnStory changes the sentence as the cursor enters its stretch, so that both change in one frame.
func (m *model) turnStory() {
	if next := m.story.next; next != nil && m.scene.Event.Step >= next.from {
		m.tell(next)
	}
}

func (m *model) tell(t *telling) {
	m.story = story{now: t, left: readingTime(t.sentence)}
	m.welcome = max(m.welcome-1, 0)
}

// tellGoal holds the first event until its sentence, which states the goal, can be read.
func (m *model) tellGoal() {
	if m.playing && m.scene.Running() {
		m.tell(newTelling(atCursor(m.scene)))
	}
}

func (m *model) forgetNext() {
	if m.story.callOff != nil {
		m.story.callOff()
	}
	m.story.callOff = nil
	m.story.next = nil
}

func (m *model) pause() {
	m.forgetNext()
	m.story = story{}
	m.playing = false
	m.waiting = false
}

// sentence is the stretch's while the run plays, and otherwise the event's.
func (p playback) sentence(s *scene.Scene, ofEvent func() string) string {
	switch {
	case p.story.now != nil:
		return p.story.now.sentence
	case p.rushing && s.Following():
		return "Following the run. " + s.Own.Summary()
	case p.rushing, p.playing && s.Event.Step == 0: // it would be gone before it was read
		return ""
	}
	return ofEvent()
}

// togglePlay also halts a long move, and starts a finished run again.
func (m *model) togglePlay() {
	switch {
	case m.stopRushing():
	case m.playing:
		m.pause()
	case m.scene.Done() && len(m.queue) == 0 && !m.busy:
		m.restart()
	default:
		m.playing = true
	}
}

func (m *model) stopRushing() bool {
	if m.rushing {
		m.halt = true
		m.queue = nil
	}
	return m.rushing
}

// changeSpeed acts from the next sentence on, as the present one has yet to be read.
func (m *model) changeSpeed(by int) {
	m.speed = min(max(m.speed+by, minSpeed), maxSpeed)
	if !m.busy { // or the cursor may be on its way into the next stretch
		m.forgetNext()
	}
}

func (m *model) restart() {
	m.enqueue(seek(0))
	m.playing = true
}
