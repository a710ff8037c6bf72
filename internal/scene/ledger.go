package scene

import (
	"context"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/stepper"
)

// Ledger works out the Call at a run's cursor. A Call depends on its own events
// alone, so it is the same whichever way the cursor came. The zero value is
// ready for one run.
type Ledger struct {
	first int // the step of the call's first round

	// states are the call at some of its events, ever sparser toward its
	// start, so that going back a little repeats little.
	states []*Call
}

// At returns the latest call up to the cursor, or nil before the first round.
func (l *Ledger) At(ctx context.Context, p *engine.Problem, run *stepper.Stepper) (*Call, error) {
	h, cursor := run.History(), run.Event().Step
	if !h.Span(0, cursor+1).HasKind(engine.KindRound) {
		return nil, nil
	}
	weighted := func(h stepper.History, step int) bool { return h.Mark(step).MaxWeight > 0 }
	last := h.Last(cursor, weighted)
	first := 1 + h.Last(last, func(h stepper.History, step int) bool { return !weighted(h, step) })
	l.states = slices.DeleteFunc(l.states, func(c *Call) bool { return first != l.first || c.Latest.Step > last })
	l.first = first

	if len(l.states) == 0 {
		e, err := run.At(ctx, first)
		if err != nil {
			return nil, err
		}
		scaled, err := p.Scale(e.X)
		if err != nil {
			return nil, err
		}
		l.keep(newCall(&e, nil, scaled))
	}
	call := l.states[len(l.states)-1]
	for call.Latest.Step < last {
		e, err := run.At(ctx, call.Latest.Step+1)
		if err != nil {
			return nil, err
		}
		call = call.after(&e)
		l.keep(call)
	}
	return call, nil
}

// keep adds a state. One whose number 2ᵏ divides outlives 4·2ᵏ events, while memory lasts.
func (l *Ledger) keep(newest *Call) {
	l.states = slices.DeleteFunc(append(l.states, newest), func(c *Call) bool {
		number := c.Latest.Step - l.first
		return number > 0 && newest.Latest.Step-c.Latest.Step >= 4*(number&-number)
	})
	const budget, bytesPerColumn, fewest = 32 << 20, 48, 4
	most := max(budget/(bytesPerColumn*len(newest.Latest.X)), fewest)
	l.states = slices.Delete(l.states, 0, max(len(l.states)-most, 0))
}
