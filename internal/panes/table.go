package panes

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// tableLayout is the part of a geometry that only a table of numbers has.
type tableLayout struct {
	labels   int // the width of the row labels
	factors  int // the width of X, between them and the table; 0 if there is no room
	headings int // the row of the column labels

	// The margins right of the table and below it, where there is room.
	right, below []margin
}

// margin is a line's sum or its target.
type margin bool

const (
	sumMargin, targetMargin margin = false, true
	marginWidth                    = 7
	factorWidth                    = 6
)

var layerMargins = map[scene.Layer][]margin{
	scene.ScaledLayer:   {sumMargin, targetMargin},
	scene.OriginalLayer: {targetMargin},
}

func (m margin) String() string {
	if m == sumMargin {
		return "sum"
	}
	return "target"
}

// lineAt returns the line that is shown at a place.
func lineAt(place []int, at int) int {
	if place == nil {
		return at
	}
	return slices.Index(place, at)
}

// layoutTable gives what room the entries leave to the sums, then the factors, then the targets.
func (f *figure) layoutTable(c canvas.Canvas) (geometry, bool) {
	const minCell, maxCell, maxHeight = 5, 14, 5
	w := f.window
	if f.bare || f.noTable || w.Cols*minCell >= c.W || w.Rows >= c.H {
		return geometry{}, false
	}
	margins := layerMargins[f.layer]
	if f.paired {
		margins = layerMargins[scene.ScaledLayer]
	}
	t := &tableLayout{labels: 2}
	var above int // rows for Y
	t.below, above = f.fitMargins(margins, c.H-1-w.Rows, 1, 1)
	for _, m := range t.below {
		t.labels = max(t.labels, len(m.String()))
	}
	for row := range w.Rows {
		t.labels = max(t.labels, min(c.Width(f.rowLabel(lineAt(f.rowPlace, w.Top+row))), 10, c.W/5))
	}
	room, height := c.W-t.labels-1, c.H-1-above-len(t.below)
	t.right, t.factors = f.fitMargins(margins, room-w.Cols*minCell, marginWidth, factorWidth)
	room -= t.factors + marginWidth*len(t.right)
	cellW, cellH := min(room/w.Cols, maxCell), min(height/w.Rows, maxHeight)
	cellH = min(cellH, (cellW+1)/2) // no taller than wide, on screen
	if cellW < minCell {
		return geometry{}, false
	}
	t.headings = (height - cellH*w.Rows) / 2
	g := geometry{
		left:      t.labels + 1 + t.factors + (room-cellW*w.Cols)/2,
		top:       t.headings + 1 + above,
		perRow:    1,
		factorRow: -1,
		table:     t,
		rows:      chart.Axis{First: w.Top, Count: w.Rows, Pixels: cellH * w.Rows},
		cols:      chart.Axis{First: w.Left, Count: w.Cols, Pixels: cellW * w.Cols},
	}
	if above > 0 {
		g.factorRow = g.top - 1
	}
	return g, true
}

// fitMargins shares out spare rows or columns, and returns the margins kept and the room for the factors.
func (f *figure) fitMargins(margins []margin, spare, marginSize, factorSize int) (kept []margin, factors int) {
	if (f.factors || f.paired) && spare >= marginSize+factorSize {
		factors = factorSize
	}
	return margins[:chart.Clamp((spare-factors)/marginSize, 0, len(margins))], factors
}

func (f *figure) rowLabel(i int) string {
	if f.layer == scene.HessianLayer {
		return f.s.Setup.Label(setup.Cols, i)
	}
	return f.s.Setup.Label(setup.Rows, i)
}

func (f *figure) drawTable(c canvas.Canvas, g geometry, values pooled) {
	s, w, t := f.s, f.window, g.table
	cellW, cellH := g.cols.Pixels/w.Cols, g.rows.Pixels/w.Rows
	right, bottom := g.left+g.cols.Pixels, g.top+g.rows.Pixels
	flagged := map[[2]int]bool{}
	if f.flagged != nil {
		for i, j := range f.flagged {
			if g.rows.Bin(placeOf(f.rowPlace, i)) >= 0 {
				flagged[[2]int{i, j}] = true
			}
		}
	}

	factors, sums := s.Factors(), cmp.Or(f.sums, s.Scaled)
	for row := range w.Rows {
		i, y := lineAt(f.rowPlace, w.Top+row), g.top+row*cellH+(cellH-1)/2
		c.Right(g.left-1-t.factors, y, c.Fit(f.rowLabel(i), t.labels), labelStyle(c.Theme, f.rowMarks, i))
		for k, m := range t.right {
			f.drawMargin(c.Sub(right+k*marginWidth, y, marginWidth, 1), m, sums, setup.Rows, i)
		}
		for col := range w.Cols {
			j, log := lineAt(f.colPlace, w.Left+col), values.at(row, col)
			cell := c.Sub(g.left+col*cellW, g.top+row*cellH, cellW, cellH)
			text, style := "·", c.Dim
			if !math.IsNaN(log) {
				text, style = f.cellText(factors, i, j, log, max(cellW-2, 4)), c.OnHeat(values.heat(log))
			}
			if value, isHeld := s.Setup.Held(i, j); isHeld && f.layer != scene.HessianLayer {
				text, style = "="+chart.Squeeze(value, max(cellW-3, 4)), canvas.Style{Bold: true}
			}
			if flagged[[2]int{i, j}] {
				text, style = "×"+f.cellText(factors, i, j, log, cellW-2), c.Red.Reversed()
			}
			if f.cursor && i == s.Viewport.Row && j == s.Viewport.Col {
				style = canvas.Style{Bold: true, Reverse: true}
			}
			cell.Fill(" ", style)
			cell.Centre((cellH-1)/2, text, style)
		}
	}
	for col := range w.Cols {
		j, x := lineAt(f.colPlace, w.Left+col), g.left+col*cellW
		heading := c.Fit(s.Setup.Label(setup.Cols, j), cellW-1)
		c.Sub(x, t.headings, cellW, 1).Centre(0, heading, labelStyle(c.Theme, f.colMarks, j))
		for k, m := range t.below {
			f.drawMargin(c.Sub(x, bottom+k, cellW, 1), m, sums, setup.Cols, j)
		}
	}
	for k, m := range t.right {
		c.Sub(right+k*marginWidth, t.headings, marginWidth, 1).Centre(0, m.String(), c.Dim)
	}
	for k, m := range t.below {
		c.Right(g.left-1, bottom+k, m.String(), c.Dim)
	}
	if f.factors {
		drawTableFactors(c, g, factors)
	}
}

// drawTableFactors writes X left of the rows and Y above the columns, where there is room.
func drawTableFactors(c canvas.Canvas, g geometry, factors setup.Factors) {
	style := factorStyle(c.Theme)
	if width := g.table.factors; width > 0 {
		c.Sub(g.left-width, g.top-1, width-1, 1).Centre(0, "X", style.Bolder())
		for i := g.rows.First; i < g.rows.First+g.rows.Count; i++ {
			c.Sub(g.left-width, g.top+g.rows.Middle(i), width-1, 1).Centre(0, factorText(factors.Rows[i], width-1),
				style)
		}
	}
	if g.factorRow < 0 {
		return
	}
	width := g.cols.Pixels / g.cols.Count
	for k, log := range factors.Cols[g.cols.First:][:g.cols.Count] {
		c.Sub(g.left+k*width, g.factorRow, width, 1).Centre(0, factorText(log, width-1), style)
	}
	x := g.left + g.cols.Pixels
	if x >= c.W {
		x = g.left - 1
	}
	c.Set(x, g.factorRow, "Y", style.Bolder())
}

func labelStyle(t *canvas.Theme, marks []bool, k int) canvas.Style {
	if marks != nil && marks[k] {
		return t.Red.Bolder().Reversed()
	}
	return t.Dim
}

func (f *figure) cellText(factors setup.Factors, i, j int, log float64, width int) string {
	var v complex128
	switch f.layer {
	case scene.ScaledLayer:
		v = f.s.Setup.ScaledAt(factors, i, j)
	case scene.OriginalLayer:
		v = f.s.Setup.At(i, j)
	default:
		if math.Abs(log) > 300 && !math.IsInf(log, 0) {
			if text := words.Factor(log * math.Ln10); len(text) <= width {
				return text
			}
			return fmt.Sprintf("e%.0f", log)
		}
		v = complex(math.Pow(10, log), 0)
		if f.layer == scene.HessianLayer && i != j {
			v = -v
		}
	}
	if imag(v) != 0 {
		return chart.Squeeze(cmplx.Abs(v), width)
	}
	return chart.Squeeze(real(v), width)
}

// drawMargin shows a sum in bold while it visibly misses its target.
func (f *figure) drawMargin(c canvas.Canvas, m margin, scaled *engine.Scaled, side setup.Side, k int) {
	s := f.s.Setup
	target, size := s.Target(side, k), s.Size(scaled, side, k)
	sum := setup.Cancelled(s.Sum(scaled, side, k), target, size)
	text, style := chart.Squeeze(sum, c.W-1), c.Green
	switch {
	case m == targetMargin && s.Unknown(side, k):
		text, style = "free", c.Dim
	case m == targetMargin:
		text, style = chart.Squeeze(target, c.W-1), c.Dim
	case s.Unknown(side, k):
		style = canvas.Style{}
	case math.Abs(sum-target) > visibleMiss*size:
		style = chart.SignStyle(c.Theme, sum-target).Bolder()
	}
	c.Centre(0, text, style)
}
