package canvas

import (
	"image/color"

	"github.com/charmbracelet/x/ansi"
)

// Cell is a cell as it looks away from a terminal.
type Cell struct {
	Glyph      string
	Width      int // 2 for a wide character, and 0 for its right half
	Ink, Paper color.RGBA
	Bold       bool
}

// Cell returns one that is inside the canvas.
func (c Canvas) Cell(x, y int) Cell {
	row := c.cells[y*c.stride:][:c.W]
	style := row[x].style
	found := Cell{Glyph: row[x].glyph, Width: 1, Bold: style.Bold}
	switch {
	case found.Glyph == "":
		found.Width = 0
	case x+1 < c.W && row[x+1].glyph == "":
		found.Width = 2
	case isWide(found.Glyph): // a window covers its right half
		found.Glyph = " "
	}
	found.Ink = c.resolve(style.Fg, c.palette().ink)
	found.Paper = c.resolve(style.Bg, c.palette().paper)
	if style.Faint {
		found.Ink = Mix(found.Paper, found.Ink, 0.6)
	}
	if style.Reverse {
		found.Ink, found.Paper = found.Paper, found.Ink
	}
	return found
}

// Paper returns the colour of a blank Cell.
func (t *Theme) Paper() color.RGBA { return t.resolve(0, t.palette().paper) }

// Mix returns the colour that lies a share of the way from one to another.
func Mix(from, to color.RGBA, share float64) color.RGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 0xff}
}

// palette holds the colours that a terminal would choose for itself.
type palette struct {
	ink, paper Color
	basic      [16]Color
}

var (
	darkPalette = palette{0xdcdce0, 0x15161c, [16]Color{
		0x15161c, 0xd9534f, 0x3fae6a, 0xe0a030, 0x5577d0, 0xa060c0, 0x30a5b5, 0xb0b4be,
		0x5a6070, 0xff6f5c, 0x4fdca0, 0xf0e442, 0x7f9cf5, 0xe08fc0, 0x66c8f0, 0xffffff,
	}}
	lightPalette = palette{0x1c1e24, 0xffffff, [16]Color{
		0x1c1e24, 0xc43c00, 0x007a5a, 0x946c00, 0x2a44b8, 0xa3457d, 0x0072b2, 0xb0b5c0,
		0x6c7280, 0xe05030, 0x20a070, 0xb09000, 0x4a64d8, 0xc060a0, 0x2092d0, 0xffffff,
	}}
)

func (t *Theme) palette() *palette {
	if t.Background == Light {
		return &lightPalette
	}
	return &darkPalette
}

func (t *Theme) resolve(c, own Color) color.RGBA {
	switch index := c & 0xff; {
	case c == 0:
		c = own
	case c&rgbColor != 0:
	case index < 16:
		c = t.palette().basic[index]
	default:
		return color.RGBAModel.Convert(ansi.IndexedColor(index)).(color.RGBA)
	}
	return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff}
}
