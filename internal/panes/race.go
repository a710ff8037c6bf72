package panes

import (
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
)

// Curves plots each racer's error.
var Curves = scene.NewPane("curves", drawCurves)

func drawCurves(p *scene.Frame) {
	race := p.Scene.Race
	inner := p.Open("Error against " + race.Axis.String())
	if race.Refused != "" {
		message(inner, race.Refused)
		return
	}
	curves := chart.Curves{
		XName:    race.Axis.String(),
		LinearX:  race.Semilog,
		Goal:     p.Scene.Epsilon(),
		GoalName: "finish: ε",
	}
	for _, e := range race.Field {
		if e.Algorithm == scene.Yours && race.Axis == scene.Time {
			continue
		}
		series := chart.Series{
			Name:  scene.SolverName(e.Algorithm),
			Style: p.Tint(race.Solver(e.Algorithm).Hue),
			Front: e.Algorithm == race.Selected,
		}
		for _, lap := range e.Laps {
			series.Points = append(series.Points, chart.Point{X: race.Axis.Of(lap), Y: lap.Error})
		}
		curves.Series = append(curves.Series, series)
	}
	curves.Draw(p.Canvas, inner)
	if race.Semilog {
		p.Note("semilog")
	} else {
		p.Note("log-log")
	}
}
