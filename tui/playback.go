package tui

import (
	"math"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

const (
	frameTime          = time.Second / 30
	minSpeed, maxSpeed = -3, 12 // as powers of two
	basePace           = 12     // events a second
	leisurelySteps     = 400    // after these, playback gathers pace
)

// playback is the cursor's motion. While nothing plays or moves there is no
// timer, so a paused visualizer does no work.
type playback struct {
	playing bool
	speed   int

	queue   []move
	busy    bool // a move is under way
	rushing bool // and has outlasted a frame
	halt    bool // it is not to be continued

	waiting bool // for a tick
	ticks   int  // numbers the ticks, so that a stale one is ignored
}

type tickMsg struct {
	owner  *model
	number int
}

// proceed starts whatever is due: a queued move, or the wait for the next frame.
func (m *model) proceed() tea.Cmd {
	switch {
	case m.scene == nil || m.busy:
		return nil
	case len(m.queue) > 0:
		mv := m.queue[0]
		m.queue = m.queue[1:]
		return m.startMove(mv)
	case m.scene.Done() || !m.scene.Running():
		m.playing = false
	}
	if !m.advancing() || m.waiting {
		return nil
	}
	if time.Since(m.notice.since) > noticeTime {
		m.notice = notice{}
	}
	m.waiting = true
	m.ticks++
	number := m.ticks
	_, delay := pace(m.scene.Moment, m.speed)
	return m.after(delay, func(time.Time) tea.Msg { return tickMsg{m, number} })
}

// advancing is false behind a dialog, and on a tab that is not about the run.
func (m *model) advancing() bool { return m.playing && m.dialog == nil && !m.page().apart }

func (m *model) tick(msg tickMsg) tea.Cmd {
	if msg.owner != m || msg.number != m.ticks {
		return nil
	}
	m.waiting = false
	if !m.advancing() || m.busy {
		return nil
	}
	events, _ := pace(m.scene.Moment, m.speed)
	target, breakpoint := m.scene.Event.Step+events, m.atBreakpoint()
	mv := forward(func(h stepper.History, step int) bool { return step >= target || breakpoint(h, step) }, "")
	mv.breaks = true
	mv.oneShot = true
	return m.startMove(mv)
}

// pace returns how long to show a moment, and how many events to take then. A
// long run speeds up in proportion to its length, so that it does end.
func pace(now scene.Moment, speed int) (events int, delay time.Duration) {
	rate := basePace * math.Exp2(float64(speed)) * max(1, 4*float64(now.Event.Step)/leisurelySteps-3)
	if rate*frameTime.Seconds() > 1 {
		return int(math.Round(rate * frameTime.Seconds())), frameTime
	}
	return 1, time.Duration(lingering(now) / rate * float64(time.Second))
}

// lingering is how many ordinary events' time a moment gets. The first of a
// rare kind gets enough to read its narration.
func lingering(now scene.Moment) float64 {
	e := now.Event
	first := !now.History.Span(0, e.Step).HasKind(e.Kind)
	switch {
	case e.Step > leisurelySteps:
		return 1
	case e.Kind == engine.KindTruncate || e.Kind == engine.KindRecurse:
		if first {
			return 30
		}
		return 12
	case e.Recursion && e.Round <= 2:
		return 9
	case e.Kind == engine.KindStart:
		return 12
	case stepper.Notable(now.History, e.Step) && first:
		return 16
	case stepper.Notable(now.History, e.Step):
		return 2
	case e.Phase == engine.PhaseRAS && e.Iteration <= 8, e.Phase == engine.PhaseNewton:
		return 8 // so few events tell the whole story
	}
	return 1
}

// togglePlay also halts a long move, and starts a finished run again.
func (m *model) togglePlay() {
	if m.stopRushing() {
		return
	}
	if m.scene.Done() && len(m.queue) == 0 && !m.busy {
		m.enqueue(seek(0))
	}
	m.playing = !m.playing
	m.waiting = false
}

func (m *model) stopRushing() bool {
	if m.rushing {
		m.halt = true
		m.queue = nil
	}
	return m.rushing
}

func (m *model) changeSpeed(by int) {
	m.speed = min(max(m.speed+by, minSpeed), maxSpeed)
	m.waiting = false
}

func (m *model) restart() {
	m.enqueue(seek(0))
	m.playing = true
}
