package panes

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// BeforeAfter shows the original matrix beside the scaled one, on one colour scale.
var BeforeAfter = scene.NewPane("before-after", func(p *scene.Frame) { drawPair(p, wholeFigure(p.Scene)) })

// half is one side of a pair: its figure, and where that is drawn.
type half struct {
	figure
	geometry
	area canvas.Rect
}

// layoutPair gives both sides numbers, or both a heatmap of the same size.
func layoutPair(c canvas.Canvas, f *figure) (before, after half) {
	before.figure, after.figure = *f, *f
	before.layer = scene.OriginalLayer
	before.factors, after.factors = false, true
	lay := func(width int, numbers bool) {
		for k, h := range []*half{&before, &after} {
			h.paired = true
			h.noTable = !numbers
			h.errors = false
			h.area = canvas.Rect{X: k * width, Y: 1, W: width, H: c.H - 1}
			h.geometry = h.layout(c.In(h.area))
		}
	}
	lay(c.W/2, true)
	if before.table == nil || after.table == nil {
		lay((c.W-chart.LegendWidth+2)/2, false)
		before.left-- // it has no X, and so keeps clear of the other's
	}
	return before, after
}

func drawPair(p *scene.Frame, f *figure) {
	c := p.Open("Before and after")
	if c.W < 2*chart.LegendWidth || c.H < 2 {
		return
	}
	before, after := layoutPair(c, f)
	original, scaled := before.pool(before.rows, before.cols), after.pool(after.rows, after.cols)
	for k := range original.logs {
		original.logs[k] *= f.s.Setup.Power() // as the scaled matrix is coloured
	}
	scaled.colourScale = widened(scaled.colourScale, original.logs)
	original.colourScale = scaled.colourScale
	if before.table != nil {
		before.sums = originalSums(f.s)
	}

	heading := func(h half, texts ...string) {
		y := 0
		if h.table != nil {
			y = h.table.headings // one row higher, as the figures start at row 1
		}
		above := c.Sub(h.area.X+h.left-2, y, h.cols.Pixels+4, 1)
		above.Centre(0, c.First(above.W, texts...), canvas.Style{Bold: true})
	}
	before.paint(c.In(before.area), before.geometry, original)
	after.paint(c.In(after.area), after.geometry, scaled)
	heading(before, "before: A", "A")
	if f.showsSigns() {
		heading(after, "after")
	} else {
		heading(after, "after: X·A·Y", "XAY")
	}
	if after.table == nil {
		x := after.area.X + after.left + after.cols.Pixels + 1
		drawColorBar(c.Sub(x, 1+after.top, chart.LegendWidth-2, after.height()), scaled, true)
	}
	p.Footnote(after.key(after.geometry)...)
	switch {
	case f.showsSigns() && after.table == nil:
		after.noteSigns(p, after.geometry)
	case f.s.Display.BeforeAfter:
		p.Note(words.Keyed("one colour scale · `B` closes"), "one colour scale")
	default:
		p.Note("one colour scale")
	}
}

// widened also spans the bulk of the given powers of ten.
func widened(s colourScale, logs []float64) colourScale {
	logs = slices.DeleteFunc(slices.Clone(logs), func(log float64) bool { return !finite(log) })
	if len(logs) == 0 {
		return s
	}
	slices.Sort(logs)
	high := math.Ceil(logs[len(logs)-1] - 1e-9)
	return colourScale{min(s.low, max(math.Floor(logs[len(logs)/5]), high-6)), max(s.high, high)}
}

func originalSums(s *scene.Scene) *engine.Scaled {
	sums, err := s.Setup.Problem.Apply(engine.Factors{LogRows: make([]float64, s.Setup.Table.Rows)})
	if err != nil {
		panic(err) // zeros are factors for any problem
	}
	return sums
}
