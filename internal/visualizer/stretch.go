package visualizer

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/stepper"
)

const (
	wordTime, leastTime = time.Second / 3, 2500 * time.Millisecond

	usualEvents    = 80   // in a stretch, at the usual speed
	leisurelySteps = 400  // after these, stretches grow
	earlySteps     = 2000 // after these, no event has a sentence to itself
	leadEvents     = 8    // so few events before a notable one need no sentence
	detailSpeed    = 1    // above this, neither does a notable one

	// A look ahead visits about this many entries at most, which takes under a second.
	aheadWork = 3e8
)

// telling is a stretch of the run, ready to play.
type telling struct {
	from, to int
	subject  int // the first step that the sentence is about; those before it only lead there
	sentence string
	pane     scene.Pane
}

func newTelling(t scene.Stretch) *telling {
	told := &telling{from: t.From, to: t.To, subject: t.From, sentence: t.Sentence(), pane: solvers.Spotlight(t)}
	if t.Apart {
		told.subject = t.Scene.Event.Step
	}
	return told
}

// atCursor is the stretch of the one event on screen.
func atCursor(s *scene.Scene) scene.Stretch {
	return scene.Stretch{From: s.Event.Step, To: s.Event.Step, Scene: s, Apart: true}
}

func readingTime(sentence string) time.Duration {
	return max(leastTime, time.Duration(len(strings.Fields(sentence)))*wordTime)
}

// scout looks ahead of the cursor, for the end of the next stretch. It runs in a command.
type scout struct {
	ctx        context.Context
	session    *session
	scene      scene.Scene
	speed      int
	breakpoint stepper.Condition
	err        error // the first, after which its answers mean nothing
}

func (s *scout) next() (*telling, error) {
	t := scene.Stretch{From: s.scene.Event.Step + 1, Scene: &s.scene, At: s.at}
	to, subject := s.findEnd(t.From)
	t.To = to
	t.Apart = subject >= 0 || t.To == t.From
	if subject < 0 {
		subject = t.To
	}
	s.see(t.To)
	s.scene.Event = s.at(subject)
	if s.err != nil {
		return nil, s.err
	}
	told := newTelling(t)
	return told, s.err
}

// findEnd returns the last step of the stretch, and that of the one event that it is about, or -1.
func (s *scout) findEnd(from int) (to, subject int) {
	h, solver := s.scene.History, s.scene.Solver
	before, reach := h.Mark(from-1), s.reach(from)
	lastMove, iterations := -1, s.lastIteration(from)
	prelude := func(m stepper.Mark) bool { return slices.Contains(solver.Preludes, m.Phase) }
	for step := from; s.see(step); step++ {
		h = s.scene.History
		mark, detailed := h.Mark(step), s.speed <= detailSpeed && step < earlySteps
		apart := detailed && solver.Apart != nil && solver.Apart(h, step)
		switch {
		case mark.Kind == engine.KindDone || s.breakpoint(h, step): // playback stops there, with the event's sentence
			return max(step-1, from), -1
		case detailed && step > from && prelude(h.Mark(step-1)) && !prelude(mark):
			return step - 1, -1
		case apart && lastMove >= 0:
			return lastMove, -1
		case apart && step-from >= leadEvents:
			return step - 1, -1
		case apart:
			return s.endOfRecursion(step), step
		case mark.Kind == engine.KindIterate && !prelude(mark):
			lastMove = step
		}
		full := step-from+1 >= reach || s.work(float64(mark.Passes-before.Passes), step-from) > aheadWork
		switch {
		case lastMove >= 0 && (full || int(h.Mark(lastMove).Iteration) >= iterations):
			return lastMove, -1
		case full:
			return step, -1
		}
	}
	return from, -1
}

// endOfRecursion keeps a recursion's events with the sentence that announces it.
func (s *scout) endOfRecursion(start int) int {
	first, step := s.scene.History.Mark(start), start
	for first.Kind == engine.KindRecurse && step-start < usualEvents && s.see(step+1) {
		if h := s.scene.History; h.Mark(step+1).Depth <= first.Depth || s.breakpoint(h, step+1) {
			break
		}
		step++
	}
	return step
}

// reach is the most events in a stretch. It grows with a long run, so that the run does end.
func (s *scout) reach(from int) int {
	return int(usualEvents * math.Exp2(float64(s.speed)) * max(1, 4*float64(from)/leisurelySteps-3))
}

// lastIteration lets the first iterations, which change the most, be seen: 1, then 2 and 3, then 4 to 9.
func (s *scout) lastIteration(from int) int {
	h, done := s.scene.History, 0
	if step := h.Last(from-1, stepper.Iterate); step >= 0 {
		done = int(h.Mark(step).Iteration)
	}
	return done + int(float64(max(2*done, 1))*math.Exp2(float64(s.speed)))
}

// work estimates the entries visited. An event costs something even when it takes no pass.
func (s *scout) work(passes float64, events int) float64 {
	setup := s.scene.Setup
	return passes*float64(setup.Matrix.Nonzeros()) + float64(events)*float64(3000+50*setup.Table.Cols)
}

// see extends the scout's history to a step.
func (s *scout) see(step int) bool {
	s.borrow(func(ctx context.Context, run *stepper.Stepper) error {
		h, err := run.Ahead(ctx, step)
		if err == nil {
			s.scene.History = h
			s.scene.Status = run.Status()
		}
		return err
	})
	return s.err == nil
}

func (s *scout) at(step int) (e engine.Event) {
	s.borrow(func(ctx context.Context, run *stepper.Stepper) (err error) {
		e, err = run.At(ctx, step)
		return err
	})
	return e
}

// borrow takes the stepper. A key calls the scout off, which frees the stepper after the event under way.
func (s *scout) borrow(use func(context.Context, *stepper.Stepper) error) {
	s.session.mu.Lock()
	defer s.session.mu.Unlock()
	s.err = cmp.Or(s.err, s.ctx.Err())
	if s.err == nil {
		s.err = use(s.ctx, s.session.stepper)
	}
}
