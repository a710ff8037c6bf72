package stepper_test

import (
	"reflect"
	"testing"

	"github.com/matscale/matscale/engine"
)

func TestAheadLeavesTheCursorAndItsHistory(t *testing.T) {
	o := engine.Options{Algorithm: engine.Scaling3}
	events, s := straight(t, "outliers", o), start(t, "outliers", o)
	for _, step := range []int{30, 5, len(events) + 9} {
		h, err := s.Ahead(t.Context(), step)
		if err != nil || h.Len() != min(step+1, len(events)) || s.History().Len() != 1 || s.Event().Step != 0 {
			t.Fatalf("ahead to %d: %d marks, of which %d show; %v", step, h.Len(), s.History().Len(), err)
		}
	}
	for e, err := range s.All(t.Context()) {
		if err != nil || !reflect.DeepEqual(e, events[e.Step]) || s.History().Len() != e.Step+1 {
			t.Fatalf("step %d differs, with %d marks; %v", e.Step, s.History().Len(), err)
		}
	}
}
