package stepper

import (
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
	c.events[e.Step] = &e
	c.order = append(c.order, e.Step)
	c.bytes += sizeOf(&e)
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
