package views

import (
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"github.com/matscale/matscale/internal/canvas"
)

// labelWidth is the room left of a plot's axis.
const labelWidth = 6

// plot is a pair of axes inside a pane. The x labels go in the pane's bottom
// border, which saves a row.
type plot struct {
	area, labels, bottom canvas.Canvas
	lo, hi               float64
}

func newPlot(p *pane, inner canvas.Canvas, lo, hi float64) plot {
	if !(hi > lo) {
		hi = lo + max(1, math.Abs(lo)*1e-9)
	}
	g := plot{
		area: inner.Sub(labelWidth+1, 0, inner.W-labelWidth-2, inner.H), labels: inner.Sub(0, 0, labelWidth+1, inner.H),
		bottom: p.Sub(labelWidth+1, p.H-1, p.W-labelWidth-2, 1), lo: lo, hi: hi,
	}
	g.labels.Sub(labelWidth, 0, 1, inner.H).Fill("│", p.Border)
	return g
}

// height returns the rows above the bottom at which v lies.
func (g plot) height(v float64) int {
	return int(math.Round(clamp((v-g.lo)/(g.hi-g.lo), 0, 1) * float64(max(g.area.H-1, 0))))
}

func (g plot) row(v float64) int { return g.area.H - 1 - g.height(v) }

func (g plot) tick(v float64, label string) {
	g.labels.Right(labelWidth, g.row(v), g.labels.Fit(label, labelWidth), g.area.Dim)
	g.labels.Set(labelWidth, g.row(v), "┤", g.area.Border)
}

// decadeTicks labels a logarithmic y axis, upward from its lowest decade.
func (g plot) decadeTicks() {
	step := math.Ceil((g.hi - g.lo) / max(float64(g.area.H-1)/2, 1))
	for k := math.Ceil(g.lo - 1e-9); k <= g.hi; k += step {
		g.tick(k, decade(k))
	}
}

func (g plot) linearTicks() {
	step := niceAbove((g.hi - g.lo) / max(float64(g.area.H-1)/1.5, 1))
	for k := range g.area.H {
		if v := (math.Ceil(g.lo/step) + float64(k)) * step; v <= g.hi {
			g.tick(v+0, squeeze(v+0, labelWidth)) // adding 0 turns −0 into 0
		}
	}
}

// xTick is a label at a share of the way along the x axis.
type xTick struct {
	at    float64
	label string
}

func linearXTicks(end float64, width int, label func(float64) string) (ticks []xTick) {
	step := niceAbove(end / max(float64(width)/6.5, 1))
	for k := 0.0; k*step <= end; k++ {
		ticks = append(ticks, xTick{k * step / end, label(k * step)})
	}
	return ticks
}

// xTicks writes the labels that do not collide, and the axis's name last.
func (g plot) xTicks(ticks []xTick, name string) {
	c := g.bottom
	end, free := c.Right(c.W, 0, " "+name+" ", c.Dim), 0
	for _, t := range ticks {
		label := " " + t.label + " "
		if x := max(1+int(math.Round(t.at*float64(g.area.W-1)))-len(label)/2, 0); x >= free-1 && x+len(label) <= end {
			free = c.Text(x, 0, label, c.Dim)
		}
	}
}

// level draws a dashed line across, named at its left end.
func (g plot) level(v float64, name string) {
	g.area.Sub(0, g.row(v), g.area.W, 1).Fill("╌", g.area.Border)
	g.area.Text(1, g.row(v), " "+name+" ", g.area.Dim)
}

// curve draws one value per column, from the left, and returns where it ends.
func (g plot) curve(values []float64, style func(x int) canvas.Style) (endX, endY int) {
	if len(values) == 0 || g.area.H < 1 {
		return -1, -1
	}
	// Whole heights and fixed bounds keep asciigraph to exactly these rows.
	heights := []float64{float64(g.height(values[0]))}
	for _, v := range values {
		heights = append(heights, float64(g.height(v)))
	}
	top := g.area.H - 1
	drawn := asciigraph.Plot(heights, asciigraph.Height(max(top, 1)), asciigraph.LowerBound(0), asciigraph.UpperBound(float64(top)),
		asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for y, line := range strings.Split(drawn, "\n") {
		x := 0
		for glyph := range strings.SplitSeq(line[strings.IndexAny(line, "┤┼")+len("┤"):], "") {
			if glyph != " " {
				g.area.Set(x, y, glyph, style(x))
			}
			x++
		}
	}
	return len(values) - 1, g.row(values[len(values)-1])
}

func always(style canvas.Style) func(int) canvas.Style {
	return func(int) canvas.Style { return style }
}

// logOf keeps 0 on the chart.
func logOf(v, floor float64) float64 { return math.Log10(max(v, floor)) }
