package views

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// badge is the letter at the end of a solver's curve, with its colour.
func badge(t *canvas.Theme, a engine.Algorithm) (string, canvas.Style) {
	return [...]string{"N", "R", "0", "1", "2", "3", "K"}[a], [...]canvas.Style{t.Yellow, t.Orange, t.Pink, t.Green, t.Blue, t.Sky, t.Red}[a]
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
	if a.lo, a.hi = math.Floor(math.Log10(a.lo)), 1.02*a.hi; !race.Semilog {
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

func (a raceAxis) ticks(width int) (ticks []xTick) {
	if a.Semilog {
		return linearXTicks(a.hi, width, amount)
	}
	for k := a.lo; k <= a.hi; k++ {
		ticks = append(ticks, xTick{(k - a.lo) / (a.hi - a.lo), decade(k)})
	}
	return ticks
}

// sample interpolates a curve at each column that it reaches.
func (a raceAxis) sample(laps []stepper.Lap, width int) (values []float64) {
	column := func(k int) float64 { return a.share(laps[k]) * float64(width-1) }
	height := func(k int) float64 { return logOf(laps[k].Error, 1e-300) }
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

func (p *pane) curves() {
	race, eps := p.s.Race, math.Log10(p.s.Epsilon())
	inner := p.open("Error against " + race.Axis.String())
	if race.Refused != "" {
		message(inner, race.Refused)
		return
	}
	hi := eps + 1
	for _, e := range race.Field {
		for _, lap := range e.Laps {
			hi = max(hi, logOf(lap.Error, 1e-300))
		}
	}
	g, a := newPlot(p, inner, math.Floor(eps), math.Ceil(hi)), newRaceAxis(race)
	g.decadeTicks()
	g.level(eps, "ε")
	g.xTicks(a.ticks(g.area.W), race.Axis.String())
	if race.Semilog {
		p.note("semilog")
	} else {
		p.note("log-log")
	}

	// The selected solver is drawn last, on top.
	field := slices.Clone(race.Field)
	if k := slices.IndexFunc(field, func(e stepper.Entrant) bool { return e.Algorithm == race.Selected }); k >= 0 {
		field = append(slices.Delete(field, k, k+1), race.Field[k])
	}
	ends := make([][2]int, len(field))
	for k, e := range field {
		_, style := badge(p.Theme, e.Algorithm)
		style.Bold = e.Algorithm == race.Selected
		ends[k][0], ends[k][1] = g.curve(a.sample(e.Laps, g.area.W), always(style))
	}
	for k, e := range field {
		for ends[k][0] >= 0 && ends[k][1] > 0 && slices.Contains(ends[:k], ends[k]) {
			ends[k][1]--
		}
		letter, style := badge(p.Theme, e.Algorithm)
		g.area.Set(ends[k][0], ends[k][1], letter, style.Bolder().Reversed())
	}
}

func (p *pane) standings() {
	c, race, regime := p.open("Standings"), p.s.Race, explain.RegimeOf(p.s.Setup.Problem)
	p.note(fmt.Sprintf("%s profile · %g s each · bounds: Table %d, %s case", p.s.Options.Profile, scene.RaceBudget.Seconds(), regime.Table, regime.Case))
	rows := [][]string{{"solver", "result", "iter.", "passes", "time", "error", "fitted rate", "paper's bound"}}
	order := race.Order()
	for _, e := range order {
		row := []string{e.Algorithm.String(), explain.Standing(e), "", "", "", "", "", regime.Bound(e.Algorithm)}
		if lap := explain.Last(e); len(e.Laps) > 0 {
			copy(row[2:], []string{
				amount(float64(lap.Iteration)), amount(math.Round(lap.Passes)), words.Duration(lap.Elapsed), fmt.Sprintf("%.0e", lap.Error), explain.Rate(e),
			})
		} else if race.Benched[e.Algorithm] {
			row[1] = "left out"
		}
		rows = append(rows, row)
	}

	widths := fitColumns(c.Sub(7, 0, c.W, c.H), rows, []int{5, 2, 4, 7, 6})
	for y, row := range rows {
		style := c.Dim
		if y > 0 {
			letter, colour := badge(p.Theme, order[y-1].Algorithm)
			if style = (canvas.Style{}); order[y-1].Algorithm == race.Selected {
				style = style.Bolder()
				c.Set(0, y, "▶", p.Accent)
			}
			c.Text(2, y, strconv.Itoa(y), c.Dim)
			c.Set(4, y, letter, colour.Bolder().Reversed())
		}
		x := 6
		for k, width := range widths {
			if k >= 2 && k <= 5 && width > 0 {
				c.Right(x+width-2, y, row[k], style)
			} else if width > 0 {
				c.Line(x, y, row[k], style)
			}
			x += width
		}
	}
}

// fitColumns returns each column's width with its gap, dropping those listed,
// in that order, until the rest fit.
func fitColumns(c canvas.Canvas, rows [][]string, dispensable []int) []int {
	widths, total := make([]int, len(rows[0])), -3
	for k := range widths {
		for _, row := range rows {
			widths[k] = max(widths[k], c.Width(row[k])+2)
		}
		total += widths[k]
	}
	for _, k := range dispensable {
		if total > c.W {
			total, widths[k] = total-widths[k], 0
		}
	}
	return widths
}
