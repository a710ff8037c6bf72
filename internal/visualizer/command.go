package visualizer

import (
	"regexp"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
)

// commandArgs returns the arguments that reopen the moment on screen.
func (m *model) commandArgs() []string {
	s := m.scene
	args := s.Setup.Spec.Args()
	if input := args[0]; input != "-" && strings.HasPrefix(input, "-") {
		args[0] = "./" + input
	}
	args = append(args, solvers.Args(s.Options)...)
	if path := m.runPath(); path != "" {
		args = append(args, "--run", path)
	}
	for _, b := range m.breakpoints {
		args = append(args, "--break", b.String())
	}
	if m.tab != scene.Dashboard {
		args = append(args, "--tab", m.tab.Key())
	}
	if m.presenting {
		args = append(args, "--present")
	}
	if own := m.page().args; own != nil {
		args = append(args, own(s)...)
	}
	return append(args, "--at", strconv.Itoa(s.Event.Step))
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// shellLine quotes for a POSIX shell.
func shellLine(args []string) string {
	words := []string{"matscale"}
	for _, arg := range args {
		if !shellSafe.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

func (m *model) shareCommand() tea.Cmd {
	if m.scene.Setup.Spec.Input == "" {
		m.say("A program built this problem, so no command reopens it.")
		return nil
	}
	line := shellLine(m.commandArgs())
	note := "It has been sent to the clipboard, if your terminal allows that."
	if m.scene.Setup.Spec.Input == "-" {
		note += " Pipe the same input to it."
	}
	m.pause()
	m.dialog = &reading{title: "This command reopens this moment", page: func(c canvas.Canvas) (page canvas.Page) {
		page.Add(c, canvas.Row{Text: line, Style: canvas.Style{Bold: true}})
		page.Add(c, canvas.Row{})
		page.Add(c, canvas.Row{Text: note, Style: c.Dim})
		return page
	}}
	return tea.SetClipboard(line)
}
