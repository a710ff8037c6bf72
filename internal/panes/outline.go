package panes

import (
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
)

// outline is a block of a figure to draw a line around.
type outline struct {
	scene.Window
	marked bool
}

// drawOutlined moves a figure apart at the blocks' edges and draws the lines
// in between, so that they cover no entry. It returns how many it could draw.
func drawOutlined(c canvas.Canvas, f figure, blocks []outline) (drawn int) {
	var rowEdges, colEdges []int
	for _, b := range blocks {
		rowEdges = append(rowEdges, b.Top, b.Top+b.Rows)
		colEdges = append(colEdges, b.Left, b.Left+b.Cols)
	}
	whole := canvas.New(c.W+1-len(distinct(colEdges)), c.H-len(distinct(rowEdges)), c.Theme)
	if len(blocks) == 0 || whole.W < 2*chart.LegendWidth || whole.H < 3 {
		f.draw(c)
		return 0
	}
	f.apart = len(blocks) > 1 || blocks[0].Window != f.window
	f.noLegend = true
	g := f.layout(whole)
	if g.table != nil { // it has no legend to take that last column from
		whole = whole.Sub(0, 0, whole.W-1, whole.H)
		g = f.layout(whole)
	}
	f.rowPlace = snap(g.rows, f.rowPlace, rowEdges)
	f.colPlace = snap(g.cols, f.colPlace, colEdges)
	values := f.pool(g.rows, g.cols)
	f.paint(whole, g, values)

	xOf := func(col int) int { return g.left + pixelAfter(g.cols, col) }
	yOf := func(row int) int { return g.top + (pixelAfter(g.rows, row)+g.perRow-1)/g.perRow }
	for k := range rowEdges {
		rowEdges[k], colEdges[k] = yOf(rowEdges[k]), xOf(colEdges[k])
	}
	xs, ys := distinct(colEdges), distinct(rowEdges)
	pasteApart(c, whole, xs, ys)
	if g.table == nil {
		legend := c.Sub(g.left+g.cols.Pixels+len(xs)+1, g.top, chart.LegendWidth-2, g.height()+len(ys))
		drawColorBar(legend, values, f.layer == scene.ScaledLayer)
	}

	gutter := func(edges []int, at int) int { return at + slices.Index(edges, at) }
	corners := map[[2]int]bool{}
	for k, b := range blocks {
		left, right := gutter(xs, colEdges[2*k]), gutter(xs, colEdges[2*k+1])
		top, bottom := gutter(ys, rowEdges[2*k]), gutter(ys, rowEdges[2*k+1])
		if left == right || top == bottom {
			continue
		}
		style := c.Accent.Bolder()
		if b.marked {
			style = c.Red.Bolder()
		}
		drawRectangle(c.Sub(left, top, right-left+1, bottom-top+1), style)
		if corners[[2]int{left, top}] {
			c.Set(left, top, "┼", style)
		}
		corners[[2]int{right, bottom}] = true
		drawn++
	}
	return drawn
}

func distinct(values []int) []int { return slices.Compact(slices.Sorted(slices.Values(values))) }

// snap moves each edge to the start of a bin, and returns places that put no lines from both sides of it in one bin.
func snap(a chart.Axis, place, edges []int) []int {
	place = slices.Clone(place)
	for k, edge := range edges {
		bin := a.Bin(edge)
		if edge == 0 || bin != a.Bin(edge-1) {
			continue
		}
		next, _ := a.Span(min(bin+1, a.Bins()-1))
		edges[k] = a.LineAt(next)
		for line, at := range place {
			if at >= edge {
				place[line] = max(at, edges[k])
			} else {
				place[line] = max(min(at, edges[k]-1), 0)
			}
		}
	}
	return place
}

// pixelAfter returns the first pixel past the lines that come before the given one.
func pixelAfter(a chart.Axis, line int) int {
	if line == 0 {
		return 0
	}
	_, to := a.Span(a.Bin(line - 1))
	return to
}

// pasteApart copies a canvas, leaving an empty column before each of xs and an empty row before each of ys.
func pasteApart(to, from canvas.Canvas, xs, ys []int) {
	xs, ys = slices.Concat([]int{0}, xs, []int{from.W}), slices.Concat([]int{0}, ys, []int{from.H})
	for row, y := range ys[:len(ys)-1] {
		for col, x := range xs[:len(xs)-1] {
			w, h := xs[col+1]-x, ys[row+1]-y
			to.Sub(x+col, y+row, w, h).Paste(from.Sub(x, y, w, h))
		}
	}
}

func drawRectangle(c canvas.Canvas, style canvas.Style) {
	c.Sub(0, 0, c.W, 1).Fill("─", style)
	c.Sub(0, c.H-1, c.W, 1).Fill("─", style)
	c.Sub(0, 0, 1, c.H).Fill("│", style)
	c.Sub(c.W-1, 0, 1, c.H).Fill("│", style)
	c.Set(0, 0, "┌", style)
	c.Set(c.W-1, 0, "┐", style)
	c.Set(0, c.H-1, "└", style)
	c.Set(c.W-1, c.H-1, "┘", style)
}
