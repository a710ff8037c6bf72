package stepper

import (
	"sort"
	"unsafe"

	"github.com/matscale/matscale/engine"
)

// budget limits a store to some bytes, but always allows a few items, so that
// a large problem can still step back without a replay each time.
type budget struct{ bytes, items int }

var defaultBudget = budget{bytes: 12 << 20, items: 16}

func (b budget) exceeded(bytes, items int) bool { return bytes > b.bytes && items > b.items }

// cache holds the events computed last.
type cache struct {
	budget budget
	events map[int]*engine.Event
	order  []int
	bytes  int
}

func (c *cache) get(step int) (engine.Event, bool) {
	if e := c.events[step]; e != nil {
		return *e, true
	}
	return engine.Event{}, false
}

func (c *cache) put(e engine.Event) {
	if c.events == nil {
		c.events = map[int]*engine.Event{}
	}
	if c.events[e.Step] != nil {
		return
	}
	c.events[e.Step], c.order, c.bytes = &e, append(c.order, e.Step), c.bytes+sizeOf(&e)
	for c.budget.exceeded(c.bytes, len(c.order)) {
		c.bytes -= sizeOf(c.events[c.order[0]])
		delete(c.events, c.order[0])
		c.order = c.order[1:]
	}
}

func sizeOf(e *engine.Event) int {
	values := len(e.X) + len(e.Weights) + len(e.Delta) + len(e.Center) + len(e.Coupled) + len(e.Mirror) +
		len(e.Residuals) + len(e.Columns)
	if e.Factors != nil {
		values += len(e.Factors.LogRows) + len(e.Factors.LogCols)
	}
	return int(unsafe.Sizeof(*e)) + 8*values + len(e.Checks)*int(unsafe.Sizeof(engine.Check{}))
}

// checkpoint is a run that has yet to yield the event at step next.
type checkpoint struct {
	run        *engine.Run
	next, size int
}

// checkpoints stay evenly spread: when there are too many, every other one
// goes and new ones are taken half as often.
type checkpoints struct {
	budget  budget
	list    []checkpoint
	spacing int
	bytes   int
}

func (c *checkpoints) offer(run *engine.Run, next int) {
	if len(c.list) > 0 && next-c.list[len(c.list)-1].next < c.spacing {
		return
	}
	fork, size := run.Fork()
	if fork == nil {
		return
	}
	c.list, c.bytes = append(c.list, checkpoint{fork, next, size}), c.bytes+size
	if !c.budget.exceeded(c.bytes, len(c.list)) {
		return
	}
	var kept []checkpoint
	c.bytes = 0
	for k := 1; k < len(c.list); k += 2 {
		kept, c.bytes = append(kept, c.list[k]), c.bytes+c.list[k].size
	}
	c.list, c.spacing = kept, next/max(len(kept), 1)
}

// before returns the last checkpoint that reaches step, or the zero one for the start.
func (c *checkpoints) before(step int) checkpoint {
	if k := sort.Search(len(c.list), func(k int) bool { return c.list[k].next > step }); k > 0 {
		return c.list[k-1]
	}
	return checkpoint{}
}
