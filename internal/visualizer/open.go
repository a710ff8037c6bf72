package visualizer

import (
	"context"
	"fmt"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

// request asks for a new run, on the same problem or another.
type request struct {
	load    loader
	options engine.Options
	own     func(context.Context) (*transcript.Log, error) // to follow in place of a solver, unless either is nil
	arrive  arrival
	paused  bool

	// related keeps the cursor and the undo list, and ghost the last curve.
	related, ghost bool

	// then runs once the new scene is up.
	then func(*model)
}

type loader func(context.Context) (*setup.Setup, error)

func keep(s *setup.Setup) loader {
	return func(context.Context) (*setup.Setup, error) { return s, nil }
}

func following(log *transcript.Log) func(context.Context) (*transcript.Log, error) {
	return func(context.Context) (*transcript.Log, error) { return log, nil }
}

func fromInput(input string) loader {
	return func(ctx context.Context) (*setup.Setup, error) {
		return setup.Load(ctx, setup.Spec{Input: input}, nil)
	}
}

// rerun is a request for the problem on screen.
func (m *model) rerun(o engine.Options) request {
	return request{load: keep(m.scene.Setup), options: o, own: following(m.scene.Own.Log), related: true, ghost: true}
}

// open leaves the present scene up until the new one is ready.
func (m *model) open(r request) tea.Cmd {
	m.pending.close()
	s := newSession(m.ctx)
	m.pending = s
	var old scene.Scene
	if m.scene != nil {
		old = *m.scene
	}
	return m.background(func() outcome {
		next, err := prepare(s, r, &old)
		return func(m *model) tea.Cmd {
			if m.pending != s {
				return nil
			}
			m.pending = nil
			if err != nil {
				s.close()
				m.dialog = &reading{title: "That did not work", text: words.Capital(err.Error())}
				return nil
			}
			m.adopt(s, next, r)
			return nil
		}
	})
}

func prepare(s *session, r request, old *scene.Scene) (*scene.Scene, error) {
	loaded, err := r.load(s.ctx)
	if err != nil {
		return nil, err
	}
	if solvers.For(loaded.Problem, r.options.Algorithm) == nil { // an edit has made the table signed
		r.options.Algorithm = engine.Newton
	}
	next := &scene.Scene{
		Subject: old.Subject,
		Options: r.options,
		Solver:  solvers.For(loaded.Problem, r.options.Algorithm),
		Race:    scene.Race{Racers: solvers.RacersFor(loaded.Problem)},
	}
	if r.own != nil {
		if next.Own.Log, err = r.own(s.ctx); err != nil {
			return nil, err
		}
	}
	if next.Following() {
		next.Solver = solvers.Yours
		next.Race.Racers = append(next.Race.Racers, solvers.Yours)
		next.Race.Selected = scene.Yours
	}
	if loaded != old.Setup || r.options.Epsilon != old.Options.Epsilon {
		if next.Subject, err = scene.NewSubject(loaded, next.Epsilon()); err != nil {
			return nil, err
		}
	}
	next.Moment, err = s.start(next, r.arrive)
	return next, err
}

func (m *model) adopt(s *session, next *scene.Scene, r request) {
	old := m.scene
	m.session.close()
	m.session = s
	m.scene = next
	m.playback = playback{playing: !r.paused, speed: m.speed, ticks: m.ticks + 1}
	if !r.related {
		m.undo = nil
	}
	alike := r.related && old.Setup.Table.Rows == next.Setup.Table.Rows && old.Setup.Table.Cols == next.Setup.Table.Cols
	if alike {
		next.Viewport = old.Viewport
	}
	if r.ghost && alike {
		next.Ghost = old.History
	}
	next.Display = m.opening.Display
	if old != nil {
		next.Display = old.Display
		m.carryAnalyses(old, next)
	}

	if !next.Running() && !m.page().withoutRun {
		m.showTab(scene.DiagnosisTab)
	}
	if !r.related {
		m.announceReading()
	}
	if r.then != nil {
		r.then(m)
	}
}

// change edits the problem, in a way that can be undone.
func (m *model) change(edit func(*setup.Spec)) tea.Cmd {
	before, r := m.scene.Setup, m.rerun(m.scene.Options)
	r.load = func(context.Context) (*setup.Setup, error) { return before.With(edit) }
	r.then = func(m *model) {
		m.undo = append(m.undo, before)
		m.announceVerdict()
		if m.scene.Setup.Spec.Signed != before.Spec.Signed && m.scene.Diagnosis.Verdict != engine.Infeasible {
			m.say(words.Keyed("The table is now signed: negative cells are divided by their factors. `u` undoes."))
		}
	}
	return m.open(r)
}

func (m *model) undoChange() tea.Cmd {
	if len(m.undo) == 0 {
		m.say("There is nothing to undo.")
		return nil
	}
	r, rest := m.rerun(m.scene.Options), m.undo[:len(m.undo)-1]
	r.load = keep(m.undo[len(rest)])
	r.then = func(m *model) {
		m.undo = rest
		m.announceVerdict()
	}
	return m.open(r)
}

func (m *model) applyRemedy() tea.Cmd {
	if remedy := m.scene.Report.Remedy; remedy != nil {
		return m.change(remedy.Apply)
	}
	text := "No remedy can be applied by a key here."
	if m.tab != scene.DiagnosisTab {
		text += words.Keyed(" Press `5` for advice.")
	}
	m.say(text)
	return nil
}

func (m *model) announceReading() {
	s := m.scene.Setup
	notes := words.Counted(len(s.Notes), "note", "notes")
	switch {
	case s.Reading.Summary != "":
		m.say(s.ReadAs())
		m.notice.hint = "i shows how"
		if len(s.Notes) > 0 {
			m.notice.hint = "i shows " + notes
		}
	case len(s.Notes) > 0 && m.tab != scene.DiagnosisTab:
		m.say(fmt.Sprintf(words.Keyed("Press `5` for %s on the input."), notes))
	}
}

func (m *model) announceVerdict() {
	switch report := m.scene.Report; {
	case m.scene.Setup.Changes != nil:
		m.say(m.scene.Setup.TellChanges())
	case m.scene.Diagnosis.Verdict != engine.Infeasible:
		m.say(report.Headline)
	case report.Remedy != nil:
		m.warn(report.Reasons[0] + words.Keyed(" Press `f` to ") + report.Remedy.Does + ".")
	default:
		m.warn("Not scalable. " + report.Reasons[0])
	}
}
