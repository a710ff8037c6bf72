package panes

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Standings ranks the racers.
var Standings = scene.NewPane("standings", drawStandings)

func drawStandings(p *scene.Frame) {
	c, race := p.Open("Standings by "+p.Scene.Race.Axis.String()), p.Scene.Race
	regime := bounds.RegimeOf(p.Scene.Setup.Problem)
	budget := fmt.Sprintf("%g s each", scene.RaceBudget.Seconds())
	table := budget + " · bounds: " + regime.String()
	signed := p.Scene.Setup.Problem.Signed()
	if signed {
		p.Note(budget+" · only these two scale a signed table", budget)
	} else {
		p.Note(p.Scene.Options.Profile.String()+" profile · "+table, table, budget)
	}
	rows := [][]string{{"solver", "result", "iter.", "passes", "time", "error", "fitted rate", "paper's bound"}}
	order := race.Order()
	for _, e := range order {
		row := []string{
			scene.SolverName(e.Algorithm), explain.Standing(e), "", "", "", "", "",
			bounds.Of(e.Algorithm, p.Scene.Options.Warm, regime).Time.String(),
		}
		if signed {
			row[7] = "none"
		}
		if lap := explain.Last(e); len(e.Laps) > 0 {
			copy(row[2:], []string{
				chart.Amount(float64(lap.Iteration)),
				chart.Amount(math.Round(lap.Passes)),
				words.Duration(lap.Elapsed),
				fmt.Sprintf("%.0e", lap.Error),
				explain.Rate(e),
			})
		} else if slices.Contains(race.Benched, e.Algorithm) {
			row[1] = "left out"
		}
		if e.Algorithm == scene.Yours && len(e.Laps) > 0 {
			row[1] = strings.Replace(row[1], "at limit", "stopped", 1)
			row[4] = "–"
			row[7] = "2 passes a step"
		}
		rows = append(rows, row)
	}

	places := race.Axis.Places(order)
	var notes []string
	if note := explain.RaceNote(order); note != "" {
		notes = append(notes, note)
	}
	if slices.ContainsFunc(places, func(place string) bool { return strings.HasPrefix(place, "=") }) {
		notes = append(notes, "= marks a tie")
	}
	if notes != nil {
		p.Footnote(strings.Join(notes, " · "), notes[0], strings.Split(notes[0], ",")[0])
	}
	ranked := [...]int{scene.Passes: 3, scene.Time: 4, scene.Iterations: 2}[race.Axis]
	dispensable := slices.DeleteFunc([]int{5, 2, 4, 3, 7, 6}, func(k int) bool { return k == ranked })
	widths := fitColumns(c.Sub(7, 0, c.W, c.H), rows, dispensable)
	for y, row := range rows {
		style := c.Dim
		if y > 0 {
			style = canvas.Style{}
			if order[y-1].Algorithm == race.Selected {
				style = style.Bolder()
				c.Set(0, y, "▶", p.Accent)
			}
			c.Right(4, y, places[y-1], style)
		}
		x := 6
		for k, width := range widths {
			switch {
			case width == 0:
			case k >= 2 && k <= 5:
				c.Right(x+width-2, y, row[k], style)
			case k == 0 && y > 0:
				name := c.Tint(race.Solver(order[y-1].Algorithm).Hue) // as its curve is
				name.Bold = style.Bold
				c.Line(x, y, row[k], name)
			default:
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
			total -= widths[k]
			widths[k] = 0
		}
	}
	return widths
}
