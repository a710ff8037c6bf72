package visualizer

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
)

// Embedded is the model inside a program that owns the terminal.
type Embedded struct{ m *model }

// Embed returns a model that works until ctx ends. When the user quits, it sends the
// message that quitMsg makes of the reason why the last file was not written, or of nil.
func Embed(ctx context.Context, opening scene.Opening, quitMsg func(unwritten error) tea.Msg) Embedded {
	opening.Look = detectLook(opening.Look)
	m := newModel(ctx, opening)
	m.quitMsg = quitMsg
	return Embedded{m}
}

// Init returns the command that starts the run.
func (e Embedded) Init() tea.Cmd { return e.m.start() }

// Update handles a message, unless the context has ended.
func (e Embedded) Update(msg tea.Msg) tea.Cmd {
	if e.m.ctx.Err() != nil {
		return nil
	}
	return e.m.update(msg)
}

// View returns the screen's rows, joined by newlines.
func (e Embedded) View() string { return e.m.view() }
