package panes

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/terrain"
)

// write keeps the ground behind the text, and the text clear of later names.
func (l *landscape) write(x, y int, text string, style canvas.Style) {
	if !style.Reverse {
		style.Bg = l.c.BackgroundAt(x+l.c.Width(text)/2, y)
	}
	l.labels = append(l.labels, canvas.Rect{X: x, Y: y, W: l.c.Text(x, y, text, style) - x, H: 1})
}

const noRoom = 1000

// name writes beside a point, on the free side that hides the least of the paths.
func (l *landscape) name(at chart.Point, text string, style canvas.Style) {
	x, y := at.Cell()
	width := l.c.Width(text)
	if text == "" || !(canvas.Rect{W: l.c.W, H: l.c.H}).Contains(x, y) {
		return
	}
	right, left, middle := x+2, x-1-width, x-width/2
	best, least := [2]int{}, noRoom
	for _, place := range [][2]int{
		{right, y}, {left, y}, {middle, y - 1}, {middle, y + 1},
		{right, y - 1}, {left, y + 1}, {right, y + 1}, {left, y - 1}, {middle, y - 2}, {middle, y + 2},
	} {
		if cost := l.hides(place[0], place[1], width) + 4*(max(place[1]-y, y-place[1])/2); cost < least {
			best, least = place, cost
		}
	}
	if least < noRoom {
		l.write(best[0], best[1], text, style)
	}
}

// hides counts the cells of paths under a name. It is noRoom where no name can go.
func (l *landscape) hides(x, y, width int) (cells int) {
	touches := func(taken canvas.Rect) bool { return taken.Y == y && taken.X <= x+width && x <= taken.X+taken.W }
	if x < 0 || x+width > l.c.W || y < 0 || y >= l.c.H || slices.ContainsFunc(l.labels, touches) {
		return noRoom
	}
	for k := range width {
		if l.paths.Drawn(x+k, y) {
			cells++
		}
	}
	return cells
}

func (l *landscape) mark(at chart.Point, glyph string, style canvas.Style) {
	x, y := at.Cell()
	l.c.Over(x, y, glyph, style)
	l.labels = append(l.labels, canvas.Rect{X: x, Y: y, W: 1, H: 1})
}

// drawMarks draws every mark before any name, so that no name hides one.
func (l *landscape) drawMarks() {
	type named struct {
		at          terrain.Spot
		glyph, name string
		style       canvas.Style
	}
	c, e, bold := l.c, l.s.Event, canvas.Style{Bold: true}
	own := c.Tint(l.s.Solver.Hue).Bolder()
	var marks []named
	if minimum := l.survey.Minimum; minimum != nil {
		marks = append(marks, named{*minimum, "✚", "minimum", bold})
	}
	ownName := ""
	for _, t := range l.s.Landscape.ShownRivals() {
		stops := l.keptPace(t.Stops)
		marks = append(marks, named{
			stops[len(stops)-1].Spot, "●", l.s.Race.Solver(t.Algorithm).Title, l.trailStyle(t).Bolder(),
		})
		ownName = l.s.Solver.Title
	}
	if l.trial != nil {
		marks = append(marks, named{l.focus.Plus(1, l.trial.Step), "◆", "model's best", c.Yellow.Bolder()})
	}
	if e.Routine() == engine.RoutineLC {
		for _, m := range []named{
			{l.survey.Project(e.Coupled), "○", "x", own},
			{l.survey.Project(e.Mirror), "◇", "z", c.Sky.Bolder()},
		} {
			if apart(l.point(m.at), l.point(l.here)) > 1 {
				marks = append(marks, m)
			}
		}
		marks = append(marks, named{l.here, "●", strings.TrimSpace(ownName + " y"), own})
	} else {
		marks = append(marks, named{l.here, "●", ownName, own})
	}
	if probe := l.s.Landscape.Probe; probe != nil {
		marks = append(marks, named{*probe, "◎", "probe", bold})
	}
	for _, m := range marks {
		l.mark(l.point(m.at), m.glyph, m.style)
	}
	for _, m := range marks {
		l.name(l.point(m.at), m.name, m.style)
	}
	l.name(l.point(l.survey.Trail.Stops[0].Spot), "start", c.Dim)
}
