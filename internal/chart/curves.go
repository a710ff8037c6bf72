package chart

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
)

// Series is a named curve. Its points are values, not cells.
type Series struct {
	Name   string
	Points []Point
	Style  canvas.Style
	Dashed bool
	Front  bool // drawn thick, and over the others
}

// Curves is several series on logarithmic axes, each named at its end.
type Curves struct {
	Series  []Series
	XName   string
	LinearX bool
	Beads   bool // marks every point

	// XMarks, unless nil, are the values at which the x axis is labelled, and which it spans.
	XMarks []XTick

	// Goal, if above 0, is a level that is drawn and named. Nothing is drawn below it.
	Goal     float64
	GoalName string
}

// Draw takes a pane's canvas and the part of it to draw in, as NewPlot does.
func (cs Curves) Draw(box, inner canvas.Canvas) {
	band := 0 // rows under the goal, for the names of those that reach it
	if cs.Goal > 0 {
		band = min(inner.H/4, 3)
	}
	g := cs.openPlot(box, inner.Sub(0, 0, inner.W, inner.H-band))
	across := cs.newScale()
	g.XTicks(cs.ticks(across, g.Area.W), cs.XName)
	if cs.Goal > 0 {
		name := cs.GoalName
		if slices.ContainsFunc(cs.Series, func(s Series) bool {
			last := len(s.Points) - 1
			return last >= 0 && across.share(s.Points[last].X)*float64(g.Area.W) < float64(inner.Width(name)+4)
		}) {
			name = "" // a curve would end on it
		}
		g.Level(math.Log10(cs.Goal), name)
	}
	area := inner.Sub(LabelWidth+1, 0, g.Area.W, inner.H)
	if area.W < 2 {
		return
	}

	series := slices.DeleteFunc(slices.Clone(cs.Series), func(s Series) bool { return len(s.Points) == 0 })
	if k := slices.IndexFunc(series, func(s Series) bool { return s.Front }); k >= 0 {
		front := series[k]
		series = append(slices.Delete(series, k, k+1), front)
	}
	dots := NewDots(area)
	var tags []tag
	for _, s := range series {
		path := make([]Point, len(s.Points))
		for k, p := range s.Points {
			path[k] = Point{
				X: 0.5 + across.share(p.X)*float64(area.W-1),
				Y: 0.5 + (1-g.share(Log(p.Y, tiny)))*float64(g.Area.H-1),
			}
		}
		if s.Front {
			s.Style = s.Style.Bolder()
			dots = NewDots(area) // its cells are its own, so no other line takes its colour
		}
		dots.Path(path, Stroke{Style: s.Style, Thick: s.Front, Dashed: s.Dashed})
		if cs.Beads && !s.Dashed {
			for _, p := range path {
				x, y := p.Cell()
				area.Set(x, y, "•", s.Style)
			}
		}
		x, y := path[len(path)-1].Cell()
		tags = append(tags, tag{text: s.Name, style: s.Style, reverse: s.Front, x: x, y: y})
	}
	drawTags(area, tags)
}

// tiny keeps 0 on a logarithmic axis.
const tiny = 1e-300

func (cs Curves) openPlot(box, inner canvas.Canvas) Plot {
	lo, hi := cs.logRange(func(p Point) float64 { return p.Y })
	if cs.Goal > 0 {
		lo = math.Log10(cs.Goal)
	}
	g := NewPlot(box, inner, math.Floor(lo), max(hi, math.Floor(lo)+1))
	g.DecadeTicks()
	return g
}

// logRange spans the positive values, in powers of ten.
func (cs Curves) logRange(value func(Point) float64) (lo, hi float64) {
	lo = math.Inf(1)
	for _, s := range cs.Series {
		for _, p := range s.Points {
			if v := value(p); v > 0 && !math.IsInf(v, 0) {
				lo, hi = min(lo, v), max(hi, v)
			}
		}
	}
	if hi == 0 {
		return 0, 0
	}
	return math.Log10(lo), math.Log10(hi)
}

// scale maps values to the share of the way across.
type scale struct {
	linear bool
	lo, hi float64
}

func (cs Curves) newScale() scale {
	const spare = 1.06 // room for the last name
	lo, hi := cs.logRange(func(p Point) float64 { return p.X })
	if marks := cs.XMarks; len(marks) > 1 {
		const forNames = 1.3
		lo, hi = math.Log10(marks[0].At), math.Log10(marks[len(marks)-1].At)
		return scale{lo: lo, hi: lo + forNames*(hi-lo)}
	}
	if cs.LinearX {
		return scale{linear: true, hi: spare * math.Pow(10, hi)}
	}
	lo = math.Floor(lo)
	return scale{lo: lo, hi: lo + spare*max(hi-lo, 1)}
}

func (s scale) share(x float64) float64 {
	if !s.linear {
		x = Log(x, tiny)
	}
	return Clamp((x-s.lo)/(s.hi-s.lo), 0, 1)
}

func (cs Curves) ticks(s scale, width int) (ticks []XTick) {
	if cs.XMarks != nil {
		for _, mark := range cs.XMarks {
			ticks = append(ticks, XTick{At: s.share(mark.At), Label: mark.Label})
		}
		return ticks
	}
	if s.linear {
		return LinearXTicks(s.hi, width, Amount)
	}
	for k := s.lo; k <= s.hi; k++ {
		ticks = append(ticks, XTick{At: (k - s.lo) / (s.hi - s.lo), Label: Decade(k)})
	}
	return ticks
}
