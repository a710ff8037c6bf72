package visualizer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// move is a way to shift the cursor. Its run is repeated, a frame's time at a
// go, until it ends or another move replaces it.
type move struct {
	run func(context.Context, *stepper.Stepper) (found bool, err error)

	missed  string // said if nothing is found
	breaks  bool   // it may have stopped at a breakpoint
	oneShot bool   // playback does not catch up on what a frame could not do
}

func seek(step int) move {
	return move{run: func(ctx context.Context, s *stepper.Stepper) (bool, error) {
		return true, s.Seek(ctx, step)
	}}
}

func forward(stop stepper.Condition, missed string) move {
	return move{missed: missed, run: func(ctx context.Context, s *stepper.Stepper) (bool, error) {
		return s.Forward(ctx, stop)
	}}
}

func backward(stop stepper.Condition, missed string) move {
	return move{missed: missed, run: func(ctx context.Context, s *stepper.Stepper) (bool, error) {
		return s.Backward(ctx, stop)
	}}
}

func everyEvent(stepper.History, int) bool { return true }

// outOfRoutine decides which routine when it starts, since other moves may be
// queued before it.
func outOfRoutine() move {
	var stop stepper.Condition
	const missed = "That was the outermost routine."
	return move{missed: missed, run: func(ctx context.Context, s *stepper.Stepper) (bool, error) {
		if stop == nil {
			stop = stepper.OutOf(s.Event())
		}
		return s.Forward(ctx, stop)
	}}
}

func first() move { return seek(0) }

func toTheEnd() move {
	return forward(func(h stepper.History, step int) bool { return h.Mark(step).Kind == engine.KindDone }, "")
}

func latest() move {
	return move{run: func(ctx context.Context, s *stepper.Stepper) (bool, error) {
		return true, s.Seek(ctx, s.History().Len()-1)
	}}
}

// atBreakpoint takes a copy, as the condition runs on another goroutine.
func (m *model) atBreakpoint() stepper.Condition {
	list := slices.Clone(m.breakpoints)
	return func(h stepper.History, step int) bool {
		return slices.ContainsFunc(list, func(b stepper.Breakpoint) bool { return b.Hit(h, step) })
	}
}

func (m *model) toBreakpoint(direction func(stepper.Condition, string) move) move {
	mv := direction(m.atBreakpoint(), "")
	mv.breaks = true
	if len(m.breakpoints) > 0 {
		mv.missed = "No breakpoint was hit."
	}
	return mv
}

// enqueue pauses playback and makes a move.
func (m *model) enqueue(mv move) {
	m.pause()
	if m.scene.Running() {
		m.queue = append(m.queue, mv)
	}
}

func (m *model) startMove(mv move) tea.Cmd {
	s := m.session
	m.busy = true
	return m.background(func() outcome {
		p := s.attempt(mv)
		return func(m *model) tea.Cmd {
			if m.session == s {
				m.moved(mv, p)
			}
			return nil
		}
	})
}

func (m *model) moved(mv move, p progress) {
	m.busy = false
	if p.Scaled != nil {
		m.scene.Moment = p.Moment
		m.turnStory()
	}
	halted := m.halt
	m.halt = false
	m.rushing = false
	switch {
	case p.err != nil:
		m.pause()
		m.queue = nil
		m.warn(words.Capital(p.err.Error()) + ".")
	case p.unfinished:
		m.rushing = !mv.oneShot && !halted && len(m.queue) == 0
		if m.rushing {
			m.queue = []move{mv}
		}
	case !p.found && mv.missed != "":
		m.say(mv.missed)
	case mv.breaks && p.found:
		for _, b := range m.breakpoints {
			if b.Hit(p.History, p.Event.Step) {
				m.pause()
				if !m.staged() { // a lesson's reader has set none
					m.say("Breakpoint: " + b.String())
				}
			}
		}
	}
}
