package chart

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
)

// Columns draws charts whose bars line up with the heatmap's columns.
type Columns struct {
	Area canvas.Canvas
	Axis Axis
	Left int
}

// NewColumns lays a matrix's columns across a canvas.
func NewColumns(c canvas.Canvas, count int) Columns {
	a, left := ColumnAxis(0, count, c.W)
	return Columns{c, a, left}
}

// Pool keeps the value of greatest size in each bin.
func (cc Columns) Pool(count int, column func(k int) int, value func(k int) float64) []float64 {
	pooled := slices.Repeat([]float64{math.NaN()}, cc.Axis.Bins())
	for k := range count {
		bin, v := cc.Axis.Bin(column(k)), value(k)
		if !math.IsInf(v, 0) && !(math.Abs(v) <= math.Abs(pooled[bin])) {
			pooled[bin] = v
		}
	}
	return pooled
}

// Signed charts a vector that has a value for every column; nil is all zeros.
// A top of 0 fits the scale to the vector.
func (cc Columns) Signed(name string, v []float64, top float64) Chart {
	if v == nil {
		v = make([]float64, cc.Axis.Count)
	}
	values := cc.Pool(len(v), func(k int) int { return k }, func(k int) float64 { return v[k] })
	if top == 0 {
		top = Largest(values)
	}
	return Chart{Bars: Bars{Values: values, Top: top}, Name: name}
}

// Stack gives each chart the same height, so that bars on one scale compare.
func (cc Columns) Stack(charts ...Chart) {
	c := cc.Area
	pitch := max(c.H/len(charts), 1)
	for k, ch := range charts {
		area := c.Sub(0, k*pitch, c.W, pitch)
		if ch.Magnitudes && k == len(charts)-1 {
			area = c.Below(k * pitch)
		} else if ch.Magnitudes && pitch >= 4 {
			area.H--
		}
		ch.Draw(area, cc.Axis, cc.Left)
		if !ch.Magnitudes {
			area.Line(cc.Left+cc.Axis.Pixels+2+c.Width(ch.Name), 0, "±"+Squeeze(ch.Top, 4), c.Dim)
		}
	}
}

// Guide is a level across a chart.
type Guide struct {
	At    float64
	Label string
}

// Chart is bars over the matrix's columns, with a name and guides in the legend.
type Chart struct {
	Bars
	Name   string
	Guides []Guide
}

// Draw takes the axis and offset that ColumnAxis gave.
func (ch Chart) Draw(c canvas.Canvas, a Axis, left int) {
	area := c.Sub(left, 0, a.Pixels, c.H)
	legend := c.Sub(left+a.Pixels+1, 0, LegendWidth+1, c.H)
	ch.Bars.Draw(area, a)
	free := c.H // the legend's rows from here down are taken
	for _, g := range ch.Guides {
		y := c.H - int(math.Ceil(g.At/ch.Top*float64(c.H)-1e-9))
		if y < 0 || y >= c.H || c.H < 2 {
			continue
		}
		for x := range area.W {
			if area.Blank(x, y) {
				area.Set(x, y, "╌", c.Border)
			}
		}
		if row := min(y, free-1); row > 0 {
			legend.Line(0, row, g.Label, c.Dim)
			free = row
		}
	}
	legend.Line(0, 0, ch.Name, canvas.Style{Bold: true})
}
