package panes

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/study"
)

// Growth plots each solver's cost as the study's variable grows.
var Growth = scene.NewPane("growth", needsStudy(drawGrowth))

// Laws gives a study's numbers, each solver's law, and the paper's bound.
var Laws = scene.NewPane("laws", needsStudy(drawLaws))

func needsStudy(draw func(*scene.Frame, scene.Lab)) func(*scene.Frame) {
	return func(p *scene.Frame) {
		switch lab := p.Scene.Lab; {
		case lab.Refused != "":
			message(p.Open(lab.Question.Title()), lab.Refused)
		case lab.Findings.Series == nil:
			message(p.Open(lab.Question.Title()), "Measuring…")
		default:
			draw(p, lab)
		}
	}
}

func entrantStyle(p *scene.Frame, e study.Entrant) canvas.Style {
	if e.Variant != study.Plain {
		return p.Red
	}
	return p.Tint(p.Scene.Race.Solver(e.Algorithm).Hue)
}

func drawGrowth(p *scene.Frame, lab scene.Lab) {
	f := lab.Findings
	curves := chart.Curves{XName: f.Vary.Symbol(), Beads: true}
	for _, value := range f.Values {
		curves.XMarks = append(curves.XMarks, chart.XTick{At: f.X(value), Label: f.Label(value)})
	}
	for _, s := range f.Series {
		series := chart.Series{
			Name:  s.String(),
			Style: entrantStyle(p, s.Entrant),
			Front: s.Entrant == lab.Chosen().Entrant,
		}
		for _, point := range f.Fitted(s) {
			series.Points = append(series.Points, chart.Point{X: f.X(point.Value), Y: point.Costs[f.Count]})
		}
		if slices.ContainsFunc(s.Points, func(p study.Point) bool { return p.Status == study.OutOfTime }) {
			series.Name += ", then no time"
		}
		curves.Series = append(curves.Series, series)
	}
	notes := []string{"log-log: a power is a straight line", "log-log"}
	if k := farBelow(curves.Series); k >= 0 {
		notes = []string{"log-log; " + curves.Series[k].Name + " is far below"}
		curves.Series = slices.Delete(curves.Series, k, k+1)
	}
	if !f.Finished {
		notes = []string{"measuring…"}
	}
	if !lab.Bare {
		curves.Series = append(curves.Series, boundSeries(p, f, lab.Chosen(), curves.Series))
	}
	curves.Draw(p.Canvas, p.Open(f.Title()))
	p.Note(notes...)
}

// farBelow finds a series that would flatten the others by sharing their axis, or returns -1.
func farBelow(all []chart.Series) int {
	const apart = 30
	return slices.IndexFunc(all, func(s chart.Series) bool {
		top, floor := 0.0, math.Inf(1)
		for _, other := range all {
			for _, point := range other.Points {
				if other.Name == s.Name {
					top = max(top, point.Y)
				} else {
					floor = min(floor, point.Y)
				}
			}
		}
		return !s.Front && top > 0 && apart*top < floor && !math.IsInf(floor, 1)
	})
}

func drawLaws(p *scene.Frame, lab scene.Lab) {
	f := lab.Findings
	c := p.Open(f.Title() + ": the laws")
	p.Note("bounds: "+f.Regime.String(), f.Regime.String())
	header := []string{f.Vary.Symbol() + " ="}
	for _, value := range f.Values {
		header = append(header, f.Label(value))
	}
	rows := [][]string{append(header, "measured", "law", "bound allows", "bound on time")}
	for _, s := range f.Series {
		row, fit := []string{s.String()}, f.Fit(s)
		for _, point := range s.Points {
			row = append(row, f.Cell(point))
		}
		rows = append(rows, append(row, f.Pace(fit), f.Formula(fit), f.Allowance(s), f.Bound(s.Entrant).Time.String()))
	}

	// The middle points go before the verdict does. The ends stay longest, as they show the growth.
	values := len(f.Values)
	dispensable := []int{values + 4, values + 2}
	for k := values - 1; k > 2; k-- {
		dispensable = append(dispensable, k)
	}
	widths := fitColumns(c.Sub(3, 0, c.W, c.H), rows, append(dispensable, values+3, 2, values, 1))
	for y, row := range rows {
		style, name := c.Dim, c.Dim
		if y > 0 {
			style = canvas.Style{Bold: f.Series[y-1].Entrant == lab.Chosen().Entrant}
			name = entrantStyle(p, f.Series[y-1].Entrant)
			name.Bold = style.Bold
		}
		if style.Bold {
			c.Set(0, y, "▶", p.Accent)
		}
		x := 2
		for k, width := range widths {
			switch {
			case width == 0:
			case k == 0:
				c.Text(x, y, row[k], name)
			case k <= values:
				c.Right(x+width-2, y, row[k], style)
			default:
				c.Text(x, y, row[k], style)
			}
			x += width
		}
	}
	drawLawsInWords(c.Below(len(rows)).Padded(), lab)
}

// drawLawsInWords adds each paragraph only if it fits whole.
func drawLawsInWords(c canvas.Canvas, lab scene.Lab) {
	f := lab.Findings
	y := c.Paragraph(f.Verdict(lab.Chosen()), canvas.Style{Bold: true})
	for _, row := range []canvas.Row{
		{Text: f.Losses(), Style: c.Yellow}, {Text: study.Headline()}, {Text: f.Caveat(), Style: c.Dim},
	} {
		if y+len(c.Wrap(row.Text, c.W)) <= c.H {
			y += c.Below(y).Paragraph(row.Text, row.Style)
		}
	}
}
