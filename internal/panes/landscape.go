package panes

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/terrain"
	"github.com/matscale/matscale/internal/words"
)

// Landscape shows f as a contour map, with the run's path across it.
var Landscape = scene.NewPane("landscape", needsRun("Landscape", drawLandscape))

// landscape is one picture of it.
type landscape struct {
	atlas
	relief *terrain.Relief
	levels []float64
	model  terrain.Model  // at the focus; only its height while the box is hidden
	trial  *terrain.Trial // nil while the box is hidden
	paths  *chart.Dots

	// sums is the matrix that the slope is read from: the run's own, though it be off the plane, or the probe's.
	sums *engine.Scaled

	labels []canvas.Rect // the cells that marks and names have taken
}

func drawLandscape(p *scene.Frame) {
	inner, state := p.Open("Landscape of f"), p.Scene.Landscape
	switch {
	case state.Refused != "":
		message(inner, words.Capital(state.Refused)+".")
		return
	case state.Survey == nil:
		message(inner, "Following the run ahead, to lay out the map…")
		return
	}
	area, legend := landscapeAreas(inner)
	if area.W < 4 || area.H < 2 {
		return
	}
	l, err := newLandscape(area, p.Scene)
	if err != nil {
		message(inner, words.Capital(err.Error())+".")
		return
	}
	l.drawGround()
	l.drawPaths()
	l.drawTrial()
	l.drawSlope()
	l.drawMarks()
	l.drawLegend(legend)
	p.Box.Note(p.Canvas, canvas.Style{Bold: true}, formula)
	p.Footnote(l.captions()...)
}

const formula = "f(x) = Σᵢ rᵢ·log(Σⱼ Aᵢⱼ·exp xⱼ) − Σⱼ cⱼ·xⱼ"

func landscapeAreas(inner canvas.Canvas) (area, legend canvas.Canvas) {
	width := chart.Clamp(inner.W/4, 28, 36)
	if inner.W < 2*width {
		return inner, canvas.Canvas{Theme: inner.Theme}
	}
	return inner.Sub(0, 0, inner.W-width-1, inner.H), inner.Sub(inner.W-width, 0, width, inner.H)
}

func newLandscape(c canvas.Canvas, s *scene.Scene) (l *landscape, err error) {
	l = &landscape{atlas: newAtlas(c, s)}
	x := s.Scaled.LogColFactors
	if s.Landscape.Probe != nil {
		x = l.survey.At(l.focus)
	}
	if l.sums, err = s.Setup.Problem.Scale(x); err != nil {
		return nil, err
	}
	l.model = terrain.Model{At: l.focus, Height: l.survey.Height(l.focus)}
	if radius := s.Landscape.Radius; radius > 0 {
		if l.model, err = l.survey.ModelAt(l.focus); err != nil {
			return nil, err
		}
		l.trial = new(l.survey.Try(l.model, radius))
	}
	l.relief = l.survey.Relief(l.window)
	l.levels = l.chooseLevels()
	return l, nil
}

// halving reports whether each contour lies half as far above f's floor as the
// last. That shows a valley's gentle floor as well as its steep sides, but
// says little about a window that is high above the floor.
func (l *landscape) halving() bool {
	floor := l.survey.Floor
	return floor != nil && l.trial == nil && l.relief.Low-*floor < (l.relief.High-*floor)/30
}

// chooseLevels returns ascending heights, clear of f's rounding.
func (l *landscape) chooseLevels() (levels []float64) {
	low, high := l.relief.Low, l.relief.High
	rounding := 1e-12 * (1 + math.Abs(high))
	if !(high-low > rounding) {
		return nil
	}
	count := chart.Clamp(l.c.H/3, 7, 10)
	if l.halving() {
		floor := *l.survey.Floor
		// Steep ground at the edges must not take all the rings from the ground that the path crosses.
		top := math.Floor(math.Log2(high - floor))
		crossed := math.Log2(max(4*(l.survey.Start-floor), (high-floor)/64))
		for k := math.Floor(min(top, crossed)) - float64(count-1); k <= top; k++ {
			levels = append(levels, floor+math.Exp2(k))
		}
		return levels
	}
	step := chart.NiceAbove((high - low) / float64(count+4))
	for k := math.Ceil(low / step); k*step < high; k++ {
		levels = append(levels, k*step)
	}
	return levels
}

// depth is 0 on the highest ground of the window, and 1 on the lowest.
func (l *landscape) depth(f float64) float64 {
	low, high := l.relief.Low, l.relief.High
	if l.halving() && l.levels != nil {
		floor := *l.survey.Floor
		return math.Log((high-floor)/max(f-floor, 0)) / math.Log((high-floor)/(l.levels[0]-floor))
	}
	return (high - f) / (high - low)
}

func (l *landscape) heights() chart.Field {
	return chart.NewField(l.c.W, l.c.H, func(p chart.Point) float64 { return l.relief.At(l.spot(p)) })
}

func (l *landscape) drawGround() {
	c, field := l.c, l.heights()
	for y := range c.H {
		for x := range c.W {
			c.Set(x, y, " ", canvas.Style{Bg: c.Ground(l.depth(field.InCell(x, y)))})
		}
	}
	dots := chart.NewDots(c)
	for piece := range field.Contours(l.levels) {
		dots.Line(piece.From, piece.To, chart.Stroke{Style: c.Contour, Fine: true})
	}
	l.drawTicks()
}

func (l *landscape) drawTicks() {
	c, w := l.c, l.window
	step := chart.NiceAbove(max(w.Half.Up/2.5, w.Half.Across/float64(c.W)*16))
	label := func(v float64) string {
		if v == 0 {
			return "0" // not −0
		}
		return words.Number(v, 6)
	}
	for k := math.Ceil((w.Centre.Across - w.Half.Across) / step); k*step < w.Centre.Across+w.Half.Across; k++ {
		x, _ := l.point(terrain.Spot{Across: k * step}).Cell()
		if text := label(k * step); x > len(text) && x+len(text) < c.W {
			l.write(x-len(text)/2, c.H-1, text, c.Dim)
		}
	}
	for k := math.Ceil((w.Centre.Up - w.Half.Up) / step); k*step < w.Centre.Up+w.Half.Up; k++ {
		if _, y := l.point(terrain.Spot{Up: k * step}).Cell(); y < c.H-1 {
			l.write(0, y, label(k*step), c.Dim)
		}
	}
}

// drawTrial draws the model's contours at f's own levels, inside the box.
func (l *landscape) drawTrial() {
	if l.trial == nil {
		return
	}
	m, dots := l.model, chart.NewDots(l.c)
	field := chart.NewField(l.c.W, l.c.H, func(p chart.Point) float64 {
		return m.Height + m.Change(l.spot(p).Plus(-1, m.At))
	})
	for piece := range field.Contours(l.modelLevels()) {
		if terrain.Inside(l.trial.Box, l.spot(piece.From).Plus(-1, m.At)) {
			dots.Line(piece.From, piece.To, chart.Stroke{Style: l.c.Yellow})
		}
	}
	outline := []chart.Point{l.point(m.At.Plus(1, l.trial.Box[len(l.trial.Box)-1]))}
	for _, corner := range l.trial.Box {
		outline = append(outline, l.point(m.At.Plus(1, corner)))
	}
	dots = chart.NewDots(l.c)
	dots.Path(outline, chart.Stroke{Style: l.c.Green, Thick: true})
	dots.Line(l.point(m.At), l.point(m.At.Plus(1, l.trial.Step)), chart.Stroke{Style: canvas.Style{Bold: true}})
}

// modelLevels carries f's levels on downward, where the model sinks below f.
func (l *landscape) modelLevels() []float64 {
	levels := l.levels
	for len(levels) > 1 && len(levels) < 60 && levels[0] > l.model.Height-l.trial.Promised {
		levels = append([]float64{2*levels[0] - levels[1]}, levels...)
	}
	return levels
}

// drawSlope points downhill, with a length that grows with the slope.
func (l *landscape) drawSlope() {
	slope := l.survey.Slope(l.sums)
	steepness := math.Hypot(slope.Across, slope.Up)
	cells := min(float64(l.c.H)/2, 12) * min(math.Sqrt(steepness), 1)
	if l.trial != nil || cells < 2 {
		return
	}
	from := l.point(l.focus)
	to := chart.Point{X: from.X - cells*slope.Across/steepness, Y: from.Y + cells*slope.Up/steepness/chart.CellAspect}
	chart.NewDots(l.c).Line(from, to, chart.Stroke{Style: canvas.Style{Bold: true}})
	eighth := int(math.Round(math.Atan2(-slope.Up, -slope.Across)/(math.Pi/4)+8)) % 8
	l.mark(to, [...]string{"→", "↗", "↑", "↖", "←", "↙", "↓", "↘"}[eighth], canvas.Style{Bold: true})
}

// captions say what the plane is, longest first.
func (l *landscape) captions() []string {
	columns := l.survey.Columns
	if columns == nil {
		share := fmt.Sprintf("%.0f%%", math.Floor(100*l.survey.Share+1e-6))
		slice := "a slice of f: the plane that best holds the path (" + share + " of it)"
		coarse := ""
		if side := l.relief.Side; side < terrain.FineSide/2 {
			coarse = fmt.Sprintf(", from %d×%d samples", side, side)
		}
		return []string{slice + coarse + " · paths are their shadows on it", slice + coarse, slice, "a slice of f"}
	}
	name := func(k int) string { return l.s.Setup.Label(setup.Cols, columns[k]) }
	axes := "→ x of column " + name(0) + " · ↑ x of column " + name(1)
	short := "→ " + name(0) + " ↑ " + name(1)
	if len(columns) == 2 {
		return []string{axes + " · the whole of f", axes, short}
	}
	held := axes + " · column " + name(2) + " held at 0"
	return []string{held + ", which loses nothing: only differences count", held + " · exact", axes, short}
}
