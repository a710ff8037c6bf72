package views

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
)

// columnCharts draws charts whose bars line up with the heatmap's columns.
type columnCharts struct {
	c    canvas.Canvas
	axis axis
	left int
}

func (p *pane) openCharts(title string) columnCharts {
	inner := p.open(title)
	a, left := columnAxis(0, p.s.Setup.Table.Cols, inner.W)
	return columnCharts{inner, a, left}
}

// pool keeps the value of greatest size in each bin.
func (cc columnCharts) pool(count int, column func(k int) int, value func(k int) float64) []float64 {
	pooled := slices.Repeat([]float64{math.NaN()}, cc.axis.bins())
	for k := range count {
		if bin, v := cc.axis.bin(column(k)), value(k); !math.IsInf(v, 0) && !(math.Abs(v) <= math.Abs(pooled[bin])) {
			pooled[bin] = v
		}
	}
	return pooled
}

// signed charts a vector that has a value for every column; nil is all zeros.
func (cc columnCharts) signed(name string, v []float64, top float64) chart {
	if v == nil {
		v = make([]float64, cc.axis.count)
	}
	values := cc.pool(len(v), func(k int) int { return k }, func(k int) float64 { return v[k] })
	if top == 0 {
		top = largest(values)
	}
	return chart{bars: bars{values: values, top: top}, name: name}
}

func largest(vectors ...[]float64) (top float64) {
	for _, vector := range vectors {
		for _, v := range vector {
			if math.Abs(v) > top && !math.IsInf(v, 0) {
				top = math.Abs(v)
			}
		}
	}
	return top
}

// stack gives each chart the same height, so that bars on one scale compare.
func (cc columnCharts) stack(charts ...chart) {
	pitch := max(cc.c.H/len(charts), 1)
	for k, ch := range charts {
		area := cc.c.Sub(0, k*pitch, cc.c.W, pitch)
		if ch.magnitudes && k == len(charts)-1 {
			area = cc.c.Below(k * pitch)
		} else if ch.magnitudes && pitch >= 4 {
			area.H--
		}
		if ch.draw(area, cc.axis, cc.left); !ch.magnitudes {
			area.Line(cc.left+cc.axis.pixels+2+cc.c.Width(ch.name), 0, "±"+squeeze(ch.top, 4), cc.c.Dim)
		}
	}
}

// guide is a level across a chart.
type guide struct {
	at    float64
	label string
}

// chart is bars over the matrix's columns, with a name and guides in the legend.
type chart struct {
	bars
	name   string
	guides []guide
}

// draw takes the axis and offset that columnAxis gave.
func (ch chart) draw(c canvas.Canvas, a axis, left int) {
	area, legend := c.Sub(left, 0, a.pixels, c.H), c.Sub(left+a.pixels+1, 0, legendWidth+1, c.H)
	ch.bars.draw(area, a)
	free := c.H // the legend's rows from here down are taken
	for _, g := range ch.guides {
		y := c.H - int(math.Ceil(g.at/ch.top*float64(c.H)-1e-9))
		if y < 0 || y >= c.H || c.H < 2 {
			continue
		}
		for x := range area.W {
			if area.Blank(x, y) {
				area.Set(x, y, "╌", c.Border)
			}
		}
		if y = min(y, free-1); y > 0 {
			legend.Line(0, y, g.label, c.Dim)
			free = y
		}
	}
	legend.Line(0, 0, ch.name, canvas.Style{Bold: true})
}
