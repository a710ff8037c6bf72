package panes

import (
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// approachTop is the longest distance to draw, in units of R.
func approachTop(rounds []scene.Round) float64 {
	top := 2.5
	for _, r := range rounds {
		top = max(top, r.Step.Reach, r.Average.Reach)
	}
	return top
}

// drawApproach plots against the rounds how far each step, and their average, reaches from the box's centre.
func drawApproach(c canvas.Canvas, s *scene.Scene) {
	call := s.Call
	rounds := call.Rounds()
	c.Line(1, 0, c.First(c.W-1, approachTitles(call)...), canvas.Style{Bold: true})

	const margin = 8 // for "stop 2R"
	plot := c.Sub(margin+1, 1, c.W-margin-2, c.H-2)
	if plot.W < 4 {
		return
	}
	// Where there is room, whole numbers fall in the middle of a row.
	top := approachTop(rounds)
	perBox := float64(plot.H-1) / top
	if perBox >= 3 {
		perBox = math.Floor(perBox)
	}
	last, width := max(8, call.Round.Number), plot.W
	if width >= 44 {
		width -= 17 // for the names
	}
	at := func(round int, reach float64) chart.Point {
		return chart.Point{
			X: 0.5 + float64((round-1)*(width-1))/float64(last-1),
			Y: float64(plot.H) - 0.5 - reach*perBox,
		}
	}
	taken := map[int]bool{}
	level := func(reach float64, name, glyph string, style canvas.Style) {
		if _, y := at(1, reach).Cell(); !taken[y] {
			taken[y] = true
			plot.Sub(0, y, width, 1).Fill(glyph, style)
			c.Right(margin, 1+y, name+inBoxes(reach), style)
		}
	}
	c.Sub(margin, 1, 1, plot.H).Fill("│", c.Border)
	level(1, "box ", "─", c.Green)
	if stop := stopsAt(s); stop > 0 {
		level(stop, "stop ", "╌", c.Sky)
	}
	level(0, "", " ", c.Dim)
	level(math.Floor(top), "", " ", c.Dim)
	c.Right(margin, c.H-1, "round", c.Dim)
	c.Text(margin+1, c.H-1, "1", c.Dim)
	if x, _ := at(call.Round.Number, 0).Cell(); x > c.Width(words.Count(call.Round.Number)) {
		c.Right(margin+2+x, c.H-1, words.Count(call.Round.Number), c.Dim)
	}

	var trail []chart.Point
	for _, r := range rounds {
		if r.Finished {
			trail = append(trail, at(r.Number, r.Average.Reach))
		}
	}
	chart.NewDots(plot).Path(trail, chart.Stroke{Style: averageStyle, Thick: fine(c)})
	tags := newTags(plot)
	for _, r := range rounds {
		glyph, style := stepMark(c.Theme, r)
		tags.mark(at(r.Number, r.Step.Reach), glyph, style)
	}
	if r, ok := call.Averaged(); ok {
		head := at(r.Number, r.Average.Reach)
		tags.mark(head, averageGlyph, averageStyle)
		tags.name(head, averageStyle, "average "+inBoxes(r.Average.Reach), inBoxes(r.Average.Reach))
	}
	_, style := stepMark(c.Theme, call.Round)
	step := call.Round.Step.Reach
	tags.name(at(call.Round.Number, step), style,
		c.First(plot.W/2, "this step "+inBoxes(step), "step "+inBoxes(step), "step"))
}

func approachTitles(call *scene.Call) []string {
	const title = "How far the steps reach"
	switch {
	case call.Latest.Kind == engine.KindExitCut:
		return []string{title + ": too many were cut, so the average is not used", "Too many cuts to average"}
	case call.Marks().Has(scene.Cut):
		return []string{title + ": a cut round counts as 0 in the average", "Reach: a cut counts as 0"}
	}
	return []string{title + " from the box's centre", title}
}

// drawApproachLine is drawApproach in two rows: a ruler from the box's centre, along which the average walks.
func drawApproachLine(c canvas.Canvas, s *scene.Scene) {
	c = c.Padded()
	rounds := s.Call.Rounds()
	top := approachTop(rounds)
	at := func(reach float64) int { return int(math.Round(reach / top * float64(c.W-1))) }
	c.Sub(0, 0, c.W, 1).Fill("─", c.Border)
	c.Sub(0, 0, at(1), 1).Fill("━", c.Green)
	c.Set(at(1), 0, "┃", c.Green)
	stop := stopsAt(s)
	start := max(min(at(1)-2, at(2)-12), 0) // both names stay under their lines
	x := c.Text(start, 1, "box 1R", c.Green)
	if stop > 0 {
		c.Set(at(stop), 0, "┃", c.Sky)
		x = c.Text(max(at(stop)-5, x+1), 1, "stop "+inBoxes(stop), c.Sky)
	}
	for _, r := range rounds {
		if r.Finished {
			c.Set(at(r.Average.Reach), 0, "•", averageStyle)
		}
	}
	name, reach, glyph, style := "step ", s.Call.Round.Step.Reach, "•", c.Pink
	if r, ok := s.Call.Averaged(); ok {
		name, reach, glyph, style = "average ", r.Average.Reach, averageGlyph, averageStyle
	}
	c.Set(at(reach), 0, glyph, style)
	length := inBoxes(reach)
	texts := []string{glyph + " " + name + length, name + length, glyph + " " + length}
	if before, after := start-1, c.W-x-1; after >= before {
		c.Right(c.W, 1, c.First(after, texts...), style)
	} else {
		c.Text(0, 1, c.First(before, texts...), style)
	}
}
