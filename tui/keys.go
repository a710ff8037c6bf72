package tui

import (
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// group is a heading in the help. Some groups' keys work only in one place.
type group uint8

const (
	playKeys group = iota
	setupKeys
	screenKeys
	matrixKeys
	raceKeys
	diagnosisKeys
	tourKeys
	groups
)

func (g group) String() string {
	return [...]string{
		"Moving through the run", "Changing the run", "The screen", "In the Matrix tab", "In the Race tab",
		"In the Diagnosis tab", "In the tour",
	}[g]
}

func (m *model) listens(g group) bool {
	switch g {
	case matrixKeys:
		return m.tab == scene.MatrixTab
	case raceKeys:
		return m.tab == scene.RaceTab
	case diagnosisKeys:
		return m.tab == scene.DiagnosisTab
	case tourKeys:
		return m.lesson != nil
	default:
		return true
	}
}

// action is told which of its binding's keys was pressed.
type action func(m *model, which int) tea.Cmd

// binding is one row of the table that feeds dispatch, the help and the docs.
type binding struct {
	key.Binding
	group group
	act   action
}

// quietly adapts an action that has no command to return.
func quietly(change func(m *model, which int)) action {
	return func(m *model, which int) tea.Cmd {
		change(m, which)
		return nil
	}
}

// moving makes the first move for the first key, and so on in turn.
func moving(moves ...func() move) action {
	return quietly(func(m *model, which int) { m.enqueue(moves[which%len(moves)]()) })
}

func both(stop stepper.Condition, missedAhead, missedBehind string) action {
	return moving(func() move { return forward(stop, missedAhead) }, func() move { return backward(stop, missedBehind) })
}

func opening(build func(*model) dialog) action {
	return quietly(func(m *model, _ int) { m.dialog = build(m) })
}

func commanding(run func(*model) tea.Cmd) action {
	return func(m *model, _ int) tea.Cmd { return run(m) }
}

// sign is +1 for a binding's first, third, … key and -1 for the others.
func sign(which int) int { return 1 - 2*(which%2) }

// headings are for keys in the order left, down, up, right.
var headings = [4]struct{ down, right int }{{0, -1}, {1, 0}, {-1, 0}, {0, 1}}

func keymap() (table []binding) {
	var g group
	bind := func(label, does string, act action, keys ...string) {
		table = append(table, binding{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, does)), g, act})
	}

	g = playKeys
	bind("space", "play or pause", quietly(func(m *model, _ int) { m.togglePlay() }), "space")
	bind("→ ← . ,", "one event on, or back", both(everyEvent, "", ""), "right", "left", ".", ",")
	bind("n p", "one outer iteration on, or back", both(stepper.Iterate, "", ""), "n", "p")
	bind("e E", "to the next notable event, or the last", both(stepper.Notable, "No notable event lies ahead.", "No notable event lies behind."), "e", "E")
	bind("o", "out of this subroutine", moving(outOfRoutine), "o")
	bind("c", "at full speed to a breakpoint or the end", quietly(func(m *model, _ int) { m.enqueue(m.toBreakpoint(forward)) }), "c")
	bind("C", "back to a breakpoint or the start", quietly(func(m *model, _ int) { m.enqueue(m.toBreakpoint(backward)) }), "C")
	bind("g G", "to the first step, or the latest", moving(func() move { return seek(0) }, latest), "g", "G", "home", "end")
	bind(":", "to a step by its number", opening(stepForm), ":")
	bind("+ -", "faster, slower", quietly(func(m *model, which int) { m.changeSpeed(sign(which)) }), "+", "-", "=", "_")
	bind("r", "restart", quietly(func(m *model, _ int) { m.restart() }), "r")
	bind("b", "set breakpoints", opening(breakpointForm), "b")

	g = setupKeys
	bind("a", "choose the algorithm", opening(algorithmMenu), "a")
	bind("m", "choose a sample, or open a file", opening(newGallery), "m")
	bind("s", "change the settings, and compare", opening(settingsForm), "s")
	bind("f", "apply the suggested remedy", commanding((*model).applyRemedy), "f")
	bind("u", "undo an edit or a remedy", commanding((*model).undoChange), "u")
	bind("w", "write the matrix, factors or trace", opening(writeForm), "w")
	bind("y", "show and copy the command for this moment", commanding((*model).shareCommand), "y")

	g = screenKeys
	bind("1-5", "switch tabs", quietly(func(m *model, which int) { m.showTab(scene.Tab(which)) }), "1", "2", "3", "4", "5")
	bind("tab", "focus the next pane (shift: the last)", quietly(func(m *model, which int) { m.cycleFocus(sign(which)) }), "tab", "shift+tab")
	bind("z", "zoom the focused pane", quietly(func(m *model, _ int) { m.toggleZoom() }), "z")
	bind("esc", "close a dialog, unzoom, or halt a long move", quietly(func(m *model, _ int) { m.escape() }), "esc")
	bind("?", "help and glossary", opening(newHelp), "?")
	bind("q ctrl+c", "quit", commanding(func(*model) tea.Cmd { return tea.Quit }), "q")

	g = matrixKeys
	bind("arrows hjkl", "move the cursor (. and , still step)", quietly(func(m *model, which int) {
		h, v := headings[which%4], m.scene.Viewport
		stride := 1 + max(m.scene.Window().Rows, m.scene.Window().Cols)/128
		m.scene.MoveCursor(v.Row+h.down*stride, v.Col+h.right*stride)
	}), "left", "down", "up", "right", "h", "j", "k", "l")
	bind("HJKL", "pan, as dragging does", quietly(func(m *model, which int) {
		h, w := headings[which%4], m.scene.Window()
		m.scene.Pan(h.down*(1+w.Rows/4), h.right*(1+w.Cols/4))
	}), "H", "J", "K", "L", "shift+left", "shift+down", "shift+up", "shift+right")
	bind("] [", "zoom in, out, as the wheel does", quietly(func(m *model, which int) { m.scene.ZoomBy(sign(which)) }), "]", "[")
	bind("v", "view: scaled, original, ratio, Hessian", quietly(func(m *model, _ int) {
		v := &m.scene.Viewport
		v.Layer = (v.Layer + 1) % scene.Layers
		m.scene.MoveCursor(v.Row, v.Col)
	}), "v")
	bind("x", "jump to the worst column", quietly(func(m *model, _ int) { m.scene.MoveCursor(m.scene.Viewport.Row, m.scene.WorstColumn()) }), "x")
	bind("enter t T", "edit the cell, its row's target, its column's", quietly((*model).openEditor), "enter", "t", "T")

	g = raceKeys
	bind("↓ ↑", "select a solver", quietly(func(m *model, which int) { m.selectEntrant(sign(which)) }), "down", "up", "j", "k")
	bind("enter", "leave it out, or put it back", quietly(func(m *model, _ int) { m.toggleEntrant() }), "enter")
	bind("x", "plot against passes, time or iterations", quietly(func(m *model, _ int) { m.scene.Race.Axis = (m.scene.Race.Axis + 1) % scene.Axes }), "x")
	bind("l", "log-log or semilog", quietly(func(m *model, _ int) { m.scene.Race.Semilog = !m.scene.Race.Semilog }), "l")
	bind("r", "race again", quietly(func(m *model, _ int) { m.resetRace() }), "r")

	g = diagnosisKeys
	bind("↓ ↑", "scroll the verdict", quietly(func(m *model, which int) { m.scrollVerdict(sign(which)) }), "down", "up", "j", "k")

	g = tourKeys
	bind("enter backspace", "the next stop, the last", func(m *model, which int) tea.Cmd { return m.turnPage(sign(which)) }, "enter", "backspace")
	bind("esc", "leave the tour and keep the run", quietly(func(m *model, _ int) { m.leaveTour() }), "esc")
	return table
}

func (m *model) press(msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case name == "ctrl+c":
		return tea.Quit
	case name == "ctrl+z":
		return tea.Suspend
	case m.dialog != nil:
		return m.dialog.press(m, msg)
	case m.scene == nil && name == "q":
		return tea.Quit
	case m.scene == nil:
		return nil
	}
	m.notice, m.demo = notice{}, nil
	for _, b := range slices.Backward(m.keys) { // a place's own keys come last, and win
		if which := slices.Index(b.Keys(), msg.String()); which >= 0 && m.listens(b.group) {
			return b.act(m, which)
		}
	}
	return nil
}

func (m *model) escape() {
	if !m.stopRushing() {
		m.showTab(m.tab)
	}
}
