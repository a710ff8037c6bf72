package panes

import (
	"math"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/terrain"
)

// atlas lays a window of the landscape's plane over a canvas, at one scale across and up.
type atlas struct {
	c      canvas.Canvas
	s      *scene.Scene
	survey *terrain.Survey
	window terrain.Window

	here  terrain.Spot // the run's point
	focus terrain.Spot // the probe, or else that
}

func newAtlas(c canvas.Canvas, s *scene.Scene) atlas {
	state := s.Landscape
	a := atlas{c: c, s: s, survey: state.Survey, here: state.Survey.Project(s.Scaled.LogColFactors)}
	a.focus = a.here
	if state.Probe != nil {
		a.focus = *state.Probe
	}
	aspect := float64(c.W) / float64(chart.CellAspect*c.H)
	centre, half := a.fitPaths()
	height := max(half.Up, half.Across/aspect)
	if state.Radius > 0 {
		height = a.fitBox()
	}
	height /= math.Exp2(float64(state.Zoom))
	outside := math.Abs(a.focus.Up-centre.Up) > height || math.Abs(a.focus.Across-centre.Across) > height*aspect
	if state.Zoom > 0 || state.Radius > 0 || outside { // follow in jumps, so that the map does not shiver
		snap := func(v float64) float64 { return math.Round(v/(height/4)) * height / 4 }
		centre = terrain.Spot{Across: snap(a.focus.Across), Up: snap(a.focus.Up)}
	}
	a.window = terrain.Window{Centre: centre, Half: terrain.Spot{Across: height * aspect, Up: height}}
	return a
}

// fitPaths bounds the paths on show and the minimum. With no minimum a path
// has no end, so the window then doubles whenever the run nears its edge.
func (a atlas) fitPaths() (centre, half terrain.Spot) {
	start := a.survey.Trail.Stops[0].Spot
	reach := math.Inf(1)
	if a.survey.Minimum == nil {
		reach = math.Exp2(math.Ceil(math.Log2(max(a.here.Distance(start), 8))))
	}
	low, high := start, start
	include := func(s terrain.Spot) {
		low = terrain.Spot{Across: min(low.Across, s.Across), Up: min(low.Up, s.Up)}
		high = terrain.Spot{Across: max(high.Across, s.Across), Up: max(high.Up, s.Up)}
	}
	if minimum := a.survey.Minimum; minimum != nil { // with room for the rings around it
		room := start.Distance(*minimum) / 5
		include(minimum.Plus(room, terrain.Spot{Across: 1, Up: 1}))
		include(minimum.Plus(-room, terrain.Spot{Across: 1, Up: 1}))
	}
	for _, trail := range append(a.s.Landscape.ShownRivals(), a.survey.Trail) {
		for _, stops := range [][]terrain.Stop{trail.Stops, trail.Bold} {
			for _, stop := range stops {
				if a.survey.Minimum != nil || stop.Distance(start) <= reach {
					include(stop.Spot)
				}
			}
		}
	}
	const margin, least = 1.25, 0.05
	size := high.Plus(-1, low)
	return low.Plus(0.5, size), terrain.Spot{Across: margin * size.Across / 2, Up: max(margin*size.Up/2, least)}
}

// fitBox returns a half-height that holds the box, and stays while that doubles twice, so that it is seen to grow.
func (a atlas) fitBox() float64 {
	extent := 0.0
	for _, corner := range a.survey.Box(a.s.Landscape.Radius) {
		extent = max(extent, math.Abs(corner.Up), math.Abs(corner.Across))
	}
	return 1.25 * math.Pow(4, math.Ceil(math.Log2(extent)/2-1e-9))
}

func (a atlas) point(s terrain.Spot) chart.Point {
	w := a.window
	return chart.Point{
		X: (1 + (s.Across-w.Centre.Across)/w.Half.Across) * float64(a.c.W) / 2,
		Y: (1 - (s.Up-w.Centre.Up)/w.Half.Up) * float64(a.c.H) / 2,
	}
}

func (a atlas) spot(p chart.Point) terrain.Spot {
	w := a.window
	return terrain.Spot{
		Across: w.Centre.Across + (2*p.X/float64(a.c.W)-1)*w.Half.Across,
		Up:     w.Centre.Up - (2*p.Y/float64(a.c.H)-1)*w.Half.Up,
	}
}

// SpotAt returns the spot of the Landscape pane that aim chooses, given the
// place of the probe on the pane's canvas. It reports false off the map.
func SpotAt(c canvas.Canvas, s *scene.Scene, aim func(probe chart.Point) chart.Point) (terrain.Spot, bool) {
	area, _ := landscapeAreas(c.Sub(1, 1, c.W-2, c.H-2))
	if s.Landscape.Survey == nil || area.W == 0 {
		return terrain.Spot{}, false
	}
	a := newAtlas(area, s)
	probe := a.point(a.focus)
	at := aim(chart.Point{X: probe.X + 1, Y: probe.Y + 1})
	at = chart.Point{X: at.X - 1, Y: at.Y - 1}
	return a.spot(at), canvas.Rect{W: area.W, H: area.H}.Contains(at.Cell())
}
