package visualizer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/trace"
	"github.com/matscale/matscale/internal/words"
)

// product is something that can be written.
type product int

const (
	scaledMatrix product = iota
	factors
	eventTrace
	screenPicture
	runPage
	panePicture // last, as it is not always on offer
)

func (p product) defaultName(s *setup.Setup) string {
	suffix := [...]string{"-scaled.csv", "-factors.csv", "-trace.csv", "-screen.svg", "-run.html", "-pane.svg"}[p]
	if p == scaledMatrix && s.Table.RowStart != nil && s.Table.RowLabels == nil {
		suffix = "-scaled.mtx"
	}
	stem, _, _ := strings.Cut(strings.ReplaceAll(s.Name, " ", "-"), ".")
	return stem + suffix
}

func writeForm(m *model) dialog {
	s := *m.scene
	choices := []string{"the scaled matrix", "the factors", "the trace", "a picture of the screen", "the run as a page"}
	if m.snapshot().focused.pane != nil {
		choices = append(choices, "a picture of the pane")
	}
	what := choiceField("what", choices, 0, "The matrix and the factors are those at the cursor. "+
		"The trace is every event so far. The page replays the whole run in a browser.")
	name := textField("file", scaledMatrix.defaultName(s.Setup), "",
		"A matrix may be .csv, .tsv, .xlsx, .mtx, .npy or .npz; a trace .csv or .jsonl; "+
			"a picture .svg or .png; a page .html.")
	f := &form{title: "Write", fields: []*field{what, name}}
	f.changed = func() {
		if name.fresh {
			name.set(product(what.choice).defaultName(s.Setup))
		}
	}
	confirmed, run := "", setup.Spec{Input: m.opening.RunPath}
	f.submit = func(m *model) (tea.Cmd, error) {
		ctx := context.WithoutCancel(m.ctx)
		p, path := product(what.choice), name.text()
		replace := path == confirmed
		screen := m.snapshot() // an analysis may have ended meanwhile
		if p == panePicture && screen.focused.pane == nil {
			return nil, errors.New("no pane on screen has the focus")
		}
		if p == runPage {
			m.say("Replaying the run for " + path + "…")
		}
		return m.startWrite(func() outcome {
			err := cmp.Or(run.CheckDestination(path), p.check(&s, path, replace))
			if err == nil && p.isPicture() {
				notes, err := screen.write(ctx, p, path)
				m.writes.record(err)
				return p.wrote(&s, path, notes, err)
			}
			if err == nil {
				err = p.write(ctx, &s, path)
				m.writes.record(err)
				return p.wrote(&s, path, nil, err)
			}
			m.writes.record(fmt.Errorf("nothing was written: %w", err))
			return func(m *model) tea.Cmd { // back to the form
				m.writes.record(nil) // the form reports it
				m.notice = notice{}
				confirmed = path
				f.problem = words.Capital(err.Error())
				m.dialog = f
				m.writes.quitting = false
				return nil
			}
		}), nil
	}
	return f
}

func (p product) check(s *scene.Scene, path string, replace bool) error {
	switch {
	case path == "" || path == "-":
		return errors.New("give a file name")
	case p == runPage && s.Following() && !s.Own.State.Ended:
		return errors.New("the run is still being written; make its page once it has ended")
	case p.isPicture():
		if err := p.checkPictureName(path); err != nil {
			return err
		}
	case !s.Running():
		return errors.New("there is nothing to write, as no solver can start")
	case p == scaledMatrix:
		if err := setup.CheckMatrixName(path); err != nil {
			return err
		}
	}
	if err := s.Setup.Spec.CheckDestination(path); err != nil {
		return err
	}
	if _, err := os.Stat(path); err == nil && !replace && !atomicfile.IsStream(path) {
		return fmt.Errorf("there is already a %s: press %s again to replace it", path, words.Key("enter"))
	}
	return nil
}

// wrote reports how a write ended.
func (p product) wrote(s *scene.Scene, path string, notes []string, err error) outcome {
	return func(m *model) tea.Cmd {
		switch miss, _ := s.Miss(); {
		case err != nil:
			m.notice = notice{}
			m.dialog = &reading{title: "Nothing was written", text: words.Capital(err.Error())}
		case len(notes) > 0 && p != runPage: // a page shows its own
			m.notice = notice{}
			m.dialog = &reading{title: "Wrote " + path, text: strings.Join(notes, " ")}
		case p.isPicture():
			m.say("Wrote " + path + ".")
		case p == eventTrace:
			m.say(fmt.Sprintf("Wrote %s to %s.", words.Counted(s.History.Len(), "event", "events"), path))
		case miss > s.Epsilon():
			m.warn(fmt.Sprintf("Wrote %s, not yet converged: the error is %s.", path, words.Brief(miss)))
		default:
			m.say(fmt.Sprintf("Wrote %s, with error %s.", path, words.Brief(miss)))
		}
		return nil
	}
}

func (p product) write(ctx context.Context, s *scene.Scene, path string) error {
	if p == eventTrace {
		return atomicfile.Write(path, func(out io.Writer) error { return writeTrace(ctx, s, out, path) })
	}
	f, err := factorsToWrite(ctx, s)
	switch {
	case err != nil:
		return err
	case p == factors:
		return s.Setup.WriteFactors(path, nil, f)
	}
	return s.Setup.Result(f).WriteScaled(path, nil)
}

// factorsToWrite are those at the cursor. Once the run has converged they are
// the ones that solve gives, which a symmetric problem has alike on both sides.
func factorsToWrite(ctx context.Context, s *scene.Scene) (setup.Factors, error) {
	if !s.Done() || s.Status != engine.Converged || s.Following() {
		return s.Factors(), nil
	}
	o := s.Options
	o.Progress = nil
	result, err := s.Setup.Solve(ctx, o)
	return s.Setup.Factors(result.LogRowFactors, result.LogColFactors), err
}

// writeTrace runs the solver again, as the history keeps only part of each event.
func writeTrace(ctx context.Context, s *scene.Scene, out io.Writer, path string) error {
	var events iter.Seq[engine.Event]
	if s.Following() {
		events = ownEvents(ctx, s.Own.Log, s.Setup)
	} else if run, err := engine.NewRun(s.Setup.Problem, s.Options); err == nil {
		events = run.Events(ctx)
	} else {
		return err
	}
	w := trace.Writer{Out: out, CSV: strings.EqualFold(filepath.Ext(path), ".csv"), Base: s.Setup.Base()}
	for e := range events {
		if err := errors.Join(ctx.Err(), w.Write(e)); err != nil || e.Step == s.History.Len()-1 {
			return err
		}
	}
	return nil
}
