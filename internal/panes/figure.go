package panes

import (
	"iter"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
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
	factors            bool // X and Y are on the margins
	bare               bool // a heatmap alone, with no legend
	paired             bool // one half of a before and after, which share a legend
	apart              bool // it will be cut between rows of text, so none may hold two pixels
	noTable, noLegend  bool

	sums *engine.Scaled // for a table's margins, if not those at the cursor
}

func wholeFigure(s *scene.Scene) *figure {
	return &figure{s: s, window: scene.Window{Rows: s.Setup.Table.Rows, Cols: s.Setup.Table.Cols}}
}

// geometry places a figure's cells on a canvas.
type geometry struct {
	left, top  int
	rows, cols chart.Axis
	perRow     int // pixels in a row of text
	factorRow  int // where Y goes, or -1 if there is no room
	table      *tableLayout
}

func (g geometry) height() int { return (g.rows.Pixels + g.perRow - 1) / g.perRow }

// textRows lays the lines over whole rows of text.
func (g geometry) textRows() chart.Axis {
	return chart.Axis{First: g.rows.First, Count: g.rows.Count, Pixels: g.height()}
}

// cell returns the screen cell at the centre of a place in the figure.
func (g geometry) cell(row, col int) (x, y int, visible bool) {
	if g.rows.Bin(row) < 0 || g.cols.Bin(col) < 0 {
		return 0, 0, false
	}
	return g.left + g.cols.Middle(col), g.top + g.rows.Middle(row)/g.perRow, true
}

func (f *figure) layout(c canvas.Canvas) geometry {
	if g, ok := f.layoutTable(c); ok {
		return g
	}
	g := geometry{perRow: 2, factorRow: -1}
	if c.Shaded() || f.apart || f.showsSigns() {
		g.perRow = 1
	}
	g.cols, g.left = chart.ColumnAxis(f.window.Left, f.window.Cols, c.W)
	switch {
	case f.bare:
		g.cols = chart.FitAxis(0, f.window.Cols, min(c.W, max(2*c.H*f.window.Cols/f.window.Rows, 4)))
		g.left = (c.W - g.cols.Pixels) / 2
	case f.paired:
		g.cols, g.left = chart.ColumnAxis(f.window.Left, f.window.Cols, c.W+chart.LegendWidth-1)
	}

	height := c.H
	take := func(wanted bool) bool {
		if !wanted || height <= 2 {
			return false
		}
		height--
		return true
	}
	if take(f.cursor || f.colMarks != nil) {
		g.top++
	}
	take(f.errors)
	if take(f.paired || f.factors && height > 3) {
		g.factorRow = 0
		g.top++
	}
	g.rows = chart.FitAxis(f.window.Top, f.window.Rows, height*g.perRow)
	if room := height * g.perRow; room < min(16, f.window.Rows) { // too few pixels to leave any unused
		g.rows.Pixels = max(room, 1)
	}
	if !f.errors && !f.paired {
		g.top += (height - g.height()) / 2
	}
	return g
}

// draw returns where it has put things.
func (f *figure) draw(c canvas.Canvas) (g geometry) {
	if c.W < 3 || c.H < 1 {
		return geometry{factorRow: -1}
	}
	g = f.layout(c)
	f.paint(c, g, f.pool(g.rows, g.cols))
	return g
}

func (f *figure) paint(c canvas.Canvas, g geometry, values pooled) {
	if g.table != nil {
		f.drawTable(c, g, values)
		return
	}
	drawHeat(c.Sub(g.left, g.top, g.cols.Pixels, g.height()), g, values)
	if f.bare {
		return
	}
	if !f.paired && !f.noLegend {
		legend := c.Sub(g.left+g.cols.Pixels+2, g.top, chart.LegendWidth-2, g.height())
		drawColorBar(legend, values, f.layer == scene.ScaledLayer)
	}
	if f.errors {
		f.drawErrors(c, g)
	}
	if f.factors && g.factorRow >= 0 {
		f.drawFactors(c, g)
	}
	f.drawMarks(c, g)
}

func placeOf(place []int, k int) int {
	if place == nil {
		return k
	}
	return place[k]
}

func (f *figure) drawMarks(c canvas.Canvas, g geometry) {
	pointRow := func(row int, style canvas.Style) {
		if _, y, ok := g.cell(row, g.cols.First); ok {
			c.Set(g.left-1, y, "▶", style)
		}
	}
	pointCol := func(col int, style canvas.Style) {
		if x, _, ok := g.cell(g.rows.First, col); ok {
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
