package tour

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/samples"
	"github.com/matscale/matscale/stepper"
)

// leg is a part of the way from the start of a run to a stop.
type leg struct {
	setting
	stepper.Breakpoint
}

// Arrive moves a new run on p to the stop.
func (s *Stop) Arrive(ctx context.Context, p *engine.Problem, run *stepper.Stepper) error {
	limited, cancel := context.WithTimeout(ctx, mostTime)
	defer cancel()
	mostPasses := float32(mostWork / float64(1+p.Matrix().Nonzeros()))
	spent := func(h stepper.History, step int) bool { return step > mostSteps || h.Mark(step).Passes > mostPasses }
	for _, l := range s.route {
		from := run.Event().Step
		found, err := run.Forward(limited, func(h stepper.History, step int) bool {
			return l.Hit(h, step) || spent(h, step)
		})
		switch step := run.Event().Step; {
		case ctx.Err() != nil:
			return ctx.Err()
		case limited.Err() != nil, spent(run.History(), step):
			return l.errorf("the run has not reached %s by step %s, which is the limit on a lesson's work",
				l.value, words.Count(step))
		case err != nil:
			return l.wrap(err)
		case !found && from > 0:
			return l.errorf("the run does not reach %s after step %s, where the stop before left it; "+
				"to start again, add - at: 0", l.value, words.Count(from))
		case !found:
			return l.errorf("the run ends at step %s, and never reaches %s", words.Count(step), l.value)
		}
	}
	return nil
}

// Check plays a lesson with no screen, and returns its first mistake. The notes are those on how its
// matrices were read.
func (l *Lesson) Check(ctx context.Context) (notes []string, err error) {
	limited, cancel := context.WithTimeout(ctx, mostCheckTime)
	defer cancel()
	for _, stop := range l.Stops {
		s, err := stop.Matrix.Load(limited)
		if err == nil {
			err = stop.check(limited, s)
		}
		switch {
		case ctx.Err() == nil && limited.Err() != nil:
			return nil, stop.at.errorf("the stops up to this one take over a minute, the limit on a lesson's work")
		case err != nil:
			return nil, err
		}
		for _, note := range slices.Concat(stop.Matrix.notes(s), s.Notes) {
			if note = stop.Matrix.at.errorf("%s", asSettings(note)).Error(); !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes, nil
}

func (s *Stop) check(ctx context.Context, loaded *setup.Setup) error {
	if s.ByHand && max(loaded.Table.Rows, loaded.Table.Cols) > mostHandLines {
		return s.at.errorf("a table to scale by hand has at most %d rows and columns", mostHandLines)
	}
	if s.shows(panes.Growth, panes.Laws) {
		if err := s.checkStudy(loaded); err != nil {
			return s.at.errorf("lab: %v", err)
		}
	}
	for _, text := range s.texts() {
		if err := text.check(s, loaded); err != nil {
			return err
		}
	}
	log, err := s.Recorded(ctx)
	if err != nil {
		return err
	}
	var run *stepper.Stepper
	if log != nil {
		run, err = log.Replay(ctx, loaded)
	} else {
		o := s.Options
		o.Checks = true // as on screen, where lemma-fails may be met
		run, err = stepper.New(ctx, loaded.Problem, o)
	}
	noRun := errors.Is(err, engine.ErrNotScalable) || errors.Is(err, transcript.ErrNothingToShow)
	if noRun && s.route == nil && !s.ByHand {
		return nil // the stop can still show why
	} else if err != nil {
		return s.at.wrap(err)
	}
	defer run.Close()
	err = s.Arrive(ctx, loaded.Problem, run)
	if err != nil && ctx.Err() == nil && loaded.Problem.Diagnose().Verdict == engine.Infeasible {
		return fmt.Errorf("%w. It cannot converge: %s", err, explain.Verdict(loaded).Reasons[0])
	}
	return err
}

func (s *Stop) checkStudy(loaded *setup.Setup) error {
	plan, err := study.NewPlan(s.Lab, loaded, s.Options)
	if err != nil || plan.Vary != study.Size {
		return err
	}
	sample, _, err := samples.Find(strings.TrimPrefix(loaded.Spec.Input, setup.SamplePrefix))
	if err != nil {
		return err
	}
	return checkSampleSize(sample, int(slices.Max(plan.Values)))
}

func (s *Stop) texts() []Text {
	texts := append(slices.Clip(s.Paragraphs), s.Experiment)
	for _, c := range s.Choices {
		texts = append(texts, c.Text)
	}
	return texts
}
