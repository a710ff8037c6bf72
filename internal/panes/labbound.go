package panes

import (
	"math"
	"strings"

	"github.com/matscale/matscale/internal/bounds"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/study"
)

// boundSeries grows as the paper's bound does, from the series' first point, until it leaves the others' range.
func boundSeries(p *scene.Frame, f study.Findings, s study.Series, others []chart.Series) chart.Series {
	series := chart.Series{Name: s.String() + "'s bound (slope)", Style: p.Dim, Dashed: true}
	exponent, ok := f.Proved(s)
	switch {
	case ok && exponent < 0.005 && f.Vary == study.Eps:
		return logarithmSeries(f, s, series)
	case ok && f.Vary == study.Size && f.Count == study.Rounds:
		return roundsSeries(f, s, series)
	case !ok || exponent < 0.005:
		return series
	}
	top := 0.0
	for _, other := range others {
		for _, point := range other.Points {
			top = max(top, point.Y)
		}
	}
	points := f.Fitted(s)
	from := chart.Point{X: f.X(points[0].Value), Y: points[0].Costs[f.Count]}
	stretch := min(f.X(points[len(points)-1].Value)/from.X, math.Pow(3*top/from.Y, 1/exponent))
	series.Points = []chart.Point{from, {X: from.X * stretch, Y: from.Y * math.Pow(stretch, exponent)}}
	return series
}

// logarithmSeries draws a bound that has no power of 1/ε. The iterations give it one logarithm, and in the general
// case the diameter gives another, by Lemma 3.3.
func logarithmSeries(f study.Findings, s study.Series, series chart.Series) chart.Series {
	logs, name := 1.0, "log(1/ε)"
	if f.Regime.Case == bounds.General {
		logs, name = 2, "log²(1/ε)"
	}
	series.Name = s.String() + "'s bound, " + name
	points := f.Fitted(s)
	for _, point := range points {
		growth := max(-math.Log(point.Eps), 1) / max(-math.Log(points[0].Eps), 1)
		series.Points = append(series.Points,
			chart.Point{X: f.X(point.Value), Y: points[0].Costs[f.Count] * math.Pow(growth, logs)})
	}
	return series
}

// roundsSeries includes the log n of T in Lemmas 6.1 and 8.4, which counts at these sizes.
func roundsSeries(f study.Findings, s study.Series, series chart.Series) chart.Series {
	power := strings.TrimSuffix(strings.TrimPrefix(f.Bound(s.Entrant).Rounds.String(), "Õ("), ")")
	series.Name = s.String() + "'s bound, " + power + "·log n"
	points := f.Fitted(s)
	allowed := func(p study.Point) float64 { return f.Allowed(s, p) * math.Log(max(p.Size.N, 2)) }
	for _, point := range points {
		series.Points = append(series.Points,
			chart.Point{X: point.Value, Y: points[0].Costs[f.Count] * allowed(point) / allowed(points[0])})
	}
	return series
}
