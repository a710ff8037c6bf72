package stepper

import "sort"

// checkpoint is a pass that has yet to yield the event at step next. The
// zero value stands for the start.
type checkpoint struct {
	pass       pass
	next, size int
}

// resume returns a new pass from here, and leaves the checkpoint for the next time.
func (c checkpoint) resume(from source) (pass, error) {
	if c.pass == nil {
		return from.start()
	}
	fork, _ := c.pass.fork()
	return fork, nil
}

// checkpoints stay evenly spread: when there are too many, every other one
// goes and new ones are taken half as often.
type checkpoints struct {
	budget  budget
	list    []checkpoint
	spacing int
	bytes   int
}

func (c *checkpoints) offer(head pass, next int) {
	if len(c.list) > 0 && next-c.list[len(c.list)-1].next < c.spacing {
		return
	}
	fork, size := head.fork()
	if fork == nil {
		return
	}
	c.list = append(c.list, checkpoint{fork, next, size})
	c.bytes += size
	if !c.budget.exceeded(c.bytes, len(c.list)) {
		return
	}
	var kept []checkpoint
	c.bytes = 0
	for k := 1; k < len(c.list); k += 2 {
		kept = append(kept, c.list[k])
		c.bytes += c.list[k].size
	}
	c.list = kept
	c.spacing = next / max(len(kept), 1)
}

// before returns the last checkpoint that reaches step, or the zero one for the start.
func (c *checkpoints) before(step int) checkpoint {
	if k := sort.Search(len(c.list), func(k int) bool { return c.list[k].next > step }); k > 0 {
		return c.list[k-1]
	}
	return checkpoint{}
}
