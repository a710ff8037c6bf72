package visualizer

import (
	"fmt"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// keyGroup is a heading in the help, with its keys. The groups feed dispatch, the help and the docs.
type keyGroup struct {
	title    string
	bindings []binding
	listens  func(*model) bool // nil for everywhere
}

type binding struct {
	key.Binding
	act action
}

// action is told which of its binding's keys was pressed.
type action func(m *model, which int) tea.Cmd

func bind(label, does string, act action, keys ...string) binding {
	return binding{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, does)), act}
}

// quietly adapts an action that has no command to return.
func quietly(change func(m *model, which int)) action {
	return func(m *model, which int) tea.Cmd {
		change(m, which)
		return nil
	}
}

func simply(change func(*model)) action {
	return quietly(func(m *model, _ int) { change(m) })
}

// sign is +1 for a binding's first, third, … key and -1 for the others.
func sign(which int) int { return 1 - 2*(which%2) }

func eitherWay(change func(m *model, by int)) action {
	return quietly(func(m *model, which int) { change(m, sign(which)) })
}

// moving makes the first move for the first key, and so on in turn.
func moving(moves ...func() move) action {
	return quietly(func(m *model, which int) { m.enqueue(moves[which%len(moves)]()) })
}

func both(stop stepper.Condition, missedAhead, missedBehind string) action {
	return moving(
		func() move { return forward(stop, missedAhead) },
		func() move { return backward(stop, missedBehind) })
}

func opening(build func(*model) dialog) action {
	return simply(func(m *model) { m.dialog = build(m) })
}

func commanding(run func(*model) tea.Cmd) action {
	return func(m *model, _ int) tea.Cmd { return run(m) }
}

func newKeys(tabs [scene.Tabs]tab) []keyGroup {
	groups := []keyGroup{
		{title: "Moving through the run", bindings: playKeys()},
		{title: "Changing the run", bindings: setupKeys()},
		{title: "The screen", bindings: screenKeys()},
	}
	for id := range scene.Tabs {
		if keys := tabs[id].keys; keys != nil {
			open := func(m *model) bool { return m.tab == id }
			groups = append(groups, keyGroup{"In the " + id.String() + " tab", keys, open})
		}
	}
	return append(groups,
		keyGroup{"In the tour", tourKeys(), func(m *model) bool { return m.lesson != nil }},
		keyGroup{"At a lesson's question", questionKeys(), (*model).asking},
		keyGroup{"Scaling by hand, in a lesson", handKeys(), (*model).byHand})
}

func playKeys() []binding {
	toBreakpoint := func(direction func(stepper.Condition, string) move) action {
		return simply(func(m *model) { m.enqueue(m.toBreakpoint(direction)) })
	}
	return []binding{
		bind("space", "play or pause", simply((*model).togglePlay), "space"),
		bind("→ ← . ,", "one event on, or back", both(everyEvent, "", ""), "right", "left", ".", ","),
		bind("n p", "one outer iteration on, or back", both(stepper.Iterate, "", ""), "n", "p"),
		bind("e E", "to the next notable event or finding, or back to one", eitherWay((*model).toNotable), "e", "E"),
		bind("o", "out of this subroutine", moving(outOfRoutine), "o"),
		bind("c", "at full speed to a breakpoint or the end", toBreakpoint(forward), "c"),
		bind("C", "back to a breakpoint or the start", toBreakpoint(backward), "C"),
		bind("g G", "to the first step, or the latest", moving(first, latest), "g", "G", "home", "end"),
		bind(":", "to a step by its number", opening(stepForm), ":"),
		bind("+ -", "faster, slower", eitherWay((*model).changeSpeed), "+", "-", "=", "_"),
		bind("r", "restart", simply((*model).restart), "r"),
		bind("b", "set breakpoints", opening(breakpointForm), "b"),
	}
}

func setupKeys() []binding {
	return []binding{
		bind("a", "choose the algorithm", opening(algorithmMenu), "a"),
		bind("m", "choose a sample, or open a file", opening(newGallery), "m"),
		bind("i", "see how the file was read, and choose another way", simply((*model).showReadings), "i"),
		bind("s", "change the settings, and compare", opening(settingsForm), "s"),
		bind("O", "turn MWUfull's branches off or on, and compare", commanding((*model).toggleBranches), "O"),
		bind("f", "apply the suggested remedy", commanding((*model).applyRemedy), "f"),
		bind("u", "undo an edit, a remedy or a change of reading", commanding((*model).undoChange), "u"),
		bind("w", "write the matrix, factors, trace, a picture or a page", opening(writeForm), "w"),
		bind("A", "add this moment and a sentence to a lesson's file", simply((*model).offerRecord), "A"),
		bind("y", "show and copy the command for this moment", commanding((*model).shareCommand), "y"),
	}
}

func screenKeys() []binding {
	var numbers []string
	for id := range scene.Tabs {
		numbers = append(numbers, id.Key())
	}
	switchTab := quietly(func(m *model, which int) { m.showTab(scene.Tab(which)) })
	return []binding{
		bind(fmt.Sprintf("1-%d", scene.Tabs), "switch tabs", switchTab, numbers...),
		bind("tab", "focus the next pane (shift: the previous)", eitherWay((*model).cycleFocus), "tab", "shift+tab"),
		bind("z", "zoom the focused pane", simply((*model).toggleZoom), "z"),
		bind("esc", "close a dialog, unzoom, stop presenting, or halt a long move", simply((*model).escape), "esc"),
		bind("P", "presenter mode: one large pane, which tab pins", simply((*model).togglePresenting), "P"),
		bind("t", "take the tour", commanding((*model).offerTour), "t"),
		bind("d", "definitions: the glossary, with the words on screen first", opening(newGlossary), "d"),
		bind("?", "help", opening(newHelp), "?"),
		bind("q ctrl+c", "quit", commanding((*model).quit), "q"),
	}
}

func (m *model) press(msg tea.KeyPressMsg) tea.Cmd {
	name := msg.String()
	switch {
	case name == "ctrl+c":
		return m.interrupt()
	case m.writes.quitting:
		return nil
	case m.dialog != nil:
		return m.dialog.press(m, msg)
	case m.scene == nil && name == "q":
		return m.quit()
	case m.scene == nil:
		return nil
	}
	m.notice = notice{}
	m.demo = nil
	m.welcome = 0
	for _, g := range slices.Backward(m.keys) { // a place's own keys come last, and win
		if g.listens != nil && !g.listens(m) {
			continue
		}
		for _, b := range g.bindings {
			if which := slices.Index(b.Keys(), name); which >= 0 {
				return b.act(m, which)
			}
		}
	}
	return nil
}

func (m *model) escape() {
	if m.stopRushing() {
		return
	}
	m.presenting = m.presenting && m.focus != nil
	m.showTab(m.tab)
}
