package visualizer

import (
	"context"
	"math"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/terrain"
)

func landscapeTab() tab {
	return tab{
		panes:   fixed(panes.Landscape),
		arrange: func(r room) []placed { return []placed{{panes.Landscape, r.Rect}} },
		keys: []binding{
			bind("v", "overlay other solvers' paths: three, all, none", simply(nextOverlay), "v"),
			bind("x", "show or hide the box and the model", simply(toggleBox), "x"),
			bind("> <", "widen the box, narrow it", eitherWay(widenBox), ">", "<"),
			bind("] [", "zoom in, out, as the wheel does", eitherWay(zoomMap), "]", "["),
			bind("hjkl", "move a probe over the map, as a click does", quietly(moveProbe), "h", "j", "k", "l"),
			bind("0", "put the probe away, and zoom out", simply(resetMap), "0"),
		},
		hints: []string{
			playHint, "→ step", "v paths", "x box", "> < widen", "hjkl probe", "] [ zoom", "0 reset", "a solver",
		},
		analyses: []*analysis{survey},
		mouse:    mouseOnMap,
		args: func(s *scene.Scene) []string {
			return []string{"--map", s.Landscape.String()}
		},
	}
}

var survey = &analysis{
	start: runSurvey,
	carry: func(old, next *scene.Scene) bool {
		next.Landscape.Overlay = old.Landscape.Overlay
		if old.Setup == next.Setup {
			next.Landscape.Radius = old.Landscape.Radius
		}
		return false
	},
}

// runSurvey reports the map as soon as it can be drawn, and the other solvers' paths after it.
func runSurvey(ctx context.Context, m *model) tea.Cmd {
	s, o := *m.scene, m.scene.Options
	return stream(ctx, m, func(report func(outcome)) {
		found, err := surveyOf(ctx, &s)
		show := func(rivals []terrain.Trail) {
			report(func(m *model) tea.Cmd {
				if err != nil {
					m.scene.Landscape.Refused = err.Error()
					return nil
				}
				m.scene.Landscape.Survey = found
				m.scene.Landscape.Rivals = rivals
				return nil
			})
		}
		show(nil)
		if err != nil {
			return
		}
		var rivals []terrain.Trail
		for _, rival := range slices.Backward(solvers.Algorithms()) { // the quick ones are drawn last, on top
			if rival != found.Trail.Algorithm {
				o.Algorithm = rival
				rivals = append(rivals, found.Follow(ctx, o))
			}
		}
		show(rivals)
	})
}

func surveyOf(ctx context.Context, s *scene.Scene) (*terrain.Survey, error) {
	if !s.Following() {
		return terrain.NewSurvey(ctx, s.Setup.Problem, s.Options)
	}
	o := engine.Options{Algorithm: scene.Yours, Epsilon: s.Epsilon()}
	return terrain.SurveyOf(ctx, s.Setup.Problem, o, ownEvents(ctx, s.Own.Log, s.Setup))
}

func nextOverlay(m *model) {
	m.scene.Landscape.Overlay = (m.scene.Landscape.Overlay + 1) % scene.Overlays
}

func toggleBox(m *model) {
	view := &m.scene.Landscape.LandscapeView
	view.Zoom = 0
	switch {
	case view.Radius > 0:
		view.Radius = 0
	case m.scene.Solver.FromPaper && m.scene.Event.Vars.Radius > 0:
		view.Radius = chart.Clamp(m.scene.Event.Vars.Radius, scene.MinBoxRadius, scene.MaxBoxRadius)
	default:
		view.Radius = 1.0 / 4
	}
}

func widenBox(m *model, by int) {
	view := &m.scene.Landscape.LandscapeView
	if view.Radius == 0 {
		toggleBox(m)
		return
	}
	view.Radius = chart.Clamp(math.Ldexp(view.Radius, by), scene.MinBoxRadius, scene.MaxBoxRadius)
}

func zoomMap(m *model, by int) {
	m.scene.Landscape.Zoom = chart.Clamp(m.scene.Landscape.Zoom+by, scene.MinMapZoom, scene.MaxMapZoom)
}

func resetMap(m *model) {
	m.scene.Landscape.Probe = nil
	m.scene.Landscape.Zoom = 0
}

func moveProbe(m *model, which int) {
	h := headings[which]
	aimProbe(m, func(at chart.Point) chart.Point {
		return chart.Point{X: at.X + float64(chart.CellAspect*h.right), Y: at.Y + float64(h.down)}
	})
}

func aimProbe(m *model, aim func(chart.Point) chart.Point) {
	for _, p := range m.panes() {
		if p.pane != panes.Landscape {
			continue
		}
		if spot, ok := panes.SpotAt(canvas.New(p.W, p.H, m.theme), m.scene, aim); ok {
			m.scene.Landscape.Probe = &spot
		}
	}
}

func mouseOnMap(m *model, p placed, at pointer) bool {
	switch {
	case at.wheel != 0:
		zoomMap(m, -at.wheel)
	case at.held:
		aimProbe(m, func(chart.Point) chart.Point {
			return chart.Point{X: float64(at.X-p.X) + 0.5, Y: float64(at.Y-p.Y) + 0.5}
		})
	}
	return true
}
