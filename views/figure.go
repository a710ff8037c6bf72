package views

import (
	"iter"
	"math"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// figure is a picture of the matrix: numbers where they fit, else a heatmap.
type figure struct {
	s      *scene.Scene
	layer  scene.Layer
	window scene.Window

	// rowPlace and colPlace reorder the lines; nil leaves them as they are.
	rowPlace, colPlace []int

	rowMarks, colMarks []bool              // lines to point at
	flagged            iter.Seq2[int, int] // entries to cross out
	cursor, errors     bool
	bare               bool // a heatmap alone, with no legend
}

func wholeFigure(s *scene.Scene) *figure {
	return &figure{s: s, window: scene.Window{Rows: s.Setup.Table.Rows, Cols: s.Setup.Table.Cols}}
}

// geometry places a figure's cells on a canvas.
type geometry struct {
	left, top  int
	rows, cols axis
	perRow     int // pixels in a row of text
	table      *tableLayout
}

func (g geometry) height() int { return (g.rows.pixels + g.perRow - 1) / g.perRow }

// cell returns the screen cell at the centre of a place in the figure.
func (g geometry) cell(row, col int) (x, y int, visible bool) {
	if g.rows.bin(row) < 0 || g.cols.bin(col) < 0 {
		return 0, 0, false
	}
	return g.left + g.cols.middle(col), g.top + g.rows.middle(row)/g.perRow, true
}

func (f *figure) layout(c canvas.Canvas) geometry {
	if g, ok := f.layoutTable(c); ok {
		return g
	}
	g, height := geometry{perRow: 2}, c.H
	if c.Shaded() {
		g.perRow = 1
	}
	if g.cols, g.left = columnAxis(f.window.Left, f.window.Cols, c.W); f.bare {
		g.cols = fitAxis(0, f.window.Cols, min(c.W, max(2*c.H*f.window.Cols/f.window.Rows, 4)))
		g.left = (c.W - g.cols.pixels) / 2
	}
	if (f.cursor || f.colMarks != nil) && height > 2 {
		g.top, height = 1, height-1
	}
	if f.errors && height > 2 {
		height--
	}
	g.rows = fitAxis(f.window.Top, f.window.Rows, height*g.perRow)
	if !f.errors {
		g.top += (height - g.height()) / 2
	}
	return g
}

func (f *figure) draw(c canvas.Canvas) {
	if c.W < 2 || c.H < 1 {
		return
	}
	g := f.layout(c)
	values := f.pool(g.rows, g.cols)
	if g.table != nil {
		f.drawTable(c, g, values)
		return
	}
	drawHeat(c.Sub(g.left, g.top, g.cols.pixels, g.height()), g, values)
	if f.bare {
		return
	}
	drawColorBar(c.Sub(g.left+g.cols.pixels+2, g.top, legendWidth-2, g.height()), values, f.layer == scene.ScaledLayer)
	if f.errors {
		f.drawErrors(c, g)
	}
	f.drawMarks(c, g)
}

func drawHeat(c canvas.Canvas, g geometry, values pooled) {
	color := func(pixel, col int) canvas.Color {
		if pixel >= g.rows.pixels {
			return 0
		}
		if log := values.at(g.rows.binAt(pixel), col); !math.IsNaN(log) {
			return c.Heat(values.heat(log))
		}
		return 0
	}
	for y := range c.H {
		for x := range c.W {
			col := g.cols.binAt(x)
			if g.perRow == 1 {
				if log := values.at(g.rows.binAt(y), col); !math.IsNaN(log) {
					c.Set(x, y, c.Shade(values.heat(log)), c.Ink(values.heat(log)))
				}
			} else if upper, lower := color(2*y, col), color(2*y+1, col); upper != 0 {
				c.Set(x, y, "▀", canvas.Style{Fg: upper, Bg: lower})
			} else if lower != 0 {
				c.Set(x, y, "▄", canvas.Style{Fg: lower})
			}
		}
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
		c.Line(2, int(math.Round((values.high-k)/span*float64(c.H-1))), decade(k), c.Dim)
	}
	if low := decade(values.low); clipped && !c.ASCII && len(low) < c.W-1 {
		c.Text(1, c.H-1, "≤"+low, c.Dim)
	} else {
		c.Line(2, c.H-1, low, c.Dim)
	}
}

// misses pools the sums' relative errors, keeping the largest with its sign.
func misses(a axis, sums, targets []float64) []float64 {
	pooled := make([]float64, a.bins())
	for k := a.first; k < a.first+a.count; k++ {
		if miss := sums[k]/targets[k] - 1; math.Abs(miss) > math.Abs(pooled[a.bin(k)]) {
			pooled[a.bin(k)] = miss
		}
	}
	return pooled
}

// visibleMiss is the relative error below which a sum looks right.
const visibleMiss = 1e-4

// drawErrors adds the strips, on one scale: each column's miss below the
// heatmap, and each row's at its right.
func (f *figure) drawErrors(c canvas.Canvas, g geometry) {
	r, targets := f.s.Setup.Problem.Targets()
	rows := axis{g.rows.first, g.rows.count, g.height()}
	across, down := misses(g.cols, f.s.Scaled.ColSums, targets), misses(rows, f.s.Scaled.RowSums, r)
	top := clamp(largest(across, down), visibleMiss, 1)

	below := c.Sub(0, g.top+g.height(), c.W, 4)
	bars{values: across, top: top}.draw(below.Sub(g.left, 0, g.cols.pixels, below.H), g.cols)
	if legend := below.Sub(g.left+g.cols.pixels+1, 0, legendWidth, below.H); legend.W >= 7 {
		legend.Text(0, legend.H-2, "sums off", c.Dim)
		scale := "±" + words.Number(100*top, 2) + "%"
		if largest(across, down) > top {
			scale = "≥100%"
		}
		legend.Line(0, legend.H-1, scale, c.Dim)
	}
	for y := range rows.pixels {
		if miss := down[rows.binAt(y)]; math.Abs(miss) > top/20 {
			c.Set(g.left+g.cols.pixels, g.top+y, rowMissGlyph(miss), rowMissStyle(c.Theme, miss/top))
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
	style := signStyle(t, share)
	style.Reverse = math.Abs(share) > 0.5
	return style
}

func placeOf(place []int, k int) int {
	if place == nil {
		return k
	}
	return place[k]
}

func (f *figure) drawMarks(c canvas.Canvas, g geometry) {
	pointRow := func(row int, style canvas.Style) {
		if _, y, ok := g.cell(row, g.cols.first); ok {
			c.Set(g.left-1, y, "▶", style)
		}
	}
	pointCol := func(col int, style canvas.Style) {
		if x, _, ok := g.cell(g.rows.first, col); ok {
			c.Set(x, g.top-1, "▼", style)
		}
	}
	for i, marked := range f.rowMarks {
		if marked {
			pointRow(placeOf(f.rowPlace, i), c.Red)
		}
	}
	for j, marked := range f.colMarks {
		if marked {
			pointCol(placeOf(f.colPlace, j), c.Red)
		}
	}
	if f.flagged != nil {
		for i, j := range f.flagged {
			if x, y, ok := g.cell(placeOf(f.rowPlace, i), placeOf(f.colPlace, j)); ok {
				c.Set(x, y, "×", c.Red.Bolder().Reversed())
			}
		}
	}
	if v := f.s.Viewport; f.cursor {
		pointRow(v.Row, canvas.Style{Bold: true})
		pointCol(v.Col, canvas.Style{Bold: true})
		if x, y, ok := g.cell(v.Row, v.Col); ok {
			c.Set(x, y, "+", canvas.Style{Bold: true, Reverse: true})
		}
	}
}
