package render

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"

	"github.com/matscale/matscale/internal/canvas"
)

const leastPixelsAcross, mostPixelsDown = 1920, 4320

// writePNG also returns the characters that its font lacks.
func writePNG(out io.Writer, c canvas.Canvas) (missing []string, err error) {
	width, height := extent(Frame{Cells: c})
	// A whole scale puts the edge of every block between pixels.
	scale := max(min((leastPixelsAcross+width-1)/width, mostPixelsDown/height), 2)
	letters, err := newStencils(scale)
	if err != nil {
		return nil, err
	}
	picture := image.NewRGBA(image.Rect(0, 0, width*scale, height*scale))
	corner := func(x, y int) image.Point { return image.Pt(margin+x*cellWidth, margin+y*cellHeight).Mul(scale) }
	fill := func(r image.Rectangle, ink color.RGBA) {
		draw.Draw(picture, r, image.NewUniform(ink), image.Point{}, draw.Src)
	}
	fill(picture.Rect, c.Paper())
	for y := range c.H {
		for x := range c.W {
			cell, at := c.Cell(x, y), corner(x, y)
			fill(image.Rectangle{at, corner(x+1, y+1)}, cell.Paper)
			if s, _ := shapeOf(cell.Glyph); !s.block.Empty() {
				block := image.Rectangle{s.block.Min.Mul(scale), s.block.Max.Mul(scale)}
				fill(block.Add(at), canvas.Mix(cell.Paper, cell.Ink, s.density))
			}
		}
	}
	// Letters come second, as one may reach into the next cell.
	for y := range c.H {
		for x := range c.W {
			if cell := c.Cell(x, y); cell.Width > 0 && cell.Glyph != " " {
				mask, ink := letters.of(cell), image.NewUniform(cell.Ink)
				draw.DrawMask(picture, mask.Rect.Add(corner(x, y)), ink, image.Point{}, mask, mask.Rect.Min, draw.Over)
			}
		}
	}
	return letters.missing, png.Encode(out, picture)
}
