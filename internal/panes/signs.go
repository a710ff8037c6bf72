package panes

import (
	"math"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// showsSigns reports whether the figure has negative entries to tell from the others.
func (f *figure) showsSigns() bool {
	return f.s.Setup.Problem.Signed() && (f.layer == scene.ScaledLayer || f.layer == scene.OriginalLayer)
}

// negativeBins flags the bins whose entries add up to less than 0.
func (f *figure) negativeBins(p pooled, rowBin, colBin []int32) []bool {
	sums := make([]float64, len(p.logs))
	add := func(i, j int, v float64) {
		if colBin[j] >= 0 {
			sums[int(rowBin[i])*p.cols+int(colBin[j])] += v
		}
	}
	for i, bin := range rowBin {
		switch {
		case bin < 0:
		case f.layer == scene.ScaledLayer:
			for j, v := range f.s.Setup.ScaledRow(f.s.Scaled, i) {
				add(i, j, v)
			}
		default:
			for j, k := range f.s.Setup.Row(i) {
				add(i, j, f.s.Setup.Table.Real[k])
			}
		}
	}
	negative := make([]bool, len(sums))
	for bin, sum := range sums {
		negative[bin] = sum < 0
	}
	return negative
}

// negativeGlyph is a letter in ASCII, where a dash is one of the shades.
func negativeGlyph(t *canvas.Theme) string {
	if t.ASCII {
		return "N"
	}
	return "━"
}

// drawNegative is drawCell for a negative entry, whose colour still gives its magnitude.
func drawNegative(c canvas.Canvas, x, y int, heat float64) {
	style := c.OnHeat(heat)
	if c.Shaded() {
		style = c.Ink(heat)
	}
	c.Set(x, y, negativeGlyph(c.Theme), style.Bolder())
}

// noteSigns explains the mark of a negative entry, if the figure has use for it.
func (f *figure) noteSigns(p *scene.Frame, g geometry) {
	if !f.showsSigns() || g.table != nil {
		return
	}
	glyph := negativeGlyph(p.Theme)
	if g.rows.Bins() < g.rows.Count || g.cols.Bins() < g.cols.Count {
		p.Note(glyph+" where merged cells add up below 0", glyph+" net negative", glyph+" < 0")
	} else {
		p.Note(glyph+" is negative", glyph+" < 0")
	}
}

// rowMagnitudes returns each row's sum of magnitudes, which weigh the Hessian.
func rowMagnitudes(s *scene.Scene) []float64 {
	if !s.Setup.Problem.Signed() {
		return s.Scaled.RowSums
	}
	sums := make([]float64, s.Setup.Table.Rows)
	for i := range sums {
		for _, v := range s.Scaled.Row(i) {
			sums[i] += math.Abs(v)
		}
	}
	return sums
}
