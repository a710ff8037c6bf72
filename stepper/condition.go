package stepper

import (
	"slices"

	"github.com/matscale/matscale/engine"
)

// Condition says whether to stop at a step. It may look at that mark and
// earlier ones only, so that it works in both directions.
type Condition func(h History, step int) bool

func anyEvent(History, int) bool { return true }

// NotableKinds returns the rare events that are worth a pause, rarest first.
func NotableKinds() []engine.Kind { return slices.Clone(notable) }

var notable = []engine.Kind{
	engine.KindTruncate, engine.KindRecurse, engine.KindFallback, engine.KindWarmDone, engine.KindBlocks,
	engine.KindExitCut, engine.KindCut, engine.KindRestart, engine.KindExitAverage,
}

// Notable stops at an event of one of the NotableKinds.
func Notable(h History, step int) bool { return slices.Contains(notable, h.mark(step).Kind) }

// Iterate stops where x has moved.
func Iterate(h History, step int) bool { return h.mark(step).Kind == engine.KindIterate }

// OutOf stops once the innermost routine of e has returned.
func OutOf(e engine.Event) Condition {
	return func(h History, step int) bool { return int(h.mark(step).Depth) < len(e.Stack) }
}
