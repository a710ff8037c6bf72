package stepper

import (
	"math"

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
	verdicts              uint16 // an index into the history's
}

// Span sums up a stretch of marks.
type Span struct {
	MinObjective, MaxObjective float64
	MinError, MaxError         float64
	kinds, phases              uint64 // a bit for each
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
	s.kinds |= t.kinds
	s.phases |= t.phases
}

func (m *Mark) span() Span {
	return Span{m.Objective, m.Objective, m.Error, m.Error, 1 << m.Kind, 1 << m.Phase}
}

const pageSize = 256

// page is written once, in order, so a History can be read while it grows.
type page struct {
	marks [pageSize]Mark
	span  Span // valid once the page is full

	before []int32 // how many earlier events had each of the history's verdicts
}

// History is the marks of a run's first events. It does not change, and any
// goroutine may read it.
type History struct {
	pages    []*page
	count    int
	verdicts []verdicts // only ever appended to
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
	to = min(to, h.count)
	for step := max(from, 0); step < to; {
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
