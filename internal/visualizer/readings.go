package visualizer

import (
	"context"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// readings shows how the file was read, and offers the other ways.
type readings struct {
	list
	current *setup.Setup
	tried   []attempt // the present reading, then the others
}

// attempt has neither a setup nor an error while the file is being read.
type attempt struct {
	started bool
	setup   *setup.Setup
	err     error
}

func (m *model) showReadings() {
	s := m.scene.Setup
	if s.Reading.Summary == "" {
		m.say(words.Keyed("This matrix did not come from a file. Press `m` to open one."))
		return
	}
	r := &readings{current: s, tried: make([]attempt, 1+len(s.Reading.Others))}
	r.count = len(r.tried)
	r.tried[0] = attempt{started: true, setup: s}
	m.dialog = r
}

func (r *readings) loader(k int) loader {
	if s := r.tried[k].setup; s != nil {
		return keep(s)
	}
	return func(ctx context.Context) (*setup.Setup, error) {
		return r.current.Reread(ctx, r.current.Reading.Others[k-1].Read)
	}
}

func (r *readings) refresh(m *model) tea.Cmd {
	k := r.selected
	if r.tried[k].started {
		return nil
	}
	r.tried[k].started = true
	ctx, load := m.ctx, r.loader(k)
	return m.background(func() outcome {
		s, err := load(ctx)
		return func(*model) tea.Cmd {
			if err != nil {
				r.tried[k].err = err
			} else {
				r.tried[k].setup = s
			}
			return nil
		}
	})
}

func (r *readings) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case r.navigate(name):
	case name == "i":
		r.navigate("down")
	case name == "enter" && r.selected > 0:
		m.dialog = nil
		before := append(slices.Clip(m.undo), r.current)
		then := func(m *model) { m.undo = before }
		return m.open(request{load: r.loader(r.selected), options: m.scene.Options, then: then})
	case name == "enter" || name == "esc" || name == "q":
		m.dialog = nil
	}
	return nil
}

func (r *readings) draw(screen canvas.Canvas) {
	keys := words.Keyed("`↑↓` try another reading · `enter` takes it · `esc` closes")
	if r.count == 1 {
		keys = words.Keyed("the file allows no other reading · `esc` closes")
	}
	c := window(screen, "How "+r.current.Name+" was read", min(max(screen.W-8, 72), 120), min(screen.H-2, 28), keys)

	choices := c.Sub(0, 0, c.W, min(r.count, 4))
	r.list.draw(choices, func(c canvas.Canvas, k int, style canvas.Style) {
		if k == 0 {
			c.Line(0, 0, "now: "+r.current.Reading.Summary, style)
		} else {
			c.Line(0, 0, "or:  "+r.current.Reading.Others[k-1].Summary, style)
		}
	})
	c = c.Below(choices.H + 1)
	switch tried := r.tried[r.selected]; {
	case tried.err != nil:
		c.Paragraph(words.Capital(tried.err.Error()), c.Red)
	case tried.setup == nil:
		c.Line(0, 0, "Reading…", c.Dim)
	default:
		drawReading(c, tried.setup)
	}
}

func drawReading(c canvas.Canvas, s *setup.Setup) {
	var page canvas.Page
	page.Add(c, canvas.Row{Text: s.ReadAs(), Style: canvas.Style{Bold: true}})
	if flags := s.Spec.Args()[1:]; len(flags) > 0 {
		page.Add(c, canvas.Row{Text: strings.TrimPrefix(shellLine(flags), "matscale "), Style: c.Accent})
	}
	for _, note := range s.Notes {
		page.Add(c, canvas.Row{Indent: 2, Lead: "•", LeadStyle: c.Dim, Text: note})
	}
	head := 0
	if lines := s.Reading.Preview; lines != nil {
		head = min(len(lines)+2, max(c.H-len(page)-1, c.H/2))
		panes.FileHead(c.Sub(0, 0, c.W, head), lines)
		head++
	}
	if page.Draw(c.Below(head), 0) > 0 {
		last := c.Below(c.H - 1)
		last.Fill(" ", canvas.Style{})
		last.Line(2, 0, "… the Diagnosis tab has the rest", c.Dim)
	}
}
