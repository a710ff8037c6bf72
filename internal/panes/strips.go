package panes

import (
	"cmp"
	"math"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/words"
)

// visibleMiss is the relative error below which a sum looks right.
const visibleMiss = 1e-4

// misses pools the sums' relative errors, keeping the largest with its sign.
func misses(a chart.Axis, sums, targets, sizes []float64) []float64 {
	pooled := make([]float64, a.Bins())
	for k := a.First; k < a.First+a.Count; k++ {
		if miss := (sums[k] - targets[k]) / sizes[k]; math.Abs(miss) > math.Abs(pooled[a.Bin(k)]) {
			pooled[a.Bin(k)] = miss
		}
	}
	return pooled
}

// drawErrors adds the strips, on one scale: each column's miss below the
// heatmap, and each row's at its right.
func (f *figure) drawErrors(c canvas.Canvas, g geometry) {
	r, targets := f.s.Setup.Problem.Targets()
	rows := g.textRows()
	rowSizes, colSizes := f.s.Scaled.Sizes()
	across, down := misses(g.cols, f.s.Scaled.ColSums, targets, colSizes), misses(rows, f.s.Scaled.RowSums, r, rowSizes)
	top := chart.Clamp(chart.Largest(across, down), visibleMiss, 1)

	below := c.Sub(0, g.top+g.height(), c.W, 4)
	chart.Bars{Values: across, Top: top}.Draw(below.Sub(g.left, 0, g.cols.Pixels, below.H), g.cols)
	if legend := below.Sub(g.left+g.cols.Pixels+1, 0, chart.LegendWidth, below.H); legend.W >= 7 {
		_, side := SideOff(f.s)
		legend.Text(0, legend.H-2, cmp.Or(side, "sums off"), c.Dim)
		scale := "±" + words.Number(100*top, 2) + "%"
		if chart.Largest(across, down) > top {
			scale = "≥100%"
		}
		legend.Line(0, legend.H-1, scale, c.Dim)
	}
	for y := range rows.Pixels {
		if miss := down[rows.BinAt(y)]; math.Abs(miss) > top/20 {
			c.Set(g.left+g.cols.Pixels, g.top+y, rowMissGlyph(miss), rowMissStyle(c.Theme, miss/top))
		}
	}
}

func rowMissGlyph(miss float64) string {
	if miss < 0 {
		return "−"
	}
	return "+"
}

// rowMissStyle makes the larger misses stand out.
func rowMissStyle(t *canvas.Theme, share float64) canvas.Style {
	style := chart.SignStyle(t, share)
	style.Reverse = math.Abs(share) > 0.5
	return style
}
