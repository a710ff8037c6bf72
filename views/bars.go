package views

import (
	"math"
	"strings"

	"github.com/matscale/matscale/internal/canvas"
)

var eighths = strings.Split(" ▁▂▃▄▅▆▇█", "")

func signStyle(t *canvas.Theme, v float64) canvas.Style {
	if v < 0 {
		return t.Blue
	}
	return t.Orange
}

// bars is a bar chart with one value per bin. NaN leaves a bin empty.
type bars struct {
	values []float64
	top    float64

	// Without magnitudes, negative bars hang: from the middle, or in a single
	// row from its top. With it, all rise from the bottom.
	magnitudes bool

	// style overrides the colouring by sign, and marked crowns a bar.
	style  func(bin int) canvas.Style
	marked []bool
}

func (b bars) draw(c canvas.Canvas, a axis) {
	rising, baseline, full := c.H, 0, 8*c.H
	if !b.magnitudes && c.H > 1 {
		rising, baseline, full = c.H/2, c.H/2, 8*(c.H/2)
	} else if !b.magnitudes {
		full = 6 // a whole cell would not show which way it points
	}
	for bin, v := range b.values {
		if math.IsNaN(v) {
			continue
		}
		style := signStyle(c.Theme, v)
		if b.style != nil {
			style = b.style(bin)
		}
		from, to := a.span(bin)
		if to-from > 2 {
			to--
		}
		size := 0
		if b.top > 0 {
			size = int(math.Round(min(math.Abs(v)/b.top, 1) * float64(full)))
		}
		for x := from; x < to; x++ {
			switch {
			case size == 0:
				c.Set(x, rising-1, "▁", c.Border)
			case v < 0 && !b.magnitudes:
				hang(c, x, baseline, size, style)
			default:
				for y := 0; 8*y < size; y++ {
					c.Set(x, rising-1-y, eighths[min(size-8*y, 8)], style)
				}
			}
			if b.marked != nil && b.marked[bin] {
				c.Set(x, max(rising-2-(size-1)/8, 0), "▲", style.Bolder())
			}
		}
	}
}

// hang draws downward. No glyphs fill a cell from the top by eighths, so it
// reverses those that fill from the bottom.
func hang(c canvas.Canvas, x, top, size int, style canvas.Style) {
	for y := 0; 8*y < size; y++ {
		switch filled := size - 8*y; {
		case filled >= 8:
			c.Set(x, top+y, "█", style)
		case c.ASCII:
			c.Set(x, top+y, "▀", style)
		default:
			c.Set(x, top+y, eighths[8-filled], style.Reversed())
		}
	}
}
