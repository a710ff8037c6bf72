package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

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
		case converged(e):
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

// SameCount reports whether two counts of passes or iterations are written alike.
func SameCount(a, b float64) bool { return math.Round(a) == math.Round(b) }

// SameTime reports whether two times, in seconds, differ by no more than those of one solver run twice might.
func SameTime(a, b float64) bool { return math.Abs(a-b) <= max(0.1*min(a, b), 50e-6) }

// Places gives each entrant of Standings its place: "3", or "=3" if it is shared, or "" before it has started.
// An entrant ties with the first of a group, so a chain of near ties does not become one.
func Places(order []stepper.Entrant, cost func(stepper.Lap) float64, same func(a, b float64) bool) []string {
	tied := func(a, b stepper.Entrant) bool {
		if converged(a) || converged(b) {
			return converged(a) && converged(b) && same(cost(Last(a)), cost(Last(b)))
		}
		return Last(b).Error <= 1.01*Last(a).Error
	}
	places, first := make([]string, len(order)), 0
	for k, e := range order {
		switch {
		case len(e.Laps) == 0:
		case k > 0 && tied(order[first], e):
			places[k] = "=" + strconv.Itoa(first+1)
			places[first] = places[k]
		default:
			first = k
			places[k] = strconv.Itoa(k + 1)
		}
	}
	return places
}

func converged(e stepper.Entrant) bool { return e.Finished && e.Status == engine.Converged }

// Standing says in a few words where an entrant is.
func Standing(e stepper.Entrant) string {
	lap := Last(e)
	switch {
	case !e.Finished && lap.Warm.Done < lap.Warm.Steps:
		return fmt.Sprintf("warm start %d%%", 100*lap.Warm.Done/lap.Warm.Steps)
	case e.Finished && EndedWarm(e.Status, lap.Iteration, lap.Warm):
		return standing(e) + "*"
	}
	return standing(e)
}

// RaceNote explains the * of a Standing, or returns "" if no entrant has one.
func RaceNote(field []stepper.Entrant) string {
	for _, e := range field {
		if lap := Last(e); e.Finished && EndedWarm(e.Status, lap.Iteration, lap.Warm) {
			return "* in its warm start, after " + WarmSteps(lap.Warm) + ": MWUfull never ran"
		}
	}
	return ""
}

func standing(e stepper.Entrant) string {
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
