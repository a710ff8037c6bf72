package views

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

// tableLayout is the part of a geometry that only a table of numbers has.
type tableLayout struct {
	labels   int // the width of the row labels
	sumWidth int // of the sum and target columns; 0 if there is no room
	sumRows  bool
}

// lineAt returns the line that is shown at a place.
func lineAt(place []int, at int) int {
	if place == nil {
		return at
	}
	return slices.Index(place, at)
}

func (f *figure) layoutTable(c canvas.Canvas) (geometry, bool) {
	const minCell, maxCell, maxHeight = 5, 14, 5
	w := f.window
	if f.bare || w.Cols*minCell >= c.W || w.Rows >= c.H {
		return geometry{}, false
	}
	sums := f.layer == scene.ScaledLayer
	t := &tableLayout{labels: 2, sumRows: sums && c.H >= w.Rows+3}
	if t.sumRows {
		t.labels = len("target")
	}
	for row := range w.Rows {
		t.labels = max(t.labels, min(c.Width(f.rowLabel(lineAt(f.rowPlace, w.Top+row))), 10, c.W/5))
	}
	room, height := c.W-t.labels-2, c.H-1
	if sums && room-14 >= w.Cols*(minCell+1) {
		t.sumWidth = 7
	}
	if t.sumRows {
		height -= 2
	}
	cellW, cellH := min((room-2*t.sumWidth)/w.Cols, maxCell), min(height/w.Rows, maxHeight)
	if cellW < minCell {
		return geometry{}, false
	}
	return geometry{
		left: t.labels + 1 + (room+1-2*t.sumWidth-cellW*w.Cols)/2, top: 1 + (height-cellH*w.Rows)/2, perRow: 1, table: t,
		rows: axis{w.Top, w.Rows, cellH * w.Rows}, cols: axis{w.Left, w.Cols, cellW * w.Cols},
	}, true
}

func (f *figure) rowLabel(i int) string {
	if f.layer == scene.HessianLayer {
		return f.s.Setup.Label(setup.Cols, i)
	}
	return f.s.Setup.Label(setup.Rows, i)
}

func (f *figure) drawTable(c canvas.Canvas, g geometry, values pooled) {
	s, w, t := f.s, f.window, g.table
	cellW, cellH := g.cols.pixels/w.Cols, g.rows.pixels/w.Rows
	rowTargets, colTargets := s.Setup.Problem.Targets()
	right, bottom := g.left+g.cols.pixels, g.top+g.rows.pixels
	flagged := map[[2]int]bool{}
	if f.flagged != nil {
		for i, j := range f.flagged {
			if g.rows.bin(placeOf(f.rowPlace, i)) >= 0 {
				flagged[[2]int{i, j}] = true
			}
		}
	}

	factors := s.Factors()
	for row := range w.Rows {
		i, y := lineAt(f.rowPlace, w.Top+row), g.top+row*cellH+(cellH-1)/2
		c.Right(g.left-1, y, c.Fit(f.rowLabel(i), t.labels), labelStyle(c.Theme, f.rowMarks, i))
		if t.sumWidth > 0 {
			f.drawSum(c.Sub(right, y, t.sumWidth, 1), c.Sub(right+t.sumWidth, y, t.sumWidth, 1), s.Scaled.RowSums[i], rowTargets[i])
		}
		for col := range w.Cols {
			j, log := lineAt(f.colPlace, w.Left+col), values.at(row, col)
			cell := c.Sub(g.left+col*cellW, g.top+row*cellH, cellW, cellH)
			text, style := "·", c.Dim
			if !math.IsNaN(log) {
				text, style = f.cellText(factors, i, j, log, cellW-1), c.OnHeat(values.heat(log))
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
		c.Sub(x, g.top-1, cellW, 1).Centre(0, c.Fit(s.Setup.Label(setup.Cols, j), cellW-1), labelStyle(c.Theme, f.colMarks, j))
		if t.sumRows {
			f.drawSum(c.Sub(x, bottom, cellW, 1), c.Sub(x, bottom+1, cellW, 1), s.Scaled.ColSums[j], colTargets[j])
		}
	}
	c.Sub(right, g.top-1, t.sumWidth, 1).Centre(0, "sum", c.Dim)
	c.Sub(right+t.sumWidth, g.top-1, t.sumWidth, 1).Centre(0, "target", c.Dim)
	if t.sumRows {
		c.Right(g.left-1, bottom, "sum", c.Dim)
		c.Right(g.left-1, bottom+1, "target", c.Dim)
	}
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
			return decade(math.Round(log))
		}
		if v = complex(math.Pow(10, log), 0); f.layer == scene.HessianLayer && i != j {
			v = -v
		}
	}
	if imag(v) != 0 {
		return squeeze(cmplx.Abs(v), width)
	}
	return squeeze(real(v), width)
}

// drawSum shows a line's sum, in bold while it visibly misses its target.
func (f *figure) drawSum(sumCell, targetCell canvas.Canvas, sum, target float64) {
	root, style := 1/f.s.Setup.Power(), sumCell.Green
	if level := errorLevel(sum, target); math.Abs(level) > 1.0/3 {
		style = signStyle(sumCell.Theme, level).Bolder()
	}
	sumCell.Centre(0, squeeze(math.Pow(sum, root), sumCell.W-1), style)
	targetCell.Centre(0, squeeze(math.Pow(target, root), targetCell.W-1), sumCell.Dim)
}
