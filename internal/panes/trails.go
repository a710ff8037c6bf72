package panes

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/terrain"
)

// walked returns the stops that the run has made by the cursor.
func (l *landscape) walked(stops []terrain.Stop) []terrain.Stop {
	return stops[:sort.Search(len(stops), func(k int) bool { return stops[k].Step > l.s.Event.Step })]
}

// points leaves out the stops that fall on the dot before.
func (l *landscape) points(stops []terrain.Stop) (points []chart.Point) {
	for k, stop := range stops {
		p := l.point(stop.Spot)
		if k == 0 || k == len(stops)-1 || apart(p, points[len(points)-1]) > 0.5 {
			points = append(points, p)
		}
	}
	return points
}

// apart is the distance on screen, in widths of a cell.
func apart(a, b chart.Point) float64 { return math.Hypot(a.X-b.X, chart.CellAspect*(a.Y-b.Y)) }

func (l *landscape) trailStyle(t terrain.Trail) canvas.Style {
	return l.c.Tint(l.s.Race.Solver(t.Algorithm).Hue)
}

// keptPace returns the stops that another solver has made with no more work than the run by the cursor.
func (l *landscape) keptPace(stops []terrain.Stop) []terrain.Stop {
	made := sort.Search(len(stops), func(k int) bool { return stops[k].Passes > l.s.Event.Passes })
	return stops[:max(made, 1)]
}

// drawPaths draws the run's path up to the cursor. The other solvers' paths are
// thick as far as the same work takes them, and thin beyond.
func (l *landscape) drawPaths() {
	l.paths = chart.NewDots(l.c)
	own := l.survey.Trail
	own.Stops = append(slices.Clip(l.walked(own.Stops)), terrain.Stop{Spot: l.here})
	made := []terrain.Trail{own}
	for _, t := range l.s.Landscape.ShownRivals() {
		l.paths.Path(l.points(t.Bold), chart.Stroke{Style: l.trailStyle(t), Dashed: true})
		l.paths.Path(l.points(t.Stops), chart.Stroke{Style: l.trailStyle(t)})
		t.Stops = l.keptPace(t.Stops)
		made = append(made, t)
	}
	l.paths.Path(l.points(l.walked(own.Bold)), chart.Stroke{Style: l.c.Sky})

	// Where paths share a valley, the one that has come least far lies on top.
	come := func(t terrain.Trail) float64 { return t.Stops[0].Distance(t.Stops[len(t.Stops)-1].Spot) }
	slices.SortStableFunc(made, func(a, b terrain.Trail) int { return cmp.Compare(come(b), come(a)) })
	for _, t := range made {
		l.paths.Path(l.points(t.Stops), chart.Stroke{Style: l.trailStyle(t), Thick: true})
		l.drawBeads(t.Stops, l.trailStyle(t))
	}
}

// drawBeads shows the length of the steps, until they crowd.
func (l *landscape) drawBeads(stops []terrain.Stop, style canvas.Style) {
	for k, stop := range stops {
		if p := l.point(stop.Spot); k == 0 || apart(p, l.point(stops[k-1].Spot)) >= 3 {
			x, y := p.Cell()
			l.c.Over(x, y, "•", style.Bolder())
		}
	}
}
