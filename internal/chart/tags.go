package chart

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
)

// tag is a name for the cell (x, y).
type tag struct {
	text    string
	style   canvas.Style
	reverse bool
	x, y    int
}

// drawTags marks each tag's cell, and writes its name as near as it can without
// touching another name or mark. A dotted line leads to a name that had to go further.
func drawTags(c canvas.Canvas, tags []tag) {
	var taken []canvas.Rect
	for _, t := range tags {
		taken = append(taken, canvas.Rect{X: t.x, Y: t.y, W: 1, H: 1})
	}
	inOrder := slices.SortedStableFunc(slices.Values(tags), func(a, b tag) int { return a.x - b.x })
	leaders := NewDots(c)
	for _, t := range inOrder {
		at := t.place(c, taken)
		taken = append(taken, at)
		if at.W > 0 && t.distance(at) > CellAspect {
			to := Point{float64(Clamp(t.x, at.X, at.X+at.W-1)) + 0.5, float64(at.Y) + 0.5}
			leaders.Line(Point{float64(t.x) + 0.5, float64(t.y) + 0.5}, to, Stroke{Style: t.style, Dashed: true})
		}
	}
	for k, t := range inOrder {
		at := taken[len(tags)+k]
		t.style.Reverse = t.reverse
		c.In(at).Text(0, 0, t.text, t.style)
	}
	for _, t := range tags {
		c.Set(t.x, t.y, "●", t.style)
	}
}

// place returns the best free place for the name, or an empty one if there is none.
func (t tag) place(c canvas.Canvas, taken []canvas.Rect) (best canvas.Rect) {
	const reach = 8 // rows
	width, least := c.Width(t.text), math.Inf(1)
	for y := max(t.y-reach, 0); y < min(t.y+reach, c.H); y++ {
		for x := 0; x+width <= c.W; x++ {
			at := canvas.Rect{X: x, Y: y, W: width, H: 1}
			touches := func(r canvas.Rect) bool { return r.Y == y && r.X <= x+width && x <= r.X+r.W }
			// Leaning left leaves room for the names that follow.
			cost := t.distance(at) + 0.01*math.Abs(float64(x+width-1-t.x))
			if cost >= least || slices.ContainsFunc(taken, touches) {
				continue
			}
			for k := range width {
				if !c.Blank(x+k, y) {
					cost += 3 // it would hide a line
				}
			}
			if cost < least {
				best, least = at, cost
			}
		}
	}
	return best
}

// distance is from the tag's cell to the nearest of a place, in cell widths.
func (t tag) distance(at canvas.Rect) float64 {
	return math.Hypot(float64(Clamp(t.x, at.X, at.X+at.W-1)-t.x), CellAspect*float64(at.Y-t.y))
}
