package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// Last returns an entrant's latest lap.
func Last(e stepper.Entrant) stepper.Lap {
	if len(e.Laps) == 0 {
		return stepper.Lap{}
	}
	return e.Laps[len(e.Laps)-1]
}

// Standings orders those that converged by their cost, and the rest by their error.
func Standings(field []stepper.Entrant, cost func(stepper.Lap) float64) []stepper.Entrant {
	key := func(e stepper.Entrant) (int, float64) {
		switch {
		case len(e.Laps) == 0:
			return 2, 0
		case e.Finished && e.Status == engine.Converged:
			return 0, cost(Last(e))
		}
		return 1, Last(e).Error
	}
	return slices.SortedStableFunc(slices.Values(field), func(a, b stepper.Entrant) int {
		classA, valueA := key(a)
		classB, valueB := key(b)
		return cmp.Or(classA-classB, cmp.Compare(valueA, valueB))
	})
}

// Standing says in a word or two where an entrant is.
func Standing(e stepper.Entrant) string {
	switch {
	case len(e.Laps) == 0:
		return "waiting"
	case !e.Finished:
		return "running"
	case e.Status == engine.Interrupted:
		return "out of time"
	case e.Status == engine.IterationLimit:
		return "at limit"
	}
	return e.Status.String()
}

// Rate writes an entrant's fitted rate.
func Rate(e stepper.Entrant) string {
	rate, ok := e.Rate()
	switch {
	case !ok:
		return "–"
	case rate.Power != 0:
		return fmt.Sprintf("k^%.2f", rate.Power)
	case rate.Factor > 0.99 && rate.Factor < 1:
		return fmt.Sprintf("×(1−%.1e)", 1-rate.Factor)
	}
	return "×" + words.Number(rate.Factor, 2)
}
