package chart

import (
	"math"

	"github.com/matscale/matscale/internal/canvas"
)

// Point is a place on a canvas, in cells from its top left corner. Cell (x, y)
// reaches from x to x+1 and from y to y+1.
type Point struct{ X, Y float64 }

// CellAspect is how many times taller a cell is than wide.
const CellAspect = 2

// Cell returns the cell that holds the point.
func (p Point) Cell() (x, y int) {
	const far = 1 << 20 // off any canvas, and within an int
	return int(math.Floor(Clamp(p.X, -far, far))), int(math.Floor(Clamp(p.Y, -far, far)))
}

// Stroke is a kind of line.
type Stroke struct {
	canvas.Style
	Thick, Dashed bool
	Fine          bool // one of too many for half blocks or slashes to keep apart, so dotted there
}

// Dots draws lines finer than a cell: in braille, else in half blocks, else in
// ASCII. Lines drawn with the same Dots share a cell, which takes the last
// one's colour, so none is broken. Every cell keeps its background.
type Dots struct {
	c            canvas.Canvas
	across, down int // dots in a cell
	bits         []uint8
	travelled    int // in dots, for the dashes
}

// NewDots starts a layer of lines on a canvas.
func NewDots(c canvas.Canvas) *Dots {
	d := &Dots{c: c, across: 2, down: 4, bits: make([]uint8, c.W*c.H)}
	switch {
	case c.ASCII:
		d.across, d.down = 1, 1
	case c.NoBraille:
		d.across, d.down = 1, 2
	}
	return d
}

// Path joins the points in turn.
func (d *Dots) Path(points []Point, s Stroke) {
	for k, p := range points {
		d.Line(points[max(k-1, 0)], p, s)
	}
}

// Line draws the part of a segment that lies on the canvas.
func (d *Dots) Line(from, to Point, s Stroke) {
	from, to, visible := clip(from, to, float64(d.c.W), float64(d.c.H))
	if !visible {
		return
	}
	dx, dy := to.X-from.X, to.Y-from.Y
	across, down := float64(d.across), float64(d.down)
	x0, y0 := int(from.X*across), int(from.Y*down)
	x1, y1 := int(to.X*across), int(to.Y*down)
	steps := max(x1-x0, x0-x1, y1-y0, y0-y1)
	glyph := slopeGlyph(dx, dy*CellAspect, s)
	for k := range steps + 1 {
		if k > 0 {
			d.travelled++
		}
		if s.Dashed && d.travelled/d.across%2 == 1 {
			continue
		}
		t := float64(k) / float64(max(steps, 1))
		x := x0 + int(math.Round(t*float64(x1-x0)))
		y := y0 + int(math.Round(t*float64(y1-y0)))
		d.set(x, y, glyph, s)
		switch {
		case !s.Thick || d.across == 1:
		case math.Abs(dx) > math.Abs(dy*CellAspect):
			d.set(x, y+1, glyph, s)
		default:
			d.set(x+1, y, glyph, s)
		}
	}
}

// Drawn reports whether a line of this layer passes through a cell.
func (d *Dots) Drawn(x, y int) bool {
	return x >= 0 && x < d.c.W && y >= 0 && y < d.c.H && d.bits[y*d.c.W+x] != 0
}

var brailleBits = [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

var brailleGlyphs = func() (glyphs [256]string) {
	for bits := range glyphs {
		glyphs[bits] = string(rune(0x2800 + bits))
	}
	return glyphs
}()

func (d *Dots) set(dotX, dotY int, glyph string, s Stroke) {
	x, y := dotX/d.across, dotY/d.down
	if x >= d.c.W || y >= d.c.H {
		return
	}
	bits := &d.bits[y*d.c.W+x]
	*bits |= brailleBits[dotY%d.down][dotX%d.across]
	switch {
	case d.c.ASCII:
	case d.c.NoBraille && s.Fine:
		glyph = "·"
	case d.c.NoBraille:
		glyph = [...]string{1: "▀", 2: "▄", 3: "█"}[*bits]
	default:
		glyph = brailleGlyphs[*bits]
	}
	d.c.Over(x, y, glyph, s.Style)
}

// slopeGlyph is the ASCII for a line that runs so far across and down.
func slopeGlyph(dx, dy float64, s Stroke) string {
	switch {
	case s.Thick:
		return "*"
	case s.Dashed || s.Fine || dx == 0 && dy == 0:
		return "."
	case math.Abs(dx) > 1.7*math.Abs(dy):
		return "-"
	case math.Abs(dy) > 3*math.Abs(dx):
		return "|"
	case dx*dy > 0:
		return `\`
	}
	return "/"
}

// clip cuts a segment to a rectangle at the origin, by Liang and Barsky's method.
func clip(from, to Point, w, h float64) (start, end Point, visible bool) {
	dx, dy := to.X-from.X, to.Y-from.Y
	if math.IsNaN(dx+dy) || math.IsInf(dx+dy, 0) {
		return from, to, false
	}
	enter, leave := 0.0, 1.0
	for _, edge := range [...]struct{ toward, room float64 }{
		{-dx, from.X}, {dx, w - from.X}, {-dy, from.Y}, {dy, h - from.Y},
	} {
		switch {
		case edge.toward < 0:
			enter = max(enter, edge.room/edge.toward)
		case edge.toward > 0:
			leave = min(leave, edge.room/edge.toward)
		case edge.room < 0:
			return from, to, false
		}
	}
	at := func(t float64) Point { return Point{Clamp(from.X+t*dx, 0, w), Clamp(from.Y+t*dy, 0, h)} }
	return at(enter), at(leave), enter <= leave
}
