package tui

import (
	"regexp"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// commandArgs returns the arguments that reopen the moment on screen.
func (m *model) commandArgs() []string {
	s, o := m.scene, m.scene.Options
	args := s.Setup.Spec.Args()
	if input := args[0]; input != "-" && strings.HasPrefix(input, "-") {
		args[0] = "./" + input
	}
	add := func(flag, value string, set bool) {
		if set {
			args = append(args, flag, value)
		}
	}
	add("--algo", o.Algorithm.String(), true)
	add("--profile", o.Profile.String(), o.Profile != engine.Practical)
	add("--warm", o.Warm.String(), o.Warm != engine.WarmScaling0)
	add("--eps", formatNumber(o.Epsilon), s.Epsilon() != engine.DefaultEpsilon)
	add("--max-iter", strconv.Itoa(o.MaxIterations), o.MaxIterations != 0 && o.MaxIterations != engine.DefaultMaxIterations)
	add("--seed", strconv.FormatUint(o.Seed, 10), o.Seed != 0)
	add("--radius", formatNumber(o.Radius), o.Radius != 0)
	add("--diameter", formatNumber(o.Diameter), o.Diameter != 0)
	add("--mwu-k", formatNumber(o.K), o.K != 0)
	add("--rho", formatNumber(o.Rho), o.Rho != 0)
	add("--sparsify", formatNumber(o.Sparsify), o.Sparsify != 0)
	for _, b := range m.breakpoints {
		add("--break", b.String(), true)
	}
	add("--tab", strconv.Itoa(int(m.tab)+1), m.tab != scene.Dashboard)
	add("--view", s.Viewport.Flag(s.Setup.Base()), m.tab == scene.MatrixTab)
	add("--at", strconv.Itoa(s.Event.Step), true)
	return args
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
	line, note := shellLine(m.commandArgs()), "It has been sent to the clipboard, if your terminal allows that."
	if m.scene.Setup.Spec.Input == "-" {
		note += " Pipe the same input to it."
	}
	m.playing = false
	m.dialog = &reading{title: "This command reopens this moment", page: func(c canvas.Canvas) (page canvas.Page) {
		page.Add(c, canvas.Row{Text: line, Style: canvas.Style{Bold: true}})
		page.Add(c, canvas.Row{})
		page.Add(c, canvas.Row{Text: note, Style: c.Dim})
		return page
	}}
	return tea.SetClipboard(line)
}
