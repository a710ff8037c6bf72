// Package visualizer is the Bubble Tea model behind every screen. [Run] gives it
// the terminal, [Embed] puts it in another program, and [Render] takes pictures of it.
package visualizer

import (
	"context"
	"errors"
	"os"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// Run takes over the terminal until the user quits or ctx ends.
func Run(ctx context.Context, opening scene.Opening) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	opening.Look = detectLook(opening.Look)
	profile := [...]colorprofile.Profile{
		canvas.NoColor:   colorprofile.ASCII,
		canvas.Colors16:  colorprofile.ANSI,
		canvas.Colors256: colorprofile.ANSI256,
		canvas.TrueColor: colorprofile.TrueColor,
	}[opening.Look.Depth]

	m := newModel(ctx, opening)
	_, err := tea.NewProgram(program{m}, tea.WithContext(ctx), tea.WithColorProfile(profile)).Run()
	if errors.Is(err, tea.ErrInterrupted) || ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic) {
		err = nil
	}
	cancel() // the solver need not run on while a file is finished
	return errors.Join(err, m.writes.finish())
}

// program is the model with the terminal to itself.
type program struct{ *model }

func (p program) Init() tea.Cmd { return p.start() }

func (p program) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if press, ok := msg.(tea.KeyPressMsg); ok && press.String() == "ctrl+z" {
		return p, p.suspend()
	}
	return p, p.update(msg)
}

func (p program) View() tea.View {
	v := tea.NewView(p.view())
	v.AltScreen = true
	v.MouseMode = tea.MouseModeCellMotion
	return v
}

// detectLook fills in what the environment tells of the terminal.
func detectLook(look canvas.Look) canvas.Look {
	if look.Depth == canvas.DetectDepth {
		look.Depth = detectDepth()
	}
	if os.Getenv("TERM") == "linux" { // the console's fonts have no braille
		look.NoBraille = true
	}
	return look
}

// detectDepth corrects the library twice: any NO_COLOR counts, and COLORTERM
// is believed under tmux too.
func detectDepth() canvas.Depth {
	if os.Getenv("NO_COLOR") != "" {
		return canvas.NoColor
	}
	if term := os.Getenv("COLORTERM"); term == "truecolor" || term == "24bit" {
		return canvas.TrueColor
	}
	switch colorprofile.Env(os.Environ()) {
	case colorprofile.TrueColor:
		return canvas.TrueColor
	case colorprofile.ANSI256:
		return canvas.Colors256
	case colorprofile.ANSI:
		return canvas.Colors16
	default:
		return canvas.NoColor
	}
}
