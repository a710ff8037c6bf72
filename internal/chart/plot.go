package chart

import (
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"github.com/matscale/matscale/internal/canvas"
)

// LabelWidth is the room left of a plot's axis.
const LabelWidth = 6

// Plot is a pair of axes inside a pane. The x labels go in the pane's bottom
// border, which saves a row.
type Plot struct {
	Area, Labels, bottom canvas.Canvas
	lo, hi               float64
}

// NewPlot takes a pane's canvas, the part of it to draw in, and the range of y.
func NewPlot(box, inner canvas.Canvas, lo, hi float64) Plot {
	if !(hi > lo) {
		hi = lo + max(1, math.Abs(lo)*1e-9)
	}
	g := Plot{
		Area:   inner.Sub(LabelWidth+1, 0, inner.W-LabelWidth-2, inner.H),
		Labels: inner.Sub(0, 0, LabelWidth+1, inner.H),
		bottom: box.Sub(LabelWidth+1, box.H-1, box.W-LabelWidth-2, 1),
		lo:     lo,
		hi:     hi,
	}
	g.Labels.Sub(LabelWidth, 0, 1, inner.H).Fill("│", box.Border)
	return g
}

// height returns the rows above the bottom at which v lies.
func (g Plot) height(v float64) int {
	return int(math.Round(Clamp((v-g.lo)/(g.hi-g.lo), 0, 1) * float64(max(g.Area.H-1, 0))))
}

// Row returns the row at which v lies.
func (g Plot) Row(v float64) int { return g.Area.H - 1 - g.height(v) }

// Tick labels the y axis at v.
func (g Plot) Tick(v float64, label string) {
	g.Labels.Right(LabelWidth, g.Row(v), g.Labels.Fit(label, LabelWidth), g.Area.Dim)
	g.Labels.Set(LabelWidth, g.Row(v), "┤", g.Area.Border)
}

// DecadeTicks labels a logarithmic y axis, upward from its lowest decade.
func (g Plot) DecadeTicks() {
	step := math.Ceil((g.hi - g.lo) / max(float64(g.Area.H-1)/2, 1))
	for k := math.Ceil(g.lo - 1e-9); k <= g.hi; k += step {
		g.Tick(k, Decade(k))
	}
}

// LinearTicks labels the y axis at round numbers.
func (g Plot) LinearTicks() {
	step := NiceAbove((g.hi - g.lo) / max(float64(g.Area.H-1)/1.5, 1))
	for k := range g.Area.H {
		if v := (math.Ceil(g.lo/step) + float64(k)) * step; v <= g.hi {
			g.Tick(v+0, Squeeze(v+0, LabelWidth)) // adding 0 turns −0 into 0
		}
	}
}

// XTick is a label at a share of the way along the x axis.
type XTick struct {
	At    float64
	Label string
}

// LinearXTicks returns round numbers from 0 to end.
func LinearXTicks(end float64, width int, label func(float64) string) (ticks []XTick) {
	step := NiceAbove(end / max(float64(width)/6.5, 1))
	for k := 0.0; k*step <= end; k++ {
		ticks = append(ticks, XTick{k * step / end, label(k * step)})
	}
	return ticks
}

// XTicks writes the labels that do not collide, and the axis's name last.
func (g Plot) XTicks(ticks []XTick, name string) {
	c := g.bottom
	end := c.Right(c.W, 0, " "+name+" ", c.Dim)
	free := 0
	for _, t := range ticks {
		label := " " + t.Label + " "
		x := max(1+int(math.Round(t.At*float64(g.Area.W-1)))-len(label)/2, 0)
		if x >= free-1 && x+len(label) <= end {
			free = c.Text(x, 0, label, c.Dim)
		}
	}
}

// Level draws a dashed line across, named at its left end.
func (g Plot) Level(v float64, name string) {
	g.Area.Sub(0, g.Row(v), g.Area.W, 1).Fill("╌", g.Area.Border)
	g.Area.Text(1, g.Row(v), " "+name+" ", g.Area.Dim)
}

// Curve draws one value per column, from the left, and returns where it ends.
func (g Plot) Curve(values []float64, style func(x int) canvas.Style) (endX, endY int) {
	if len(values) == 0 || g.Area.H < 1 {
		return -1, -1
	}
	// Whole heights and fixed bounds keep asciigraph to exactly these rows.
	heights := []float64{float64(g.height(values[0]))}
	for _, v := range values {
		heights = append(heights, float64(g.height(v)))
	}
	top := g.Area.H - 1
	drawn := asciigraph.Plot(heights,
		asciigraph.Height(max(top, 1)),
		asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(top)),
		asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for y, line := range strings.Split(drawn, "\n") {
		x := 0
		for glyph := range strings.SplitSeq(line[strings.IndexAny(line, "┤┼")+len("┤"):], "") {
			if glyph != " " {
				g.Area.Set(x, y, glyph, style(x))
			}
			x++
		}
	}
	return len(values) - 1, g.Row(values[len(values)-1])
}

// Always is one style for every column.
func Always(style canvas.Style) func(int) canvas.Style {
	return func(int) canvas.Style { return style }
}
