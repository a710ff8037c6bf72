package views

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// tableLayout is the part of a geometry that only a table of numbers has.
type tableLayout struct {
	labels int // the width of the row labels

	// The margins right of the table and below it, where there is room.
	right, below []margin
}

// margin is a line's sum or its target.
type margin bool

const (
	sumMargin, targetMargin margin = false, true
	marginWidth                    = 7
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

func (f *figure) layoutTable(c canvas.Canvas) (geometry, bool) {
	const minCell, maxCell, maxHeight = 5, 14, 5
	w := f.window
	if f.bare || w.Cols*minCell >= c.W || w.Rows >= c.H {
		return geometry{}, false
	}
	margins := layerMargins[f.layer]
	t := &tableLayout{labels: 2}
	if margins != nil && c.H > w.Rows+len(margins) {
		t.below = margins
		t.labels = len("target")
	}
	for row := range w.Rows {
		t.labels = max(t.labels, min(c.Width(f.rowLabel(lineAt(f.rowPlace, w.Top+row))), 10, c.W/5))
	}
	room, height := c.W-t.labels-1, c.H-1-len(t.below)
	if rest := room - marginWidth*len(margins); rest >= w.Cols*minCell+2*(len(margins)-1) {
		t.right = margins
		room = rest
	}
	cellW, cellH := min(room/w.Cols, maxCell), min(height/w.Rows, maxHeight)
	cellH = min(cellH, (cellW+1)/2) // no taller than wide, on screen
	if cellW < minCell {
		return geometry{}, false
	}
	return geometry{
		left:   t.labels + 1 + (room-cellW*w.Cols)/2,
		top:    1 + (height-cellH*w.Rows)/2,
		perRow: 1,
		table:  t,
		rows:   chart.Axis{First: w.Top, Count: w.Rows, Pixels: cellH * w.Rows},
		cols:   chart.Axis{First: w.Left, Count: w.Cols, Pixels: cellW * w.Cols},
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
	cellW, cellH := g.cols.Pixels/w.Cols, g.rows.Pixels/w.Rows
	rowTargets, colTargets := s.Setup.Problem.Targets()
	right, bottom := g.left+g.cols.Pixels, g.top+g.rows.Pixels
	flagged := map[[2]int]bool{}
	if f.flagged != nil {
		for i, j := range f.flagged {
			if g.rows.Bin(placeOf(f.rowPlace, i)) >= 0 {
				flagged[[2]int{i, j}] = true
			}
		}
	}

	factors := s.Factors()
	for row := range w.Rows {
		i, y := lineAt(f.rowPlace, w.Top+row), g.top+row*cellH+(cellH-1)/2
		c.Right(g.left-1, y, c.Fit(f.rowLabel(i), t.labels), labelStyle(c.Theme, f.rowMarks, i))
		for k, m := range t.right {
			f.drawMargin(c.Sub(right+k*marginWidth, y, marginWidth, 1), m, s.Scaled.RowSums[i], rowTargets[i])
		}
		for col := range w.Cols {
			j, log := lineAt(f.colPlace, w.Left+col), values.at(row, col)
			cell := c.Sub(g.left+col*cellW, g.top+row*cellH, cellW, cellH)
			text, style := "·", c.Dim
			if !math.IsNaN(log) {
				text, style = f.cellText(factors, i, j, log, max(cellW-2, 4)), c.OnHeat(values.heat(log))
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
		c.Sub(x, g.top-1, cellW, 1).Centre(0, heading, labelStyle(c.Theme, f.colMarks, j))
		for k, m := range t.below {
			f.drawMargin(c.Sub(x, bottom+k, cellW, 1), m, s.Scaled.ColSums[j], colTargets[j])
		}
	}
	for k, m := range t.right {
		c.Sub(right+k*marginWidth, g.top-1, marginWidth, 1).Centre(0, m.String(), c.Dim)
	}
	for k, m := range t.below {
		c.Right(g.left-1, bottom+k, m.String(), c.Dim)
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
func (f *figure) drawMargin(c canvas.Canvas, m margin, sum, target float64) {
	value, style := sum, c.Green
	if m == targetMargin {
		value, style = target, c.Dim
	} else if math.Abs(sum-target) > visibleMiss*target {
		style = chart.SignStyle(c.Theme, sum-target).Bolder()
	}
	c.Centre(0, chart.Squeeze(math.Pow(value, 1/f.s.Setup.Power()), c.W-1), style)
}
