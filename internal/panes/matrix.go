package panes

import (
	"fmt"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Heatmap shows the scaled matrix, and how far its sums are off.
var Heatmap = scene.NewPane("heatmap", drawHeatmap)

func drawHeatmap(p *scene.Frame) {
	f := wholeFigure(p.Scene)
	f.errors = true
	f.factors = true
	title := "Scaled matrix X·A·Y"
	if f.showsSigns() { // which is not that product
		title = "Scaled matrix"
	}
	g := f.draw(p.Open(title))
	side, _ := SideOff(p.Scene)
	switch power := p.Scene.Setup.Power(); {
	case f.showsSigns() && g.table == nil:
		f.noteSigns(p, g)
	case power != 1:
		p.Note(fmt.Sprintf("colours: |a|^%g", power))
	case side != "":
		p.Note(side)
	case g.table == nil && p.Scene.Setup.Matrix.Nonzeros() < f.window.Rows*f.window.Cols:
		p.Note("blank is zero")
	}
	switch d := p.Scene.Diagnosis; d.Verdict {
	case engine.Limit:
		count := words.Counted(d.Vanishing, "entry", "entries")
		canvas.Footnote(p.Canvas, p.Yellow, count+words.Keyed(" must vanish: press `5` to see why"),
			count+words.Keyed(" must vanish: press `5`"))
	case engine.Infeasible:
		canvas.Footnote(p.Canvas, p.Red, words.Keyed("not scalable: press `5` to see why"), "not scalable")
	default:
		p.Footnote(f.key(g)...)
	}
}

// key explains the marks, or else the factors' bars.
func (f *figure) key(g geometry) []string {
	if legend := f.legend(); legend != "" || g.table != nil || g.factorRow < 0 {
		return []string{legend}
	}
	return f.factorKey()
}

// Preview draws a matrix alone, as large as fits.
func Preview(c canvas.Canvas, s *scene.Scene) {
	f := wholeFigure(s)
	f.bare = true
	f.draw(c)
}

func matrixFigure(s *scene.Scene) *figure {
	f := &figure{s: s, layer: s.Viewport.Layer, window: s.Window(), cursor: true}
	f.errors = f.layer == scene.ScaledLayer
	f.factors = f.errors || f.layer == scene.RatioLayer
	if f.layer != scene.HessianLayer {
		f.markFindings()
	}
	return f
}

// Matrix shows a window on one layer of the matrix, with a cursor.
var Matrix = scene.NewPane("matrix", drawMatrix)

func showsPair(s *scene.Scene) bool {
	return s.Display.BeforeAfter && s.Viewport.Layer == scene.ScaledLayer
}

func drawMatrix(p *scene.Frame) {
	f := matrixFigure(p.Scene)
	if showsPair(p.Scene) {
		drawPair(p, f)
		return
	}
	g := f.draw(p.Open(f.layer.String()))
	rows, cols := p.Scene.Dims()
	w, base := f.window, p.Scene.Setup.Base()
	if p.Scene.Viewport.Zoom > 0 {
		p.Note(fmt.Sprintf("rows %d–%d, columns %d–%d of %d×%d",
			w.Top+base, w.Top+w.Rows-1+base, w.Left+base, w.Left+w.Cols-1+base, rows, cols))
	} else {
		f.noteSigns(p, g)
	}
	p.Footnote(f.key(g)...)
}

// CellAt returns the cell that the Matrix pane shows at (x, y) of its canvas.
func CellAt(c canvas.Canvas, s *scene.Scene, x, y int) (row, col int, ok bool) {
	inner := c.Sub(1, 1, c.W-2, c.H-2)
	g := matrixFigure(s).layout(inner)
	if showsPair(s) {
		under, after := layoutPair(inner, matrixFigure(s))
		if x-1 >= after.area.X {
			under = after
		}
		g = under.geometry
		x, y = x-under.area.X, y-under.area.Y
	}
	x, y = x-1-g.left, (y-1-g.top)*g.perRow
	if x < 0 || x >= g.cols.Pixels || y < 0 || y >= g.rows.Pixels {
		return 0, 0, false
	}
	return g.rows.LineAt(y), g.cols.LineAt(x), true
}
