package panes

import (
	"fmt"
	"iter"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Ball shows the box inside the ball that the weights shape, the best step in
// that ball, and the average of the steps so far. Its plane is a scene.Place's.
var Ball = scene.NewPane("ball", needsRounds("Box and ball", drawBall))

func drawBall(p *scene.Frame) {
	c, s := p.Open("Box and ball"), p.Scene
	call := s.Pictured()
	if call == nil {
		message(c, "With one column, the ball is the box.")
		return
	}
	noteRound(p, call)
	b := &ballPicture{s: s, call: call, ball: call.Ball(), model: s.Slice(call)}
	caption := b.caption(c.Padded())
	caption = caption[:min(len(caption), c.H/3)]
	caption.Draw(c.Padded().Below(c.H-len(caption)), 0)
	b.frame(c.Sub(0, 0, c.W, c.H-len(caption)))
	if b.c.W < 8 || b.c.H < 2 {
		return
	}
	b.drawMarks(b.drawLines())
	if sparse := call.Solved.Vars.Sparsifier; sparse.EdgesAfter < sparse.EdgesBefore {
		p.Footnote("the contours are the exact model's; δ is best for its sparse stand-in", "δ is for a sparse model")
	} else {
		p.Footnote("a slice through δ, with the model's contours: every better step lies past the one through δ",
			"a slice through δ, with the model's contours", "a slice, with the model's contours", "a slice through δ")
	}
}

type ballPicture struct {
	s     *scene.Scene
	call  *scene.Call
	ball  scene.Ellipse
	model scene.Slice

	c          canvas.Canvas
	across, up float64 // cells for each R
}

// frame sets the scales from the first round, so that they hold still. The box is square unless that makes it tiny.
func (b *ballPicture) frame(c canvas.Canvas) {
	b.c = c
	wide := 1.12 * min(math.Sqrt(b.ball.Size), max(6, 1.2*math.Abs(b.call.First.Across)))
	_, tallest := b.ball.Reweighted(b.ball.Size).Radii()
	b.across = float64(c.W) / 2 / wide
	b.up = float64(c.H) / 2 / tallest
	b.across = min(b.across, b.up*chart.CellAspect)
	b.up = min(b.up, max(b.across/chart.CellAspect, 4))
}

func (b *ballPicture) at(across, up float64) chart.Point {
	return chart.Point{X: float64(b.c.W)/2 + across*b.across, Y: float64(b.c.H)/2 - up*b.up}
}

func (b *ballPicture) place(p scene.Place) chart.Point { return b.at(p.Across, p.Up) }

// rim returns the point of a ball's surface at an angle.
func (b *ballPicture) rim(ball scene.Ellipse, angle float64) chart.Point {
	across, up := ball.Radii()
	return b.at(across*math.Cos(angle), up*math.Sin(angle))
}

func (b *ballPicture) outline(ball scene.Ellipse) []chart.Point {
	const pieces = 240
	points := make([]chart.Point, pieces+1)
	for k := range points {
		points[k] = b.rim(ball, 2*math.Pi*float64(k)/pieces)
	}
	return points
}

// whatIf returns the reader's own ball, if there is one.
func (b *ballPicture) whatIf() (scene.Ellipse, bool) {
	return b.ball.Reweighted(b.s.WhatIf), b.s.WhatIf > 0
}

// drawLines returns a point at which to name the contour that touches the ball.
func (b *ballPicture) drawLines() (contour chart.Point) {
	c := b.c
	bold := c.H >= 20 && fine(c)
	ball, style := b.ball, c.Sky
	a, up := b.model.Best.Across, b.model.Best.Up
	behind := b.ball.Reweighted(1)
	if tried, ok := b.whatIf(); ok {
		behind, ball, style = b.ball, tried, c.Orange
		a, up = b.model.Lowest(tried)
	}
	touching := b.drawContours(b.model.At(a, up))
	chart.NewDots(c).Path(b.outline(behind), chart.Stroke{Style: c.Blue, Dashed: true})
	lines := chart.NewDots(c) // one layer, so that lines which meet stay whole
	for piece := range touching {
		lines.Line(piece.From, piece.To, chart.Stroke{Style: c.Pink})
		if piece.From.Y > contour.Y && piece.From.Y < float64(c.H-1) {
			contour = piece.From
		}
	}
	lines.Path(b.outline(ball), chart.Stroke{Style: style, Thick: bold})
	box := []chart.Point{b.at(-1, -1), b.at(1, -1), b.at(1, 1), b.at(-1, 1), b.at(-1, -1)}
	lines.Path(box, chart.Stroke{Style: c.Green, Thick: bold})

	var trail []chart.Point
	for _, r := range b.call.Rounds() {
		if r.Finished {
			trail = append(trail, b.place(r.Average))
		}
	}
	chart.NewDots(c).Path(trail, chart.Stroke{Style: averageStyle, Thick: fine(c)})
	return contour
}

// drawContours draws those that are worse than the best point, and returns the one through it.
func (b *ballPicture) drawContours(best float64) iter.Seq[chart.Segment] {
	c, centre := b.c, b.at(0, 0)
	highest := best
	field := chart.NewField(c.W, c.H, func(p chart.Point) float64 {
		value := b.model.At((p.X-centre.X)/b.across, (centre.Y-p.Y)/b.up)
		highest = max(highest, value)
		return value
	})
	var levels []float64
	for k := 1.0; k <= 4 && fine(c); k++ { // other lines are too heavy for a background
		share := k / 5
		if b.call.Solved.Vars.InsideBall {
			share *= share // evenly spaced rings round a minimum
		}
		levels = append(levels, best+share*(highest-best))
	}
	faint := chart.NewDots(c)
	for piece := range field.Contours(levels) {
		faint.Line(piece.From, piece.To, chart.Stroke{Style: c.Border})
	}
	return field.Contours([]float64{best})
}

func (b *ballPicture) drawMarks(contour chart.Point) {
	c, tags := b.c, newTags(b.c)
	tags.spare(b.at(-1, 1), b.at(-1, -1))
	tags.spare(b.at(1, 1), b.at(1, -1))
	tags.mark(b.at(0, 0), "+", c.Green)
	for _, r := range b.call.Rounds() {
		glyph, style := stepMark(c.Theme, r)
		tags.mark(b.place(r.Step), glyph, style)
	}
	delta := b.place(b.model.Best)
	tags.mark(delta, "●", c.Pink.Bolder())
	averaged, hasAverage := b.call.Averaged()
	average := b.place(averaged.Average)
	if hasAverage {
		tags.mark(average, averageGlyph, averageStyle)
	}

	// The lines are named on the side that the steps leave free.
	side := math.Copysign(1, b.call.First.Across)
	away := func(angle float64) float64 { return -math.Pi/2 - side*angle }
	ball, name, style := b.ball, "ball", c.Sky
	if tried, ok := b.whatIf(); ok {
		best := b.at(b.model.Lowest(tried))
		tags.mark(best, "○", c.Orange.Bolder())
		tags.name(best, c.Orange.Bolder(), "best, what if", "what if")
		tags.name(delta, c.Pink, "the run's δ", "δ")
		tags.name(b.rim(b.ball, away(1.9)), c.Blue, "the run's ball")
		ball, name, style = tried, "what-if ball", c.Orange
	} else {
		long := "δ, best in the ball"
		if b.call.Solved.Vars.InsideBall {
			long = "δ, best of all"
		}
		tags.name(delta, c.Pink.Bolder(), long, "best step δ", "δ")
		if math.Abs(b.ball.Weight-1) > 0.2 {
			tags.name(b.rim(b.ball.Reweighted(1), away(1.9)), c.Blue, "round 1's ball", "round 1")
		}
	}
	if hasAverage {
		tags.name(average, averageStyle, "average")
	}
	tags.name(b.at(-0.3, -0.6), c.Green.Bolder(), "box")
	radius, _ := ball.Radii()
	inView := math.Asin(min(0.7*float64(c.W)/2/b.across/radius, 0.8))
	tags.name(b.rim(ball, away(inView)), style.Bolder(), name)
	if contour.Y > 0 && !b.call.Solved.Vars.InsideBall {
		tags.name(contour, c.Pink, c.First(c.W/4, "equally good steps", "as good"))
	}
	if b.call.Spliced {
		tags.name(b.place(b.call.Round.Step), c.Green, "δ after the recursion", "recursed")
	}
}

// caption says what the axes are, and what the plane cannot show.
func (b *ballPicture) caption(c canvas.Canvas) (page canvas.Page) {
	add := func(style canvas.Style, texts ...string) {
		text := c.First(c.W, texts...)
		if text == "" {
			text = c.Fit(texts[len(texts)-1], c.W)
		}
		page = append(page, canvas.Row{Text: text, Style: style})
	}
	name := columnName(b.s, explain.Column(*b.call.Solved, b.call.Across))
	across := fmt.Sprintf("→ %s's step (weight %s)", name, words.Brief(b.ball.Weight))
	others := words.Count(b.call.Size - 1)
	up := "↑ the other " + others + " steps' weighted root mean square"
	short := "↑ the other " + others + " (root mean square)"
	if b.call.Size == 2 {
		up, short = "↑ the size of the other column's step", "↑ the other's size"
	}
	if both := c.First(c.W, across+"   "+up, across+"   "+short); both != "" {
		add(canvas.Style{}, both)
	} else {
		add(canvas.Style{}, across, "→ "+name)
		add(canvas.Style{}, up, short, "↑ the others")
	}

	r, averaged := b.call.Averaged()
	reach, farthest := inBoxes(r.Average.Reach), columnName(b.s, r.Average.Farthest)
	switch tried, ok := b.whatIf(); {
	case ok:
		a, _ := b.model.Lowest(tried)
		weight, step := words.Brief(tried.Weight), inBoxes(math.Abs(a))
		add(c.Orange,
			fmt.Sprintf("○ Not part of the run: at weight %s, this slice's best step moves %s by %s", weight, name,
				step),
			fmt.Sprintf("○ Not part of the run: weight %s gives a step of %s", weight, step),
			fmt.Sprintf("○ Not in the run: weight %s, step %s", weight, step))
	case b.call.Latest.Kind == engine.KindExitCut:
		add(c.Yellow, "× Too many rounds were cut, so the average is not used", "× Too many cuts: average not used")
	case averaged && r.Average.Reach == 0 && b.call.Marks().Has(scene.Cut):
		add(c.Yellow, "× Every round so far was cut, and counts as 0 in the average", "× A cut round counts as 0")
	case averaged:
		add(averageStyle,
			fmt.Sprintf("✚ The average of %s reaches %s, in %s; the box allows 1R",
				words.Counted(r.Number, "step", "steps"), reach, farthest),
			fmt.Sprintf("✚ The average reaches %s, in %s", reach, farthest), "✚ reaches "+reach)
	default:
		reach, farthest = inBoxes(b.model.Best.Reach), columnName(b.s, b.model.Best.Farthest)
		add(c.Pink, fmt.Sprintf("● δ reaches %s, in %s; the box allows 1R", reach, farthest),
			fmt.Sprintf("● δ reaches %s, in %s", reach, farthest), "● reaches "+reach)
	}
	return page
}
