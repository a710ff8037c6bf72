package views

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

func (p *pane) heatmap() {
	f := wholeFigure(p.s)
	f.errors = true
	f.draw(p.open("Scaled matrix"))
	if power := p.s.Setup.Power(); power != 1 {
		p.note(fmt.Sprintf("colours: |a|^%g", power))
	} else if p.s.Setup.Matrix.Nonzeros() < f.window.Rows*f.window.Cols {
		p.note("blank is zero")
	}
	switch d := p.s.Diagnosis; d.Verdict {
	case engine.Limit:
		count := words.Counted(d.Vanishing, "entry", "entries")
		canvas.Footnote(p.Canvas, p.Yellow, count+" must vanish: press 5 to see why", count+" must vanish: press 5")
	case engine.Infeasible:
		canvas.Footnote(p.Canvas, p.Red, "not scalable: press 5 to see why", "not scalable")
	default:
	}
}

// Preview draws a matrix alone, as large as fits.
func Preview(c canvas.Canvas, s *scene.Scene) {
	f := wholeFigure(s)
	f.bare = true
	f.draw(c)
}

func matrixFigure(s *scene.Scene) *figure {
	f := &figure{s: s, layer: s.Viewport.Layer, window: s.Window(), cursor: true, errors: s.Viewport.Layer == scene.ScaledLayer}
	if f.layer != scene.HessianLayer {
		f.markFindings()
	}
	return f
}

func (p *pane) matrix() {
	f := matrixFigure(p.s)
	f.draw(p.open(f.layer.String()))
	rows, cols := p.s.Dims()
	w, base := f.window, p.s.Setup.Base()
	if p.s.Viewport.Zoom > 0 {
		p.note(fmt.Sprintf("rows %d–%d, columns %d–%d of %d×%d", w.Top+base, w.Top+w.Rows-1+base, w.Left+base, w.Left+w.Cols-1+base, rows, cols))
	}
	p.footnote(f.legend())
}

// CellAt returns the cell that the Matrix pane shows at (x, y) of its canvas.
func CellAt(c canvas.Canvas, s *scene.Scene, x, y int) (row, col int, ok bool) {
	g := matrixFigure(s).layout(c.Sub(1, 1, c.W-2, c.H-2))
	x, y = x-1-g.left, (y-1-g.top)*g.perRow
	if x < 0 || x >= g.cols.pixels || y < 0 || y >= g.rows.pixels {
		return 0, 0, false
	}
	return g.rows.lineAt(y), g.cols.lineAt(x), true
}

type field struct{ name, value string }

func (p *pane) inspector() {
	s, c := p.s, p.open("Cell").Padded()
	i, j, f := s.Viewport.Row, s.Viewport.Col, s.Factors()
	rowTargets, colTargets := s.Setup.Problem.Targets()
	line := func(side setup.Side, k int, log, sum, target float64) []field {
		name := field{side.Noun(), s.Setup.Label(side, k)}
		if target == 0 {
			return []field{name, {"target", "0, switched off"}}
		}
		sum, target = math.Pow(sum, 1/s.Setup.Power()), math.Pow(target, 1/s.Setup.Power())
		return []field{name, {"factor", words.Factor(log)}, {"sum", words.Number(sum, 6)}, {"target", words.Number(target, 6)}, {"off by", miss(sum, target)}}
	}
	column := line(setup.Cols, j, f.Cols[j], s.Scaled.ColSums[j], colTargets[j])

	var groups [][]field
	if s.Viewport.Layer == scene.HessianLayer {
		groups = [][]field{
			{{"∇²f", words.Number(hessianAt(s, i, j), 5)}},
			line(setup.Cols, i, f.Cols[i], s.Scaled.ColSums[i], colTargets[i]), column,
		}
	} else {
		entry := []field{{"original", words.Value(s.Setup.At(i, j))}, {"scaled", words.Value(s.Setup.ScaledAt(f, i, j))}}
		if d := s.Diagnosis; d.Verdict == engine.Limit && s.Setup.At(i, j) != 0 && d.RowBlock[i] >= 0 && d.RowBlock[i] < d.ColBlock[j] {
			entry = append(entry, field{"fate", "must vanish"})
		}
		groups = [][]field{entry, line(setup.Rows, i, f.Rows[i], s.Scaled.RowSums[i], rowTargets[i]), column}
	}
	drawGroups(c, groups)
	p.note(explain.Word(s.Diagnosis.Verdict))
	if edits := len(s.Setup.Spec.Edits); edits > 0 {
		p.footnote(words.Counted(edits, "edit", "edits") + " · u undoes")
	}
}

func miss(sum, target float64) string {
	if relative := sum/target - 1; math.Abs(relative) >= 1e-4 {
		return fmt.Sprintf("%+.3g%%", 100*relative)
	} else if math.Abs(relative) > 1e-14 {
		return fmt.Sprintf("%+.0e", relative)
	}
	return "0"
}

// drawGroups gives each field a row in a tall pane, and each group a row in a flat one.
func drawGroups(c canvas.Canvas, groups [][]field) {
	y := 0
	for _, group := range groups {
		x := 0
		for _, f := range group {
			if c.H >= 15 {
				c.Text(0, y, f.name, c.Dim)
				c.Line(9, y, f.value, canvas.Style{Bold: true})
				y++
			} else {
				x = c.Text(c.Text(x, y, f.name+" ", c.Dim), y, c.Fit(f.value, 16), canvas.Style{Bold: true}) + 2
			}
		}
		y++
	}
}
