package visualizer

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

// driver runs the model's commands at once, and its timers on a virtual clock.
type driver struct {
	testing.TB
	*model
	now    time.Duration
	timers []timer
}

type timer struct {
	at   time.Duration
	fire func(time.Time) tea.Msg
}

func start(tb testing.TB, opening scene.Opening) *driver {
	tb.Helper()
	d := &driver{TB: tb, model: newModel(tb.Context(), opening)}
	d.after = func(delay time.Duration, fire func(time.Time) tea.Msg) tea.Cmd {
		d.timers = append(d.timers, timer{d.now + delay, fire})
		return nil
	}
	d.send(tea.WindowSizeMsg{Width: 100, Height: 30})
	d.run(d.start())
	return d
}

// load takes a sample's name, or the text of a file.
func load(tb testing.TB, input string) *setup.Setup {
	tb.Helper()
	spec := setup.Spec{Input: setup.SamplePrefix + input}
	if strings.Contains(input, "\n") {
		spec.Input = "-"
	}
	s, err := setup.Load(tb.Context(), spec, strings.NewReader(input))
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func paused(tb testing.TB, input string, a engine.Algorithm) *driver {
	tb.Helper()
	return start(tb, scene.Opening{Setup: load(tb, input), Options: engine.Options{Algorithm: a}, Paused: true})
}

func (d *driver) run(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	msg := cmd()
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			d.run(cmd)
		}
		return
	}
	d.send(msg)
}

func (d *driver) send(msg tea.Msg) {
	d.run(d.update(msg))
}

// wait fires the earliest timer, and reports whether there was one.
func (d *driver) wait() bool {
	if len(d.timers) == 0 {
		return false
	}
	first := 0
	for k, t := range d.timers {
		if t.at < d.timers[first].at {
			first = k
		}
	}
	t := d.timers[first]
	d.timers = slices.Delete(d.timers, first, first+1)
	d.now = t.at
	d.send(t.fire(time.Time{}))
	return true
}

var namedKeys = map[string]rune{
	"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "space": tea.KeySpace,
	"backspace": tea.KeyBackspace, "left": tea.KeyLeft, "right": tea.KeyRight,
	"up": tea.KeyUp, "down": tea.KeyDown,
}

// keys presses named keys, and types any other word letter by letter.
func (d *driver) keys(words string) {
	for word := range strings.FieldsSeq(words) {
		if code, ok := namedKeys[word]; ok {
			d.send(tea.KeyPressMsg{Code: code})
			continue
		}
		for _, r := range word {
			d.send(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
}

func (d *driver) screen() string { return ansi.Strip(d.view()) }

func (d *driver) see(texts ...string) {
	d.Helper()
	for _, text := range texts {
		if !strings.Contains(d.screen(), text) {
			d.Fatalf("no %q on screen:\n%s", text, d.screen())
		}
	}
}

// resize also checks that the frame fills the screen exactly, with sane text.
func (d *driver) resize(w, h int) {
	d.Helper()
	d.send(tea.WindowSizeMsg{Width: w, Height: h})
	screen := d.screen()
	lines := strings.Split(screen, "\n")
	for _, line := range lines {
		if len(lines) != h || ansi.StringWidth(line) != w || strings.ContainsFunc(line, unicode.IsControl) ||
			strings.Contains(line, "NaN") || strings.Contains(line, "%!") || d.theme.ASCII && len(line) != w {
			d.Fatalf("at %d×%d, the line %q is wrong in:\n%s", w, h, line, screen)
		}
	}
}
