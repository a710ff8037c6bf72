package panes

import (
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
)

// tags puts names beside the marks of a picture, where they cover no mark and no other name.
type tags struct {
	c     canvas.Canvas
	taken []canvas.Rect
}

func newTags(c canvas.Canvas) *tags { return &tags{c: c} }

func (t *tags) mark(p chart.Point, glyph string, style canvas.Style) {
	x, y := p.Cell()
	t.c.Over(x, y, glyph, style)
	t.taken = append(t.taken, canvas.Rect{X: x, Y: y, W: 1, H: 1})
}

// spare keeps names off the upright line between two points.
func (t *tags) spare(top, bottom chart.Point) {
	x, from := top.Cell()
	_, to := bottom.Cell()
	for y := from; y <= to; y++ {
		t.taken = append(t.taken, canvas.Rect{X: x, Y: y, W: 1, H: 1})
	}
}

// name writes the first of the texts that has room near a point, where it hides the least.
func (t *tags) name(p chart.Point, style canvas.Style, texts ...string) {
	x, y := p.Cell()
	for _, text := range texts {
		w := t.c.Width(text)
		middle := chart.Clamp(x-w/2, 0, t.c.W-w)
		var best canvas.Rect
		least := -1
		for rank, at := range [][2]int{
			{x + 2, y}, {x - w - 1, y}, {middle, y - 1}, {x + 1, y - 1}, {x - w, y - 1},
			{middle, y + 1}, {x + 1, y + 1}, {x - w, y + 1}, {middle, y - 2},
		} {
			r := canvas.Rect{X: at[0], Y: at[1], W: w, H: 1}
			if cost := rank + 2*t.hidden(r); t.free(r) && (least < 0 || cost < least) {
				best, least = r, cost
			}
		}
		if least >= 0 {
			t.c.Text(best.X, best.Y, text, style)
			t.taken = append(t.taken, best)
			return
		}
	}
}

func (t *tags) free(r canvas.Rect) bool {
	touches := func(o canvas.Rect) bool { return o.Y == r.Y && o.X <= r.X+r.W && r.X <= o.X+o.W }
	return r.X >= 0 && r.X+r.W <= t.c.W && r.Y >= 0 && r.Y < t.c.H && !slices.ContainsFunc(t.taken, touches)
}

func (t *tags) hidden(r canvas.Rect) (cells int) {
	for x := r.X; x < r.X+r.W; x++ {
		if !t.c.Blank(x, r.Y) {
			cells++
		}
	}
	return cells
}
