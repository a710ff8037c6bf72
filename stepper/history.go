package stepper

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
)

// Mark is the little that is kept of every event.
type Mark struct {
	Objective, Error        float64
	Passes, MaxWeight, Norm float32
	Iteration               int32
	Phase                   engine.Phase
	Kind                    engine.Kind
	Depth                   uint8 // of the call stack

	rose, stalled, failed bool
}

// Span sums up a stretch of marks.
type Span struct {
	MinObjective, MaxObjective float64
	MinError, MaxError         float64
	kinds, phases              uint32
}

// HasKind reports whether an event of that kind is in the span.
func (s Span) HasKind(k engine.Kind) bool { return s.kinds>>k&1 == 1 }

// HasPhase reports whether an event of that phase is in the span.
func (s Span) HasPhase(p engine.Phase) bool { return s.phases>>p&1 == 1 }

var emptySpan = Span{
	MinObjective: math.Inf(1), MaxObjective: math.Inf(-1), MinError: math.Inf(1), MaxError: math.Inf(-1),
}

func (s *Span) merge(t Span) {
	s.MinObjective, s.MaxObjective = min(s.MinObjective, t.MinObjective), max(s.MaxObjective, t.MaxObjective)
	s.MinError, s.MaxError = min(s.MinError, t.MinError), max(s.MaxError, t.MaxError)
	s.kinds, s.phases = s.kinds|t.kinds, s.phases|t.phases
}

func (m *Mark) span() Span {
	return Span{m.Objective, m.Objective, m.Error, m.Error, 1 << m.Kind, 1 << m.Phase}
}

const pageSize = 256

// page is written once, in order, so a History can be read while it grows.
type page struct {
	marks [pageSize]Mark
	span  Span // valid once the page is full
}

// History is the marks of a run's first events. It does not change, and any
// goroutine may read it.
type History struct {
	pages []*page
	count int
}

// Len returns the number of marks.
func (h History) Len() int { return h.count }

// Mark returns the mark of a step below Len.
func (h History) Mark(step int) Mark { return *h.mark(step) }

func (h History) mark(step int) *Mark { return &h.pages[step/pageSize].marks[step%pageSize] }

// Done reports whether the history reaches the end of the run.
func (h History) Done() bool { return h.count > 0 && h.mark(h.count-1).Kind == engine.KindDone }

// Span sums up the steps from ≤ step < to, in far less time than visiting them takes.
func (h History) Span(from, to int) Span {
	span := emptySpan
	for step, to := max(from, 0), min(to, h.count); step < to; {
		if step%pageSize == 0 && step+pageSize <= to {
			span.merge(h.pages[step/pageSize].span)
			step += pageSize
		} else {
			span.merge(h.mark(step).span())
			step++
		}
	}
	return span
}

// Last returns the last step up to the given one that meets the condition, or -1.
func (h History) Last(step int, meets Condition) int {
	for step = min(step, h.count-1); step >= 0; step-- {
		if meets(h, step) {
			return step
		}
	}
	return -1
}

// stallWindow is the number of moves of x over which a stall is judged.
const stallWindow = 50

// recorder extends a history.
type recorder struct {
	History
	infeasible bool
	moves      []int // the steps of the latest moves of x
	stalled    bool
}

func (r *recorder) add(e *engine.Event) {
	m := Mark{
		Objective: e.Objective, Error: e.Error, Passes: float32(e.Passes), MaxWeight: float32(e.Vars.MaxWeight),
		Norm: float32(e.Vars.Norm), Iteration: int32(e.Iteration), Phase: e.Phase, Kind: e.Kind, Depth: uint8(len(e.Stack)),
		failed: slices.ContainsFunc(e.Checks, func(c engine.Check) bool { return c.Outcome == engine.Fails }),
	}
	if e.Kind == engine.KindIterate {
		before := r.mark(r.count - 1).Objective
		m.rose = e.Vars.Change > 0 || m.Objective > before+1e-12*(1+math.Abs(before))
		r.judgeStall(&m)
	}
	m.stalled = r.stalled

	if r.count%pageSize == 0 {
		r.pages = append(r.pages, &page{span: emptySpan})
	}
	last := r.pages[len(r.pages)-1]
	last.marks[r.count%pageSize] = m
	last.span.merge(m.span())
	r.count++
}

// judgeStall looks for an error that stays level. While the factors of a
// feasible problem are travelling, that is a plateau which will end.
func (r *recorder) judgeStall(m *Mark) {
	if r.moves = append(r.moves, r.count); len(r.moves) <= stallWindow {
		return
	}
	then := r.mark(r.moves[0])
	r.moves = r.moves[1:]
	travelling := math.Abs(float64(m.Norm-then.Norm)) > 0.5
	r.stalled = math.Abs(m.Error-then.Error) < 0.01*then.Error && (r.infeasible || !travelling)
}
