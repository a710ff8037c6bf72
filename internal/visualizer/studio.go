package visualizer

import (
	"context"
	"errors"
	"fmt"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// filmWork limits a run that nobody asked to follow to a given moment. It counts as scout.work does.
const filmWork = 20 * aheadWork

// Render takes pictures of the visualizer with no terminal.
func Render(ctx context.Context, opening scene.Opening, shot scene.Shot) (render.Film, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := newStudio(ctx, opening, shot)
	err := s.shoot()
	if ctx.Err() != nil { // an analysis may have been cut short
		err = ctx.Err()
	}
	return s.film, err
}

// studio drives the model by hand. Every command runs to its end, so a picture waits for its analyses.
type studio struct {
	m      *model
	shot   scene.Shot
	at     int // the step that was asked for, or -1
	budget float64
	film   render.Film
}

func newStudio(ctx context.Context, opening scene.Opening, shot scene.Shot) *studio {
	s := &studio{shot: shot, at: -1, budget: filmWork}
	if shot.AtGiven {
		s.at = opening.At
	}
	opening.At = 0
	opening.Paused = true
	if opening.Look.Depth == canvas.DetectDepth {
		opening.Look.Depth = canvas.TrueColor
	}
	s.m = newModel(ctx, opening)
	s.m.width, s.m.height = shot.Size(opening.Present)
	s.m.height++            // for the hints, which a picture leaves out
	s.m.painter.busy = true // so the model paints nothing by itself
	s.m.after = func(time.Duration, func(time.Time) tea.Msg) tea.Cmd { return nil }
	return s
}

func (s *studio) shoot() error {
	if err := s.run(s.m.openFirst()); err != nil {
		return err
	}
	if s.shot.Take == scene.OneLesson || s.shot.Take == scene.WholeTour {
		return s.shootLesson()
	}
	s.film.Title = s.m.stageTitle()
	s.aim()
	switch {
	case !s.m.scene.Running():
		s.note("No solver can start, so there is no run to show.")
		return s.capture()
	case s.shot.Take == scene.EachBreakpoint:
		return s.shootBreakpoints()
	case s.shot.Take == scene.WholeRun && !s.m.page().still:
		return s.shootRun()
	case s.shot.Take == scene.WholeRun:
		s.note("This view does not change as the run goes on, so the page has one picture.")
	}
	if err := s.goToMoment(); err != nil {
		return err
	}
	return s.capture()
}

// run returns the failure that the visualizer would show in a dialog.
func (s *studio) run(cmd tea.Cmd) error {
	for queue := []tea.Cmd{cmd}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == nil {
			continue
		}
		switch msg := queue[0]().(type) {
		case tea.BatchMsg:
			queue = append(queue, msg...)
		default:
			queue = append(queue, s.m.update(msg))
		}
	}
	if failure, failed := s.m.dialog.(*reading); failed {
		return errors.New(failure.text)
	}
	return s.m.ctx.Err()
}

// aim opens the tab that serves the pane. A pane that needs a run gives way to the reason why there is none.
func (s *studio) aim() {
	m := s.m
	if s.shot.Pane == nil {
		return
	}
	m.presenting = false
	m.showTab(m.homeOf(s.shot.Pane))
	if !m.scene.Running() && !m.page().withoutRun {
		m.showTab(scene.DiagnosisTab)
		s.shot.Pane = nil
	}
}

func (s *studio) note(text string) { s.film.Notes = append(s.film.Notes, text) }

// move makes all of a move at once.
func (s *studio) move(mv move) (found bool, err error) {
	run := s.m.session
	run.mu.Lock()
	defer run.mu.Unlock()
	if found, err = mv.run(run.ctx, run.stepper); err != nil {
		return false, err
	}
	s.m.scene.Moment, err = run.moment()
	return found, err
}

func (s *studio) seek(step int) error {
	_, err := s.move(seek(step))
	return err
}

// goToMoment goes to the step that was asked for, or else to the first breakpoint, or else to the end.
func (s *studio) goToMoment() error {
	switch {
	case s.at >= 0:
		err := s.seek(s.at)
		if step := s.m.scene.Event.Step; step < s.at {
			s.note(fmt.Sprintf("The run ends at step %s, before step %s.", words.Count(step), words.Count(s.at)))
		}
		return err
	case len(s.m.breakpoints) > 0:
		return s.goToHit(s.m.atBreakpoint(), "any --break")
	case s.m.page().apart, s.m.page().still && s.shot.Pane != nil: // nothing on it tells of the run
		return nil
	}
	if _, err := s.move(forward(s.spent, "")); err != nil {
		return err
	}
	s.noteIfCutShort()
	return nil
}

func (s *studio) goToHit(hit stepper.Condition, name string) error {
	if err := s.seek(0); err != nil || hit(s.m.scene.History, 0) {
		return err
	}
	found, err := s.move(forward(hit, ""))
	if err == nil && !found {
		return setup.Usagef("the run ends at step %s without meeting %s", words.Count(s.m.scene.Event.Step), name)
	}
	return err
}

// spent reports whether the run up to a step has used up the budget, or is as long as a stepper can follow.
func (s *studio) spent(h stepper.History, step int) bool {
	meter := scout{scene: scene.Scene{Subject: s.m.scene.Subject}}
	return meter.work(float64(h.Mark(step).Passes), step) > s.budget || step >= stepper.MaxEvents/4
}

func (s *studio) noteIfCutShort() {
	if now := s.m.scene; !now.Done() {
		s.note(fmt.Sprintf("The run is long, and is followed only to step %s.", words.Count(now.Event.Step)))
	}
}

// shootBreakpoints runs to the end first, so that every frame has the same timeline.
func (s *studio) shootBreakpoints() error {
	if _, err := s.move(forward(s.spent, "")); err != nil {
		return err
	}
	for _, b := range s.m.breakpoints {
		if err := s.goToHit(b.Hit, fmt.Sprintf("--break %q", b)); err != nil {
			return err
		}
		if err := s.capture(); err != nil {
			return err
		}
	}
	return nil
}

// capture adds the present moment to the film.
func (s *studio) capture() error {
	m := s.m
	if err := s.run(m.startAnalyses()); err != nil {
		return err
	}
	p := m.picture()
	var frame render.Frame
	if s.shot.Pane != nil {
		frame.Cells = p.paneAlone(s.shot.Pane, p.width, p.height-1)
	} else {
		frame.Cells = p.still()
	}
	if m.scene.Running() && !m.page().still {
		frame.Place = "step " + words.Count(m.scene.Event.Step)
		frame.Text = plain(m.scene.Narration())
	}
	frame.Hold = readingTime(frame.Text)
	s.film.Frames = append(s.film.Frames, frame)
	return nil
}

func (s *studio) lastFrame() *render.Frame { return &s.film.Frames[len(s.film.Frames)-1] }
