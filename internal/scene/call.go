package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
)

// A call keeps no more than this, however long or wide it is.
const (
	keptRounds  = 64
	keptWeights = 512
)

// Call is a call of MWUbasic or MWUfull, as far as it has come. It never changes.
type Call struct {
	Outer  *Call          // the call that waits for this recursion, or nil
	Scaled *engine.Scaled // where the model was built

	// Solved is the event at which the present round found its δ, with the
	// weights of its ball. Latest is the call's last event.
	Solved, Latest *engine.Event

	// Outliers are the columns that a gap set apart in the present round. Step is
	// its δ, which once Spliced has a recursion's answer for them.
	Outliers []int
	Step     []float64
	Spliced  bool

	// Size counts the columns that have a weight. Across is the position, in
	// the events' vectors, of the one that strayed furthest in the first round.
	Size, Across int

	// First is the first round's δ, as its ball gave it.
	First Place

	// Round is the present one. Of those before it, the first is kept, and then one in every Stride.
	Round  Round
	Stride int
	past   []Round

	sum []float64 // of the finished rounds' steps
}

// Round is what is kept of a round. Lengths are from the box's centre, in units of R.
type Round struct {
	Number int

	// Marks says what befell this round, and Skipped the rounds thinned out just before it.
	Marks, Skipped Marks

	// Weights are as the round leaves them. Of many columns, the heaviest of each run stands for it.
	Weights []Weight

	// Step is δ, with a recursion's answer in it once that is known.
	Step Place

	// Average is that of the steps so far, with a cut round's as 0. It is set once the round is Finished.
	Average  Place
	Finished bool
}

// Marks is a set of the things that MWUfull may do to a round.
type Marks uint8

// The marks.
const (
	Cut Marks = 1 << iota
	Recursed
	Truncated
)

// Has reports whether any of the given marks is in the set.
func (m Marks) Has(marks Marks) bool { return m&marks != 0 }

// Weight is a column's weight.
type Weight struct {
	Column int
	Value  float64
}

// Place sums up a step. In the plane of Across and Up, the ball is exactly the
// ellipse w·Across² + (n−w)·Up² ≤ n, where w is the weight of the across column.
type Place struct {
	Across float64 // the step of the call's across column
	Up     float64 // the weighted root mean square of the others' steps

	Reach    float64 // the largest step of any column
	Farthest int     // that column
}

// Rounds returns the rounds that are kept, the present one last.
func (c *Call) Rounds() []Round { return append(slices.Clip(c.past), c.Round) }

// Root returns the outer call during a recursion, and otherwise the call itself.
func (c *Call) Root() *Call {
	if c.Outer != nil {
		return c.Outer
	}
	return c
}

// Marks returns all that has befallen the call's rounds.
func (c *Call) Marks() (all Marks) {
	for _, r := range c.Rounds() {
		all |= r.Marks | r.Skipped
	}
	return all
}

// Averaged returns the last finished round, if there is one.
func (c *Call) Averaged() (r Round, ok bool) {
	if c.Round.Finished || len(c.past) == 0 {
		return c.Round, c.Round.Finished
	}
	return c.past[len(c.past)-1], true
}

// newCall starts a call at its first round.
func newCall(e *engine.Event, outer *Call, scaled *engine.Scaled) *Call {
	c := &Call{Outer: outer, Scaled: scaled, Stride: 1, sum: make([]float64, len(e.Delta))}
	farthest := -1.0
	for k, w := range e.Weights {
		if w == 0 { // the column is off
			continue
		}
		c.Size++
		if reach := math.Abs(explain.Offset(*e, k)); reach > farthest {
			c.Across, farthest = k, reach
		}
	}
	c.begin(e)
	c.First = c.Round.Step
	return c
}

// after returns the present call once its next event has happened.
func (c *Call) after(e *engine.Event) *Call {
	switch {
	case e.Recursion && c.Outer == nil:
		return newCall(e, c, c.Scaled)
	case !e.Recursion:
		c = c.Root()
	}
	next := *c
	next.Latest = e
	switch e.Kind {
	case engine.KindRound:
		next.shelve()
		next.begin(e)
	case engine.KindCut:
		next.Round.Marks |= Cut
		next.Outliers = e.Columns
	case engine.KindRecurse:
		next.Round.Marks |= Recursed
		next.Outliers = e.Columns
	case engine.KindSplice:
		next.Step = e.Delta
		next.Spliced = true
		next.Round.Step = next.place(e.Delta)
	case engine.KindTruncate:
		next.Round.Marks |= Truncated
	case engine.KindReweight:
		next.finish(e)
	default:
	}
	return &next
}

func (c *Call) begin(e *engine.Event) {
	c.Solved, c.Latest = e, e
	c.Outliers = nil
	c.Step = e.Delta
	c.Spliced = false
	c.Round = Round{Number: e.Round, Weights: poolWeights(e), Step: c.place(e.Delta)}
}

func (c *Call) finish(e *engine.Event) {
	if !c.Round.Marks.Has(Cut) {
		c.sum = floats.AddTo(make([]float64, len(c.sum)), c.sum, e.Delta)
	}
	c.Round.Weights = poolWeights(e)
	c.Round.Average = c.place(floats.ScaleTo(make([]float64, len(c.sum)), 1/float64(e.Round), c.sum))
	c.Round.Finished = true
}

// shelve moves the present round to the end of the past, and thins out what lies before it.
func (c *Call) shelve() {
	if len(c.past) >= keptRounds {
		c.Stride *= 2
	}
	kept := make([]Round, 0, len(c.past)+1)
	var skipped Marks
	for _, r := range c.Rounds() {
		r.Skipped |= skipped
		skipped = r.Skipped | r.Marks
		if r.Number == 1 || r.Number%c.Stride == 0 || r.Number == c.Round.Number {
			kept = append(kept, r)
			skipped = 0
		}
	}
	c.past = kept
}

// place measures a step with the weights of the present ball.
func (c *Call) place(step []float64) (p Place) {
	e := c.Solved
	var squares, weight float64
	for k, w := range e.Weights {
		y := step[k]
		if e.Center != nil {
			y -= e.Center[k]
		}
		y /= e.Vars.Radius
		if math.Abs(y) > p.Reach {
			p.Reach, p.Farthest = math.Abs(y), explain.Column(*e, k)
		}
		if k == c.Across {
			p.Across = y
			continue
		}
		squares += w * y * y
		weight += w
	}
	if weight > 0 {
		p.Up = math.Sqrt(squares / weight)
	}
	return p
}

func poolWeights(e *engine.Event) []Weight {
	pooled := make([]Weight, min(len(e.Weights), keptWeights))
	for k, w := range e.Weights {
		if bin := &pooled[k*len(pooled)/len(e.Weights)]; w > bin.Value {
			*bin = Weight{explain.Column(*e, k), w}
		}
	}
	return slices.DeleteFunc(pooled, func(w Weight) bool { return w.Value == 0 })
}
