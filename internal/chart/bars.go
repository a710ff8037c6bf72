package chart

import (
	"math"
	"strings"

	"github.com/matscale/matscale/internal/canvas"
)

var eighths = strings.Split(" ▁▂▃▄▅▆▇█", "")

// SignStyle is the colour of a value above or below 0.
func SignStyle(t *canvas.Theme, v float64) canvas.Style {
	if v < 0 {
		return t.Blue
	}
	return t.Orange
}

// Bars is a bar chart with one value per bin. NaN leaves a bin empty.
type Bars struct {
	Values []float64
	Top    float64

	// Without Magnitudes, negative bars hang: from the middle, or in a single
	// row from its top. With it, all rise from the bottom.
	Magnitudes bool

	// Style overrides the colouring by sign, and Marked crowns a bar.
	Style  func(bin int) canvas.Style
	Marked []bool
}

// Draw lays the bars along an axis.
func (b Bars) Draw(c canvas.Canvas, a Axis) {
	rising, baseline, full := c.H, 0, 8*c.H
	if !b.Magnitudes && c.H > 1 {
		rising, baseline, full = c.H/2, c.H/2, 8*(c.H/2)
	} else if !b.Magnitudes {
		full = 6 // a whole cell would not show which way it points
	}
	for bin, v := range b.Values {
		if math.IsNaN(v) {
			continue
		}
		style := SignStyle(c.Theme, v)
		if b.Style != nil {
			style = b.Style(bin)
		}
		from, to := a.Span(bin)
		if to-from > 2 {
			to--
		}
		size := 0
		if b.Top > 0 {
			size = int(math.Round(min(math.Abs(v)/b.Top, 1) * float64(full)))
		}
		for x := from; x < to; x++ {
			switch {
			case size == 0:
				c.Set(x, rising-1, "▁", c.Border)
			case v < 0 && !b.Magnitudes:
				hang(c, x, baseline, size, style)
			default:
				for y := 0; 8*y < size; y++ {
					c.Set(x, rising-1-y, eighths[min(size-8*y, 8)], style)
				}
			}
			if b.Marked != nil && b.Marked[bin] {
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
