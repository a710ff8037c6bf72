package visualizer

import (
	"context"
	"iter"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/doctor"
	"github.com/matscale/matscale/internal/laps"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/stepper"
)

// The user's own run is followed from its log, and examined beside the screen.

var examination = &analysis{
	start: examine,
	carry: func(_, _ *scene.Scene) bool { return false },
}

// examine reports again whenever the run has grown, and rests as long as it worked.
func examine(ctx context.Context, m *model) tea.Cmd {
	s := *m.scene
	if !s.Following() {
		return nil
	}
	const leastRest = 250 * time.Millisecond
	return stream(ctx, m, func(report func(outcome)) {
		ghost := ownGhost{scene: &s}
		defer ghost.close()
		for own := s.Own; !own.State.Ended; {
			var err error
			if own.State, err = own.Log.Await(ctx, own.State.Steps+1); err != nil {
				return
			}
			began := time.Now()
			if found, err := doctor.Examine(ctx, s.Setup, own.Log, s.Epsilon()); err != nil {
				own.Failed = err.Error()
			} else {
				own.Report = &found
			}
			report(showExamination(own, ghost.upTo(ctx, own.State.Steps)))
			if !own.State.Ended {
				rest, cancel := context.WithTimeout(ctx, max(time.Since(began), leastRest))
				<-rest.Done()
				cancel()
			}
		}
	})
}

// ownGhost is exact RAS, which keeps pace with a run as that grows.
type ownGhost struct {
	scene *scene.Scene
	ras   *stepper.Stepper // nil until it has started
}

// upTo is empty where RAS cannot start.
func (g *ownGhost) upTo(ctx context.Context, steps int) stepper.History {
	const leastSteps = 10
	if g.ras == nil {
		ras, err := g.scene.Own.Log.ExactRAS(ctx, g.scene.Setup, g.scene.Epsilon())
		if err != nil {
			return stepper.History{}
		}
		g.ras = ras
	}
	affordable := aheadWork / (&scout{scene: *g.scene}).work(4, 1)
	_ = g.ras.Seek(ctx, max(min(steps, int(affordable)), leastSteps)) // the steps before a failure still serve
	return g.ras.History()
}

func (g *ownGhost) close() {
	if g.ras != nil {
		g.ras.Close()
	}
}

func showExamination(own scene.Own, ghost stepper.History) outcome {
	return func(m *model) tea.Cmd {
		if own.State.Err != nil && m.scene.Own.State.Err == nil {
			m.warn(own.State.Err.Error() + ". The steps before it are kept.")
		}
		m.scene.Own = own
		m.scene.Ghost = ghost
		return nil
	}
}

// toNotable moves to the next notable event or the last. In the user's own run those are the findings.
func (m *model) toNotable(by int) {
	notable, findings := stepper.Notable, m.scene.Own.Findings()
	if m.scene.Following() {
		notable = func(_ stepper.History, step int) bool {
			return slices.ContainsFunc(findings, func(f doctor.Finding) bool { return f.Step == step })
		}
	}
	if by > 0 {
		m.enqueue(forward(notable, "No notable event lies ahead."))
	} else {
		m.enqueue(backward(notable, "No notable event lies behind."))
	}
}

// ownEvents yields the events of the steps that have been written so far.
func ownEvents(ctx context.Context, log *transcript.Log, s *setup.Setup) iter.Seq[engine.Event] {
	steps := log.State().Steps
	return func(yield func(engine.Event) bool) {
		run, err := log.Replay(ctx, s)
		if err != nil {
			return
		}
		defer run.Close()
		for e, err := range run.All(ctx) {
			if err != nil || !yield(e) || e.Step >= steps-1 {
				return
			}
		}
	}
}

// ownEntrant puts the user's run into the race. It has no times, and a step counts as two passes.
func ownEntrant(ctx context.Context, s *scene.Scene) stepper.Entrant {
	entrant := stepper.Entrant{Algorithm: scene.Yours, Finished: true, Status: engine.IterationLimit}
	lapBegan := 0.0 // in passes
	for e := range ownEvents(ctx, s.Own.Log, s.Setup) {
		if laps.Due(lapBegan, e.Passes) {
			lapBegan = e.Passes
			entrant.Laps = append(entrant.Laps, stepper.Lap{})
		}
		entrant.Laps[len(entrant.Laps)-1].Progress = engine.Progress{
			Iteration: e.Iteration, Error: e.Error, Passes: e.Passes,
		}
		if e.Error <= s.Epsilon() {
			entrant.Status = engine.Converged
			break
		}
	}
	return entrant
}

// runPath is where the run on screen was read from, or "" if it is in no file.
func (m *model) runPath() string {
	switch {
	case !m.scene.Following():
		return ""
	case m.scene.Own.Log == m.opening.Run:
		return m.opening.RunPath
	case m.lesson != nil:
		return m.lesson.stop().RunPath()
	}
	return ""
}
