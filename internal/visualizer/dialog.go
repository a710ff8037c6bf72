package visualizer

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/words"
)

// dialog lies over the screen and takes every key until it closes.
type dialog interface {
	press(m *model, msg tea.KeyPressMsg) tea.Cmd
	draw(screen canvas.Canvas)
}

// refresher is a dialog that shows something from the background.
type refresher interface {
	// refresh asks for whatever the dialog now lacks.
	refresh(m *model) tea.Cmd
}

func (m *model) refreshDialog() tea.Cmd {
	if d, ok := m.dialog.(refresher); ok {
		return d.refresh(m)
	}
	return nil
}

// window draws a centred box around w×h cells, or as many as fit, and returns the inside.
func window(screen canvas.Canvas, title string, w, h int, keys ...string) canvas.Canvas {
	w, h = min(w+4, screen.W), min(h+2, screen.H)
	x, y := (screen.W-w)/2, (screen.H-h)/2
	screen.Sub(x-1, y, w+2, h).Fill(" ", canvas.Style{})
	c := screen.Sub(x, y, w, h)
	inner := canvas.Box{Title: title, Focused: true}.Draw(c)
	canvas.Footnote(c, c.Dim, append(keys, words.Keyed("`esc` closes"))...)
	return inner.Padded()
}

// textWidth returns a canvas to measure text on, as wide as a window's inside would be.
func textWidth(screen canvas.Canvas, w int) canvas.Canvas {
	return screen.Sub(0, 0, min(w, screen.W-4), 1)
}

// list is a selection among count rows.
type list struct{ selected, count int }

// navigate reports whether the key was one of a list's.
func (l *list) navigate(name string) bool {
	by, ok := map[string]int{
		"down": 1, "j": 1, "up": -1, "k": -1, "pgdown": 10, "pgup": -10, "end": l.count, "home": -l.count,
	}[name]
	if l.count > 0 && (by == 1 || by == -1) {
		l.selected = (l.selected + by + l.count) % l.count
	} else {
		l.selected = max(min(l.selected+by, l.count-1), 0)
	}
	return ok
}

// draw scrolls to keep the selection in view.
func (l *list) draw(c canvas.Canvas, row func(c canvas.Canvas, k int, style canvas.Style)) {
	first := max(min(l.selected-c.H/2, l.count-c.H), 0)
	for y := range min(c.H, l.count) {
		line, style := c.Sub(0, y, c.W, 1), canvas.Style{}
		if first+y == l.selected {
			style = c.Accent.Bolder().Reversed()
			line.Fill(" ", style)
			line.Set(0, 0, "▶", style)
		}
		row(line.Sub(2, 0, c.W, 1), first+y, style)
	}
}

// reading is text to scroll through.
type reading struct {
	title, text string
	page        func(canvas.Canvas) canvas.Page // in place of text
	scroll      int
}

var scrollKeys = map[string]int{"down": 1, "j": 1, "up": -1, "k": -1, "pgdown": 15, "space": 15, "pgup": -15}

func (r *reading) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	if by, scrolls := scrollKeys[msg.String()]; scrolls {
		r.scroll += by
		return nil
	}
	m.dialog = nil
	if m.scene == nil || msg.String() == "q" {
		return m.quit()
	}
	return nil
}

func (r *reading) draw(screen canvas.Canvas) {
	width := 72
	var page canvas.Page
	if r.page != nil {
		width = min(max(screen.W-8, width), 130)
		page = r.page(textWidth(screen, width))
	} else {
		page.Add(textWidth(screen, width), canvas.Row{Text: r.text})
	}
	var keys []string
	if len(page) > screen.H-2 {
		keys = []string{words.Keyed("`↑↓` or `space` scrolls · `esc` closes")}
	}
	c := window(screen, r.title, width, len(page), keys...)
	r.scroll = max(min(r.scroll, page.Draw(c, r.scroll)), 0)
}
