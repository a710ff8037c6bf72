// Package tui is the visualizer. [Watch] opens it on a problem, and [Model]
// puts it inside another Bubble Tea program.
package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/visualizer"
)

// Watch takes over the terminal and plays a run on p, until the user quits. If
// ctx ends first, it restores the terminal and returns ctx's error. It waits for
// a file that the user asked for, and returns the error if that was not written.
func Watch(ctx context.Context, p *engine.Problem, o engine.Options) error {
	opening, err := openingOf(p, o)
	if err != nil {
		return err
	}
	if err := Run(ctx, opening); err != nil {
		return err
	}
	return ctx.Err()
}

// Run is [Watch] for an opening, which only this module can make.
func Run(ctx context.Context, opening scene.Opening) error { return visualizer.Run(ctx, opening) }

func openingOf(p *engine.Problem, o engine.Options) (scene.Opening, error) {
	if err := o.Validate(); err != nil {
		return scene.Opening{}, err
	}
	s, err := setup.FromProblem("problem", p)
	return scene.Opening{Setup: s, Options: o}, err
}

// Model is the visualizer as a component, in the manner of Bubbles. Make one
// with [New], and pass it every message that is not your own.
//
// It fills the size in the last tea.WindowSizeMsg that it was given, and takes
// mouse positions from its own top left corner. Several may run in one program.
type Model struct {
	shell visualizer.Embedded
	close context.CancelFunc
}

// QuitMsg says that the user has asked a Model to quit, and that any file that
// they asked for is written. What follows is up to the program.
type QuitMsg struct {
	Err error // why the last file was not written, or nil
}

// New returns a model that plays a run on p. Its work stops when ctx ends, or on Close.
func New(ctx context.Context, p *engine.Problem, o engine.Options) (Model, error) {
	opening, err := openingOf(p, o)
	if err != nil {
		return Model{}, err
	}
	ctx, cancel := context.WithCancel(ctx)
	quitMsg := func(unwritten error) tea.Msg { return QuitMsg{unwritten} }
	return Model{visualizer.Embed(ctx, opening, quitMsg), cancel}, nil
}

// Init returns the command that starts the run.
func (m Model) Init() tea.Cmd { return m.shell.Init() }

// Update handles a message.
func (m Model) Update(msg tea.Msg) (Model, tea.Cmd) { return m, m.shell.Update(msg) }

// View returns the screen's rows, joined by newlines.
func (m Model) View() string { return m.shell.View() }

// Close stops the solver and frees its memory. The model then ignores every message.
func (m Model) Close() { m.close() }
