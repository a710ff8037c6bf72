package canvas

// keyCap draws a key's name in brackets, and returns the x after it. With enough colours, the brackets melt into
// the cap's edges.
func (c Canvas) keyCap(x, y int, name string) int {
	face, edge := c.Accent.Bolder(), c.Accent
	if c.Depth != NoColor && c.Depth != Colors16 {
		face = Style{Bg: c.Border.Fg, Bold: true}
		edge = Style{Fg: face.Bg, Bg: face.Bg}
	}
	x = c.Text(x, y, "[", edge)
	x = c.Text(x, y, name, face)
	return c.Text(x, y, "]", edge)
}
