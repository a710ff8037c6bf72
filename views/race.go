package views

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

func drawBadge(c canvas.Canvas, x, y int, s *scene.Solver) {
	c.Set(x, y, s.Badge, c.Tint(s.Hue).Bolder().Reversed())
}

// raceAxis maps laps to the share of the way across.
type raceAxis struct {
	scene.Race
	lo, hi float64
}

func newRaceAxis(race scene.Race) raceAxis {
	a := raceAxis{Race: race, lo: math.Inf(1)}
	for _, e := range race.Field {
		for _, lap := range e.Laps {
			if x := race.Axis.Of(lap); x > 0 {
				a.lo, a.hi = min(a.lo, x), max(a.hi, x)
			}
		}
	}
	if a.hi == 0 {
		a.lo, a.hi = 1, 1
	}
	a.lo = math.Floor(math.Log10(a.lo))
	a.hi *= 1.02
	if !race.Semilog {
		a.hi = max(math.Log10(a.hi), a.lo+1) + 0.1
	}
	return a
}

func (a raceAxis) share(lap stepper.Lap) float64 {
	if a.Semilog {
		return a.Axis.Of(lap) / a.hi
	}
	return max(math.Log10(a.Axis.Of(lap))-a.lo, 0) / (a.hi - a.lo)
}

func (a raceAxis) ticks(width int) (ticks []chart.XTick) {
	if a.Semilog {
		return chart.LinearXTicks(a.hi, width, chart.Amount)
	}
	for k := a.lo; k <= a.hi; k++ {
		ticks = append(ticks, chart.XTick{At: (k - a.lo) / (a.hi - a.lo), Label: chart.Decade(k)})
	}
	return ticks
}

// sample interpolates a curve at each column that it reaches.
func (a raceAxis) sample(laps []stepper.Lap, width int) (values []float64) {
	column := func(k int) float64 { return a.share(laps[k]) * float64(width-1) }
	height := func(k int) float64 { return chart.Log(laps[k].Error, 1e-300) }
	for x, k := 0, 0; x < width && k < len(laps); x++ {
		for k < len(laps) && column(k) < float64(x)+0.5 {
			k++
		}
		value := height(max(k-1, 0))
		if k > 0 && k < len(laps) && float64(x) > column(k-1) {
			value += (height(k) - value) * (float64(x) - column(k-1)) / (column(k) - column(k-1))
		}
		values = append(values, value)
	}
	return values
}

// Curves plots each racer's error.
var Curves = scene.NewPane("curves", drawCurves)

func drawCurves(p *scene.Frame) {
	race, eps := p.Scene.Race, math.Log10(p.Scene.Epsilon())
	inner := p.Open("Error against " + race.Axis.String())
	if race.Refused != "" {
		message(inner, race.Refused)
		return
	}
	hi := eps + 1
	for _, e := range race.Field {
		for _, lap := range e.Laps {
			hi = max(hi, chart.Log(lap.Error, 1e-300))
		}
	}
	g, a := chart.NewPlot(p.Canvas, inner, math.Floor(eps), math.Ceil(hi)), newRaceAxis(race)
	g.DecadeTicks()
	g.Level(eps, "ε")
	g.XTicks(a.ticks(g.Area.W), race.Axis.String())
	if race.Semilog {
		p.Note("semilog")
	} else {
		p.Note("log-log")
	}

	// The selected solver is drawn last, on top.
	field := slices.Clone(race.Field)
	k := slices.IndexFunc(field, func(e stepper.Entrant) bool { return e.Algorithm == race.Selected })
	if k >= 0 {
		field = append(slices.Delete(field, k, k+1), race.Field[k])
	}
	ends := make([][2]int, len(field))
	for k, e := range field {
		style := p.Tint(race.Solver(e.Algorithm).Hue)
		style.Bold = e.Algorithm == race.Selected
		ends[k][0], ends[k][1] = g.Curve(a.sample(e.Laps, g.Area.W), chart.Always(style))
	}
	for k, e := range field {
		for ends[k][0] >= 0 && ends[k][1] > 0 && slices.Contains(ends[:k], ends[k]) {
			ends[k][1]--
		}
		drawBadge(g.Area, ends[k][0], ends[k][1], race.Solver(e.Algorithm))
	}
}
