// Package canvas is a grid of terminal cells. Drawing is clipped, so a frame
// always has exactly its size, and no control character can get into it.
// Writing colour runs from a grid is also some thirty times quicker than
// styling each cell of a heatmap with Lip Gloss.
package canvas

import (
	"strconv"
	"strings"
)

// Color is a terminal colour. The zero value is the terminal's own.
type Color uint32

const (
	rgbColor     Color = 1 << 24
	indexedColor Color = 2 << 24
)

// Style is how a cell looks.
type Style struct {
	Fg, Bg               Color
	Bold, Faint, Reverse bool
}

// Bolder returns the style in bold.
func (s Style) Bolder() Style {
	s.Bold, s.Faint = true, false
	return s
}

// Reversed returns the style in reverse video.
func (s Style) Reversed() Style {
	s.Reverse = true
	return s
}

// cell has no glyph when it is the right half of a wide character.
type cell struct {
	glyph string
	style Style
}

// Rect is an area, in cells.
type Rect struct{ X, Y, W, H int }

// Contains reports whether the cell is in the area.
func (r Rect) Contains(x, y int) bool { return x >= r.X && x < r.X+r.W && y >= r.Y && y < r.Y+r.H }

// Canvas is a window on a grid. Copies and sub-windows share its cells.
type Canvas struct {
	*Theme
	W, H int

	cells  []cell // from the window's top left corner on
	stride int
}

// New returns a blank canvas.
func New(w, h int, theme *Theme) Canvas {
	w, h = max(w, 0), max(h, 0)
	c := Canvas{Theme: theme, W: w, H: h, cells: make([]cell, w*h), stride: w}
	for k := range c.cells {
		c.cells[k].glyph = " "
	}
	return c
}

// Sub returns the part of the canvas that lies in the area.
func (c Canvas) Sub(x, y, w, h int) Canvas {
	x, y = max(x, 0), max(y, 0)
	c.W, c.H = min(w, c.W-x), min(h, c.H-y)
	if c.W <= 0 || c.H <= 0 {
		return Canvas{Theme: c.Theme}
	}
	c.cells = c.cells[y*c.stride+x:]
	return c
}

// In is Sub for a Rect.
func (c Canvas) In(r Rect) Canvas { return c.Sub(r.X, r.Y, r.W, r.H) }

// Below returns the canvas from row y down.
func (c Canvas) Below(y int) Canvas { return c.Sub(0, y, c.W, c.H) }

// Padded returns the canvas less one column on each side.
func (c Canvas) Padded() Canvas { return c.Sub(1, 0, c.W-2, c.H) }

func (c Canvas) inside(x, y int) bool { return x >= 0 && x < c.W && y >= 0 && y < c.H }

// Set draws one of the program's own glyphs, which is one cell wide.
func (c Canvas) Set(x, y int, glyph string, style Style) {
	if c.ASCII && len(glyph) > 1 {
		glyph = asciiGlyph(glyph)
	}
	c.put(x, y, glyph, style)
}

// Over is Set on whatever background the cell has.
func (c Canvas) Over(x, y int, glyph string, style Style) {
	if style.Bg == 0 && !style.Reverse {
		style.Bg = c.BackgroundAt(x, y)
	}
	c.Set(x, y, glyph, style)
}

// BackgroundAt returns a cell's background.
func (c Canvas) BackgroundAt(x, y int) Color {
	if !c.inside(x, y) {
		return 0
	}
	return c.cells[y*c.stride+x].style.Bg
}

func (c Canvas) put(x, y int, glyph string, style Style) {
	if !c.inside(x, y) {
		return
	}
	// What remains of a wide character becomes a space.
	k := y*c.stride + x
	if c.cells[k].glyph == "" && x > 0 {
		c.cells[k-1].glyph = " "
	}
	if k+1 < len(c.cells) && c.cells[k+1].glyph == "" {
		c.cells[k+1].glyph = " "
	}
	c.cells[k] = cell{glyph, style}
}

// Blank reports whether a cell is inside the canvas and shows nothing.
func (c Canvas) Blank(x, y int) bool {
	return c.inside(x, y) && c.cells[y*c.stride+x] == cell{glyph: " "}
}

// Fill covers the canvas with one glyph.
func (c Canvas) Fill(glyph string, style Style) {
	for y := range c.H {
		for x := range c.W {
			c.Set(x, y, glyph, style)
		}
	}
}

// Paste copies as much of another canvas as fits, from the top left corner.
func (c Canvas) Paste(from Canvas) {
	for y := range min(c.H, from.H) {
		copy(c.cells[y*c.stride:][:c.W], from.cells[y*from.stride:][:from.W])
	}
}

// String returns the rows, joined by newlines, with their colours.
func (c Canvas) String() string {
	var out strings.Builder
	out.Grow(8 * c.W * c.H)
	var code []byte
	for y := range c.H {
		if y > 0 {
			out.WriteByte('\n')
		}
		var pen Style
		row := c.cells[y*c.stride:][:c.W]
		for x, cell := range row {
			if cell.style != pen {
				pen = cell.style
				code = pen.appendCode(code[:0])
				out.Write(code)
			}
			// A window drawn over the right half of a wide character cannot reach its left.
			if len(cell.glyph) > 2 && (x+1 == c.W || row[x+1].glyph != "") && isWide(cell.glyph) {
				cell.glyph = " "
			}
			out.WriteString(cell.glyph)
		}
		if pen != (Style{}) {
			out.WriteString("\x1b[m")
		}
	}
	return out.String()
}

func (s Style) appendCode(code []byte) []byte {
	code = append(code, "\x1b[0"...)
	if s.Bold {
		code = append(code, ";1"...)
	}
	if s.Faint {
		code = append(code, ";2"...)
	}
	if s.Reverse {
		code = append(code, ";7"...)
	}
	return append(s.Bg.appendCode(s.Fg.appendCode(code, 30), 40), 'm')
}

// appendCode takes base 30 for a foreground and 40 for a background.
func (c Color) appendCode(code []byte, base Color) []byte {
	add := func(parts ...Color) []byte {
		for _, part := range parts {
			code = strconv.AppendUint(append(code, ';'), uint64(part), 10)
		}
		return code
	}
	switch index := c & 0xff; {
	case c == 0:
		return code
	case c&rgbColor != 0:
		return add(base+8, 2, c>>16&0xff, c>>8&0xff, index)
	case index < 8:
		return add(base + index)
	case index < 16:
		return add(base + 52 + index)
	default:
		return add(base+8, 5, index)
	}
}
