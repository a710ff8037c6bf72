package views

import (
	"math"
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

// drawPaths draws the other solvers' whole paths, and over them the run's own up to the cursor.
func (l *landscape) drawPaths() {
	dots, rivals := chart.NewDots(l.c), l.s.Landscape.ShownRivals()
	for _, t := range rivals {
		dots.Path(l.points(t.Bold), chart.Stroke{Style: l.trailStyle(t), Dashed: true})
		dots.Path(l.points(t.Stops), chart.Stroke{Style: l.trailStyle(t), Thick: len(rivals) <= 3})
	}
	own := l.survey.Trail
	dots.Path(l.points(l.walked(own.Bold)), chart.Stroke{Style: l.c.Sky})
	dots.Path(append(l.points(l.walked(own.Stops)), l.point(l.here)),
		chart.Stroke{Style: l.trailStyle(own), Thick: true})

	// A bead on each stop shows the length of the steps, until they crowd.
	l.drawBeads(l.walked(own.Stops), l.trailStyle(own))
	for _, t := range rivals {
		l.drawBeads(t.Stops, l.trailStyle(t))
		k := sort.Search(len(t.Stops), func(k int) bool { return t.Stops[k].Passes > l.s.Event.Passes })
		l.mark(l.point(t.Stops[max(k-1, 0)].Spot), "●", l.trailStyle(t).Bolder())
	}
}

func (l *landscape) drawBeads(stops []terrain.Stop, style canvas.Style) {
	for k, stop := range stops {
		if p := l.point(stop.Spot); k == 0 || apart(p, l.point(stops[k-1].Spot)) >= 3 {
			x, y := p.Cell()
			l.c.Over(x, y, "•", style.Bolder())
		}
	}
}

// namePaths writes each name where its path is furthest from the others, since all start and end together.
func (l *landscape) namePaths() {
	own := l.survey.Trail
	own.Stops = l.walked(own.Stops)
	trails := append(l.s.Landscape.ShownRivals(), own)
	courses := make([][]chart.Point, len(trails))
	for k, t := range trails {
		courses[k] = l.course(t.Stops)
	}
	for k, t := range trails {
		if len(trails) == 1 || courses[k] == nil {
			continue
		}
		best, room := courses[k][0], -1.0
		for _, p := range courses[k] {
			nearest := math.Inf(1)
			for other, course := range courses {
				for _, q := range course {
					if other != k {
						nearest = min(nearest, apart(p, q))
					}
				}
			}
			if nearest > room {
				best, room = p, nearest
			}
		}
		l.name(best, l.s.Race.Solver(t.Algorithm).Title, l.trailStyle(t).Bolder())
	}
	l.name(l.point(own.Stops[0].Spot), "start", l.c.Dim)
}

// course returns a few points of a path that are on the canvas, evenly spread along it.
func (l *landscape) course(stops []terrain.Stop) (course []chart.Point) {
	const spacing, most = 4, 60
	points := l.points(stops)
	last := points[0]
	for _, p := range points {
		for tries := 0; apart(last, p) >= spacing && tries < most && len(course) < most; tries++ {
			t := spacing / apart(last, p)
			last = chart.Point{X: last.X + t*(p.X-last.X), Y: last.Y + t*(p.Y-last.Y)}
			if (canvas.Rect{W: l.c.W, H: l.c.H}).Contains(last.Cell()) {
				course = append(course, last)
			}
		}
	}
	return course
}
