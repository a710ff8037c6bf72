package tui

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/samples"
	"github.com/matscale/matscale/views"
)

// gallery lists the samples, and last the way to a file.
type gallery struct {
	list
	samples []samples.Sample
	size    int
	preview *scene.Scene // at the default size, which is small enough to build on a key press
}

func newGallery(m *model) dialog {
	g := &gallery{samples: samples.All()}
	g.count = len(g.samples) + 1
	g.selected = max(slices.IndexFunc(g.samples, func(s samples.Sample) bool { return s.Name == m.scene.Setup.Name }), 0)
	g.show(m)
	return g
}

func (g *gallery) show(m *model) {
	if g.preview = nil; g.selected == len(g.samples) {
		return
	}
	sample := g.samples[g.selected]
	g.size = sample.Size
	s, err := fromInput(setup.SamplePrefix + sample.Name)(m.ctx)
	if err != nil {
		return
	}
	if subject, err := scene.NewSubject(s, m.scene.Epsilon()); err == nil {
		g.preview = &scene.Scene{Subject: subject, Moment: scene.Moment{Scaled: subject.Start}}
	}
}

func (g *gallery) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case g.navigate(name):
		g.show(m)
	case name == "esc" || name == "q":
		m.dialog = nil
	case name == "o" || name == "enter" && g.selected == len(g.samples):
		m.dialog = newFilePicker(".")
	case g.selected == len(g.samples):
	case name == "right" || name == "+":
		g.size = min(2*g.size, g.samples[g.selected].MaxSize)
	case name == "left" || name == "-":
		g.size = max(g.size/2, g.samples[g.selected].MinSize)
	case name == "enter":
		sample, o := g.samples[g.selected], m.scene.Options
		input := setup.SamplePrefix + sample.Name
		if g.size != sample.Size {
			input += fmt.Sprint(":", g.size)
		}
		m.dialog, o.Algorithm = nil, sample.Solver
		return m.open(request{load: fromInput(input), options: o})
	}
	return nil
}

func (g *gallery) draw(screen canvas.Canvas) {
	c := window(screen, "Gallery", min(max(screen.W-8, 72), 100), max(g.count, min(screen.H-8, 28)),
		"↑↓ choose · ←→ size · enter opens · o file · esc closes")
	const listWidth = 17
	g.list.draw(c.Sub(0, 0, listWidth, c.H), func(c canvas.Canvas, k int, style canvas.Style) {
		if k == len(g.samples) {
			c.Line(0, 0, "open a file…", style.Bolder())
		} else {
			c.Line(0, 0, g.samples[k].Name, style)
		}
	})

	c = c.Sub(listWidth+2, 0, c.W, c.H)
	if g.preview == nil {
		c.Paragraph("Browse for a matrix of your own: Matrix Market, CSV and its kin, xlsx, npy or npz.", canvas.Style{})
		return
	}
	sample, t := g.samples[g.selected], g.preview.Setup.Table
	c.Sub(0, 0, c.W, 2).Paragraph(sample.Teaches, canvas.Style{Bold: true})
	c.Line(0, 2, fmt.Sprintf("Synthetic · %s · watch with %v", explain.Word(g.preview.Diagnosis.Verdict), sample.Solver), c.Dim)
	if sample.MinSize == sample.MaxSize {
		c.Line(0, 3, fmt.Sprintf("size %d×%d", t.Rows, t.Cols), c.Dim)
	} else {
		c.Line(c.Text(0, 3, "size ", c.Dim), 3, "‹ "+words.Count(g.size)+" ›", c.Accent.Bolder())
	}
	views.Preview(c.Below(5), g.preview)
}
