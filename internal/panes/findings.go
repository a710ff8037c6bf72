package panes

import (
	"cmp"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// Findings says what is wrong with the user's own run.
var Findings = scene.NewPane("findings", drawFindings)

func drawFindings(p *scene.Frame) {
	c := p.Open("Findings").Padded()
	if !p.Scene.Following() {
		message(c, "Findings are for a solver of your own: open its steps with --run.")
		return
	}
	if findingsPage(c, p.Scene).Draw(c, 0) > 0 {
		p.Footnote(words.Keyed("`5` shows the rest"))
	}
}

func findingsPage(c canvas.Canvas, s *scene.Scene) (page canvas.Page) {
	own := s.Own
	if err := own.State.Err; err != nil {
		page.Add(c, canvas.Row{Text: words.Printable(err.Error()) + ". The steps before it are kept.", Style: c.Yellow})
	}
	if len(own.Findings()) == 0 {
		style := c.Dim
		if own.Report != nil && own.State.Ended {
			style = c.Green.Bolder()
		}
		page.Add(c, canvas.Row{Text: own.Summary(), Style: style})
	}
	for k, f := range own.Findings() {
		style := c.Red.Bolder()
		if k > 0 { // it follows from the first
			style = c.Yellow
		}
		headline := "Step " + words.Count(f.Step) + ": " + f.Headline
		page.Add(c, canvas.Row{Lead: "!", LeadStyle: style, Indent: 2, Text: headline, Style: style})
		for _, row := range []canvas.Row{{Indent: 2, Text: f.Evidence}, {Indent: 2, Text: f.Cure, Style: c.Green}} {
			if row.Text != "" {
				page.Add(c, row)
			}
		}
	}
	for _, note := range own.State.Notes {
		page.Add(c, canvas.Row{Text: note, Style: c.Dim})
	}
	return page
}

func claims(s *scene.Scene) bool {
	return slices.ContainsFunc(s.Own.State.Claims, func(claim float64) bool { return !math.IsNaN(claim) })
}

// drawClaims plots the error that the solver believes in, up to the cursor, on an axis that ends at that step.
func drawClaims(p *scene.Frame, g chart.Plot, lastStep float64) {
	var values []float64
	latest := math.NaN()
	for x, step := 0, 0; x < g.Area.W; x++ {
		upTo := int(math.Round(float64(x) / float64(max(g.Area.W-1, 1)) * lastStep))
		if upTo > p.Scene.Event.Iteration {
			break
		}
		for ; step <= upTo; step++ {
			if claim, ok := p.Scene.Own.Claim(step); ok {
				latest = chart.Log(claim, 1e-300)
			}
		}
		values = append(values, latest)
	}
	if first := slices.IndexFunc(values, func(v float64) bool { return !math.IsNaN(v) }); first >= 0 {
		g.Area = g.Area.Sub(first, 0, g.Area.W, g.Area.H)
		g.Curve(values[first:], chart.Always(p.Pink))
	}
}

// drawOwnKey names the curves of the user's run, in their colours.
func drawOwnKey(p *scene.Frame, g chart.Plot, withClaims bool) {
	x := g.Area.W
	if p.Scene.Ghost.Len() > 0 {
		x = g.Area.Right(x, 0, cmp.Or(p.First(g.Area.W-15, "· exact RAS"), "· RAS"), p.Dim)
	}
	if withClaims {
		x = g.Area.Right(x, 0, "· claimed ", p.Pink)
	}
	g.Area.Right(x, 0, " true ", p.Sky)
}
