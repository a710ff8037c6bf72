package visualizer

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/words"
)

// form is a dialog of fields. It stays open, showing the error, until submit succeeds.
type form struct {
	title, help string
	fields      []*field
	active      int
	problem     string

	submit  func(m *model) (tea.Cmd, error)
	changed func()                 // optional
	watch   func(m *model) tea.Cmd // optional: asks the background for what the fields now lack
}

// field is a line of text, or one of some choices.
type field struct {
	label, empty, help string

	input textinput.Model
	fresh bool // the first character typed replaces what is there

	choices []string
	choice  int
}

func textField(label, value, empty, help string) *field {
	f := &field{label: label, empty: empty, help: help, input: textinput.New(), fresh: true}
	f.input.SetVirtualCursor(false)
	f.input.Focus()
	f.set(value)
	return f
}

func (f *field) set(value string) {
	f.input.SetValue(value)
	f.input.CursorEnd()
}

// text returns the choice, or what was typed without the spaces around it.
func (f *field) text() string {
	if f.choices != nil {
		return f.choices[f.choice]
	}
	return strings.TrimSpace(f.input.Value())
}

func choiceField(label string, choices []string, choice int, help string) *field {
	return &field{label: label, choices: choices, choice: choice, help: help}
}

func (f *form) refresh(m *model) tea.Cmd {
	if f.watch == nil {
		return nil
	}
	return f.watch(m)
}

func (f *form) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	current := f.fields[f.active]
	switch name := msg.String(); {
	case name == "esc":
		m.dialog = nil
	case name == "enter":
		cmd, err := f.submit(m)
		if err != nil {
			f.problem = words.Capital(err.Error())
			return nil
		}
		m.dialog = nil
		return cmd
	case name == "down" || name == "tab":
		f.active = (f.active + 1) % len(f.fields)
	case name == "up" || name == "shift+tab":
		f.active = (f.active + len(f.fields) - 1) % len(f.fields)
	case current.choices == nil:
		f.edit(msg)
	case slices.Contains([]string{"right", "space", "left"}, name):
		by := 1
		if name == "left" {
			by = len(current.choices) - 1
		}
		current.choice = (current.choice + by) % len(current.choices)
		if f.changed != nil {
			f.changed()
		}
	}
	return nil
}

// edit takes a key or a paste.
func (f *form) edit(msg tea.Msg) {
	current := f.fields[f.active]
	if current.choices != nil {
		return
	}
	if key, isKey := msg.(tea.KeyPressMsg); current.fresh && (!isKey || key.Text != "") {
		current.set("")
	}
	current.input, _ = current.input.Update(msg) // its commands only blink and read the clipboard
	current.fresh = false
	f.problem = ""
}

func (f *form) draw(screen canvas.Canvas) {
	const width = 64
	text, style := f.fields[f.active].help+" "+f.help, screen.Dim
	if f.problem != "" {
		text, style = f.problem, screen.Red.Bolder()
	}
	measure, labels := textWidth(screen, width), 0
	rows := len(screen.Wrap(text, measure.W))
	for _, field := range f.fields { // room for the longest help keeps the box still
		rows = max(rows, len(screen.Wrap(field.help+" "+f.help, measure.W)))
		labels = max(labels, screen.Width(field.label))
	}
	keys := words.Keyed("`enter` accepts · `esc` cancels")
	if len(f.fields) > 1 {
		keys = words.Keyed("`↑↓` field · ") + keys
	}
	c := window(screen, f.title, width, len(f.fields)+1+rows, keys)

	shown := min(len(f.fields), max(c.H-2, 1))
	first := max(f.active+1-shown, 0)
	for y, field := range f.fields[first : first+shown] {
		active, label := first+y == f.active, c.Dim
		if active {
			label = c.Accent.Bolder()
			c.Set(0, y, "▶", label)
		}
		c.Text(2, y, c.Fit(field.label, c.W/2), label)
		field.draw(c.Sub(min(labels, c.W/2)+4, y, c.W, 1), active)
	}
	c.Below(shown+1).Paragraph(text, style)
}

func (f *field) draw(c canvas.Canvas, active bool) {
	if f.choices != nil {
		x := c.Text(0, 0, "‹ "+f.choices[f.choice]+" ›", canvas.Style{Bold: active})
		if active {
			c.Text(x+2, 0, words.Keyed("`←→` changes"), c.Dim)
		}
		return
	}
	value, cursor := []rune(f.input.Value()), f.input.Position()
	if len(value) == 0 {
		c.Line(1, 0, f.empty, c.Dim)
	}
	from := 0
	for from < cursor && c.Width(string(value[from:cursor])) >= c.W {
		from++
	}
	c.Text(0, 0, string(value[from:]), canvas.Style{Bold: active})
	if active {
		under := string(append(value, ' ')[cursor])
		c.Text(c.Width(string(value[from:cursor])), 0, under, canvas.Style{Reverse: true})
	}
}
