package panes

import (
	"math"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
)

func drawHeat(c canvas.Canvas, g geometry, values pooled) {
	color := func(pixel, col int) canvas.Color {
		if pixel >= g.rows.Pixels {
			return 0
		}
		if log := values.at(g.rows.BinAt(pixel), col); !math.IsNaN(log) {
			return c.Heat(values.heat(log))
		}
		return 0
	}
	for y := range c.H {
		for x := range c.W {
			col := g.cols.BinAt(x)
			if values.negative != nil && values.negative[g.rows.BinAt(y)*values.cols+col] {
				drawNegative(c, x, y, values.heat(values.at(g.rows.BinAt(y), col)))
			} else if g.perRow == 1 {
				drawCell(c, x, y, values.heat(values.at(g.rows.BinAt(y), col)))
			} else if upper, lower := color(2*y, col), color(2*y+1, col); upper != 0 {
				c.Set(x, y, "▀", canvas.Style{Fg: upper, Bg: lower})
			} else if lower != 0 {
				c.Set(x, y, "▄", canvas.Style{Fg: lower})
			}
		}
	}
}

// drawCell fills a whole cell, unless its heat is NaN.
func drawCell(c canvas.Canvas, x, y int, heat float64) {
	switch {
	case math.IsNaN(heat):
	case c.Shaded():
		c.Set(x, y, c.Shade(heat), c.Ink(heat))
	default:
		c.Set(x, y, "▀", canvas.Style{Fg: c.Heat(heat), Bg: c.Heat(heat)})
	}
}

// drawColorBar marks the low end with ≤ when smaller entries share its colour.
func drawColorBar(c canvas.Canvas, values pooled, clipped bool) {
	if c.W < 5 || c.H < 2 {
		return
	}
	for y := range c.H {
		heat := func(half int) float64 { return 1 - float64(2*y+half)/float64(2*c.H-1) }
		if c.Shaded() {
			c.Set(0, y, c.Shade(heat(0)), c.Ink(heat(0)))
		} else {
			c.Set(0, y, "▀", canvas.Style{Fg: c.Heat(heat(0)), Bg: c.Heat(heat(1))})
		}
	}
	span := values.high - values.low
	step := math.Ceil(span / max(float64(c.H-1)/2, 1))
	for k := values.high; k > values.low+step/2; k -= step {
		c.Line(2, int(math.Round((values.high-k)/span*float64(c.H-1))), chart.Decade(k), c.Dim)
	}
	if low := chart.Decade(values.low); clipped && !c.ASCII && len(low) < c.W-1 {
		c.Text(1, c.H-1, "≤"+low, c.Dim)
	} else {
		c.Line(2, c.H-1, low, c.Dim)
	}
}
