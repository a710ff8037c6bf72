package panes

import (
	"math"
	"slices"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Shares sets one column's running sum of steps beside its share of the weights, whose total is fixed. That is why
// the sum, and so the average, cannot run away.
var Shares = scene.NewPane("shares", needsRounds("Steps and weight", drawShares))

func drawShares(p *scene.Frame) {
	call := p.Scene.Call
	column := explain.Column(*call.Solved, call.Across)
	name := "column " + p.Scene.Setup.Label(setup.Cols, column)
	c := p.Open("Steps and weight of " + name).Padded()
	rounds := slices.DeleteFunc(call.Rounds(), func(r scene.Round) bool { return !r.Finished })
	ends := []int{5, 12, 20, 29} // of the columns of numbers
	bar := c.Sub(ends[3]+2, 0, c.W, c.H)
	for k, heading := range []string{"round", "step", "sum", "average"} {
		c.Right(ends[k], 0, heading, c.Dim)
	}
	bar.Line(0, 0, "its weight", c.Orange)
	bar.Right(bar.W, 0, bar.First(bar.W-11, "the others', up to n = "+words.Count(call.Size), "the others'"), c.Blue)

	shown := min(len(rounds), c.H-1)
	for y := 1; y <= shown; y++ {
		r := rounds[(y-1)*(len(rounds)-1)/max(shown-1, 1)]
		average := math.Abs(r.Average.Across)
		c.Right(ends[0], y, words.Count(r.Number), c.Dim)
		c.Right(ends[1], y, words.Brief(math.Abs(r.Step.Across))+"R", c.Pink)
		c.Right(ends[2], y, words.Brief(average*float64(r.Number))+"R", canvas.Style{})
		c.Right(ends[3], y, words.Brief(average)+"R", canvas.Style{Bold: true})
		k := slices.IndexFunc(r.Weights, func(w scene.Weight) bool { return w.Column == column })
		if k < 0 { // of many columns, a heavier neighbour stands for it
			continue
		}
		weight := r.Weights[k].Value
		cells := max(int(math.Round(weight/float64(call.Size)*float64(bar.W))), 1)
		bar.Sub(0, y, bar.W, 1).Fill("░", c.Blue)
		bar.Sub(0, y, cells, 1).Fill("▇", c.Orange)
		bar.Text(cells, y, " "+words.Brief(weight)+" ", c.Orange.Bolder())
	}
}
