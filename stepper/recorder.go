package stepper

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
)

// stallWindow is the number of moves of x over which a stall is judged.
const stallWindow = 50

// recorder extends a history.
type recorder struct {
	History
	infeasible bool
	moves      []int // the steps of the latest moves of x
	stalled    bool
	totals     []int32 // of the events with each of the verdicts
}

func (r *recorder) add(e *engine.Event) {
	m := Mark{
		Objective: e.Objective,
		Error:     e.Error,
		Passes:    float32(e.Passes),
		MaxWeight: float32(e.Vars.MaxWeight),
		Norm:      float32(e.Vars.Norm),
		Iteration: int32(e.Iteration),
		Phase:     e.Phase,
		Kind:      e.Kind,
		Depth:     uint8(len(e.Stack)),
		failed:    slices.ContainsFunc(e.Checks, func(c engine.Check) bool { return c.Outcome == engine.Fails }),
	}
	if e.Kind == engine.KindIterate {
		before := r.mark(r.count - 1).Objective
		m.rose = e.Vars.Change > 0 || m.Objective > before+1e-12*(1+math.Abs(before))
		r.judgeStall(&m)
	}
	m.stalled = r.stalled

	if r.count%pageSize == 0 {
		r.pages = append(r.pages, &page{span: emptySpan, before: slices.Clone(r.totals)})
	}
	m.verdicts = r.countChecks(e.Checks)
	last := r.pages[len(r.pages)-1]
	last.marks[r.count%pageSize] = m
	last.span.merge(m.span())
	r.count++
}

// judgeStall looks for an error that stays level. While the factors of a
// feasible problem are travelling, that is a plateau which will end.
func (r *recorder) judgeStall(m *Mark) {
	r.moves = append(r.moves, r.count)
	if len(r.moves) <= stallWindow {
		return
	}
	then := r.mark(r.moves[0])
	r.moves = r.moves[1:]
	travelling := math.Abs(float64(m.Norm-then.Norm)) > 0.5
	r.stalled = math.Abs(m.Error-then.Error) < 0.01*then.Error && (r.infeasible || !travelling)
}
