package visualizer

import (
	"context"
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
	asked   previewKey
	preview *preview
}

type previewKey struct{ sample, width, height int }

type preview struct {
	scene.Subject
	cells canvas.Canvas
}

const galleryListWidth, previewTop = 17, 5

func newGallery(m *model) dialog {
	g := &gallery{samples: samples.All()}
	g.count = len(g.samples) + 1
	onScreen := func(s samples.Sample) bool { return s.Name == m.scene.Setup.Name }
	g.selected = max(slices.IndexFunc(g.samples, onScreen), 0)
	g.resetSize()
	return g
}

func (g *gallery) resetSize() {
	if g.selected < len(g.samples) {
		g.size = g.samples[g.selected].Size
	}
}

func (g *gallery) refresh(m *model) tea.Cmd {
	area := g.window(canvas.New(m.width, m.height, m.theme)).Sub(galleryListWidth+2, previewTop, m.width, m.height)
	wanted := previewKey{g.selected, area.W, area.H}
	if g.selected == len(g.samples) || wanted == g.asked {
		return nil
	}
	g.asked = wanted
	ctx, name, eps := m.ctx, g.samples[g.selected].Name, m.scene.Epsilon()
	return m.background(func() outcome {
		drawn := drawPreview(ctx, name, eps, area)
		return func(*model) tea.Cmd {
			if g.asked == wanted {
				g.preview = drawn
			}
			return nil
		}
	})
}

// drawPreview shows a sample at its default size. It returns nil if that cannot be built.
func drawPreview(ctx context.Context, name string, eps float64, c canvas.Canvas) *preview {
	s, err := fromInput(setup.SamplePrefix + name)(ctx)
	if err != nil {
		return nil
	}
	subject, err := scene.NewSubject(s, eps)
	if err != nil {
		return nil
	}
	views.Preview(c, &scene.Scene{Subject: subject, Moment: scene.Moment{Scaled: subject.Start}})
	return &preview{subject, c}
}

func (g *gallery) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case g.navigate(name):
		g.resetSize()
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
		m.dialog = nil
		o.Algorithm = sample.Solver
		return m.open(request{load: fromInput(input), options: o})
	}
	return nil
}

func (g *gallery) window(screen canvas.Canvas) canvas.Canvas {
	return window(screen, "Gallery", min(max(screen.W-8, 72), 100), min(max(screen.H-8, 22), 28),
		words.Keyed("`↑↓` choose · `←→` size · `enter` opens · `o` file · `esc` closes"))
}

func (g *gallery) draw(screen canvas.Canvas) {
	c := g.window(screen)
	g.list.draw(c.Sub(0, 0, galleryListWidth, c.H), func(c canvas.Canvas, k int, style canvas.Style) {
		if k == len(g.samples) {
			c.Line(0, 0, "open a file…", style.Bolder())
		} else {
			c.Line(0, 0, g.samples[k].Name, style)
		}
	})

	c = c.Sub(galleryListWidth+2, 0, c.W, c.H)
	if g.selected == len(g.samples) {
		const formats = "Matrix Market, CSV and its kin, xlsx, npy or npz"
		c.Paragraph("Browse for a matrix of your own: "+formats+".", canvas.Style{})
		return
	}
	sample := g.samples[g.selected]
	c.Sub(0, 0, c.W, 2).Paragraph(sample.Teaches, canvas.Style{Bold: true})
	if g.preview == nil || g.preview.Setup.Name != sample.Name {
		return
	}
	t, verdict := g.preview.Setup.Table, explain.Word(g.preview.Diagnosis.Verdict)
	c.Line(0, 2, fmt.Sprintf("Synthetic · %s · watch with %v", verdict, sample.Solver), c.Dim)
	if sample.MinSize == sample.MaxSize {
		c.Line(0, 3, fmt.Sprintf("size %d×%d", t.Rows, t.Cols), c.Dim)
	} else {
		c.Line(c.Text(0, 3, "size ", c.Dim), 3, "‹ "+words.Count(g.size)+" ›", c.Accent.Bolder())
	}
	c.Below(previewTop).Paste(g.preview.cells)
}
