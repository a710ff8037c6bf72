package views

import (
	"cmp"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Ball shows the box inside the ball that the weights shape.
var Ball = scene.NewPane("ball", needsRun("Box and ball", drawBall))

// drawBall draws the shadows of the box and of the current ball on two columns:
// the heaviest across, and the lightest up. Lengths are in units of R.
func drawBall(p *scene.Frame) {
	c, e := p.Open("Box and ball"), p.Scene.MWU
	if e == nil || len(e.Weights) < 2 {
		message(c, "The picture needs an MWU round on two columns or more.")
		return
	}
	order := make([]int, 0, len(e.Weights))
	for k, w := range e.Weights {
		if w > 0 {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(
			cmp.Compare(e.Weights[b], e.Weights[a]),
			cmp.Compare(math.Abs(explain.Offset(*e, b)), math.Abs(explain.Offset(*e, a))))
	})
	across, up, n := order[0], order[len(order)-1], float64(len(order))
	reachX, reachY := math.Sqrt(n/e.Weights[across]), math.Sqrt(n/e.Weights[up])

	// A cell is about twice as tall as it is wide.
	perCell := max(2*math.Sqrt(2*n)/float64(max(c.H, 1)), 4*math.Sqrt(n)/float64(max(c.W, 1)))
	midX, midY := float64(c.W-1)/2, float64(c.H-1)/2
	for y := range c.H {
		for x := range c.W {
			u, v := (float64(x)-midX)*perCell/2, (midY-float64(y))*perCell
			switch {
			case math.Abs(u) <= max(1, perCell/4) && math.Abs(v) <= max(1, perCell/2):
				c.Set(x, y, "▓", p.Green)
			case math.Hypot(u/reachX, v/reachY) <= 1:
				c.Set(x, y, "░", p.Sky)
			}
		}
	}
	x := int(math.Round(midX + explain.Offset(*e, across)/e.Vars.Radius*2/perCell))
	y := int(math.Round(midY - explain.Offset(*e, up)/e.Vars.Radius/perCell))
	c.Set(x, y, "●", p.Orange.Bolder())

	c.Text(1, 0, "░ ball", p.Sky)
	c.Text(1, 1, "▓ box", p.Green)
	c.Text(1, 2, "● δ", p.Orange)
	name := func(k int) string {
		label := p.Scene.Setup.Label(setup.Cols, explain.Column(*e, k))
		return "column " + label + ", w " + words.Number(e.Weights[k], 2)
	}
	canvas.Footnote(p.Canvas, p.Dim, "→ "+name(across)+" · ↑ "+name(up), "→ "+name(across))
}
