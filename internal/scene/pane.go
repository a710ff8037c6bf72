package scene

import "github.com/matscale/matscale/internal/canvas"

// Pane is a bordered part of a tab. Panes are compared by identity, and nil is none.
type Pane interface {
	Name() string

	// Draw touches the frame's cells and nothing else.
	Draw(*Frame)
}

type pane struct {
	name string
	draw func(*Frame)
}

// NewPane names a function that draws.
func NewPane(name string, draw func(*Frame)) Pane { return &pane{name, draw} }

func (p *pane) Name() string  { return p.name }
func (p *pane) Draw(f *Frame) { p.draw(f) }

// Frame is a pane's canvas, with the scene to draw on it.
type Frame struct {
	canvas.Canvas
	Scene *Scene
	Box   canvas.Box
}

// Open draws the border and returns the inside.
func (f *Frame) Open(title string) canvas.Canvas {
	f.Box.Title = title
	return f.Box.Draw(f.Canvas)
}

// Note writes the first text that fits into the top border.
func (f *Frame) Note(texts ...string) { f.Box.Note(f.Canvas, f.Dim, texts...) }

// Footnote writes the first text that fits into the bottom border.
func (f *Frame) Footnote(texts ...string) { canvas.Footnote(f.Canvas, f.Dim, texts...) }
