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
		hi = lo + 1
	}
	hi = max(hi, lo+math.Abs(lo)*1e-9) // rows must differ by more than rounding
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

// share returns how far up the axis v lies.
func (g *Plot) share(v float64) float64 { return Clamp((v-g.lo)/(g.hi-g.lo), 0, 1) }

// height returns the rows above the bottom at which v lies.
func (g *Plot) height(v float64) int {
	return int(math.Round(g.share(v) * float64(max(g.Area.H-1, 0))))
}

// Row returns the row at which v lies.
func (g *Plot) Row(v float64) int { return g.Area.H - 1 - g.height(v) }

// Tick labels the y axis at v.
func (g *Plot) Tick(v float64, label string) {
	g.Labels.Right(LabelWidth, g.Row(v), g.Labels.Fit(label, LabelWidth), g.Area.Dim)
	g.Labels.Set(LabelWidth, g.Row(v), "┤", g.Area.Border)
}

// widestTicks is the most rows between two ticks, unless a single decade takes more.
const widestTicks = 5

// DecadeTicks labels a logarithmic y axis, upward from its lowest decade. It raises
// the axis's top until the ticks are a whole number of rows apart, so call it before drawing.
func (g *Plot) DecadeTicks() {
	rows := g.Area.H - 1
	if rows < 1 {
		g.Tick(g.lo, Decade(g.lo))
		return
	}
	g.lo = math.Floor(g.lo + 1e-9)
	pitch, step, least := 1, 1.0, math.Inf(1)
	for p := min(2, rows); p <= rows; p++ {
		decades := max(math.Ceil((g.hi-g.lo)*float64(p)/float64(rows)-1e-9), 1)
		// A taller curve is better, but a little height is worth giving up for more ticks.
		cost := decades / float64(p) * (1 + 0.1*float64(min(p, widestTicks)))
		if (p <= widestTicks || decades == 1) && cost < least {
			pitch, step, least = p, decades, cost
		}
	}
	g.hi = g.lo + step*float64(rows)/float64(pitch)
	for k := range rows/pitch + 1 {
		g.Tick(g.lo+float64(k)*step, Decade(g.lo+float64(k)*step))
	}
}

// LinearTicks labels the y axis at round numbers. Like DecadeTicks, it widens the axis to space them evenly.
func (g *Plot) LinearTicks() {
	rows := g.Area.H - 1
	if rows < 2 {
		g.Tick(g.lo, Squeeze(g.lo, LabelWidth))
		return
	}
	pitch, step := 1, math.Inf(1)
	for p := 2; p <= Clamp(rows/2, 2, widestTicks); p++ {
		// One row is spare, as the bottom moves down to a whole row.
		if nice := NiceAbove((g.hi - g.lo) * float64(p) / float64(rows-1)); nice/float64(p) < step/float64(pitch) {
			pitch, step = p, nice
		}
	}
	unit := step / float64(pitch)
	bottom := math.Floor(g.lo / unit)
	g.lo, g.hi = bottom*unit, (bottom+float64(rows))*unit
	for k := range rows + 1 {
		if row := bottom + float64(k); math.Mod(row, float64(pitch)) == 0 {
			g.Tick(row*unit, Squeeze(row*unit+0, LabelWidth)) // adding 0 turns −0 into 0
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
func (g *Plot) XTicks(ticks []XTick, name string) {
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
func (g *Plot) Level(v float64, name string) {
	g.Area.Sub(0, g.Row(v), g.Area.W, 1).Fill("╌", g.Area.Border)
	if name != "" {
		g.Area.Text(1, g.Row(v), " "+name+" ", g.Area.Dim)
	}
}

// Curve draws one value per column, from the left, and returns where it ends.
func (g *Plot) Curve(values []float64, style func(x int) canvas.Style) (endX, endY int) {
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
