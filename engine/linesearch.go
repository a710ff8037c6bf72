package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	armijo       = 1e-4
	longestStep  = 16
	shortestStep = 1e-12
)

// lineSearch halves the step from 1 until Armijo's condition holds. If 1 holds
// already, it doubles up to longest while f falls. It returns 0 when the
// direction does not descend.
func lineSearch(slope, longest float64, changeAt func(t float64) (change, noise float64)) (length, change float64) {
	if !(slope < 0) {
		return 0, 0
	}
	for length = 1; ; length /= 2 {
		if length < shortestStep {
			return 0, 0
		}
		var noise float64
		if change, noise = changeAt(length); change <= armijo*length*slope+noise {
			break
		}
	}
	for length >= 1 && 2*length <= longest {
		further, noise := changeAt(2 * length)
		if !(further < change-noise) {
			break
		}
		length, change = 2*length, further
	}
	return length, change
}

// move steps along δ as the profile says, and returns the event for it. It
// reports false, and stays, if δ is no way down.
func (r *Run) move(delta []float64, line int) (Event, bool) {
	length, change := r.params.fixedStep, 0.0
	if length == 0 {
		// The line search may stretch δ, but not beyond the diameter.
		longest := float64(longestStep)
		for j, d := range delta {
			delta[j] = clamp(d, min(-r.diameter-r.at.x[j], 0), max(r.diameter-r.at.x[j], 0))
			if d != 0 {
				longest = min(longest, max(1, (r.diameter-r.at.x[j]*math.Copysign(1, d))/math.Abs(d)))
			}
		}
		if length, change = r.searchFrom(delta, longest); length == 0 {
			return Event{}, false
		}
	} else {
		change, _ = r.obj.change(r.at, length, delta)
	}
	return r.take(delta, length, change, line), true
}

// take moves x by length·δ.
func (r *Run) take(delta []float64, length, change float64, line int) Event {
	checks := r.checkTaylor(length, delta, change)
	r.moveTo(r.obj.step(r.at, length, delta))
	return Event{Kind: KindIterate, Line: line, Delta: delta, Checks: checks, Vars: Vars{StepLength: length, Change: change}}
}

func (r *Run) searchFrom(delta []float64, longest float64) (length, change float64) {
	return lineSearch(floats.Dot(r.at.grad, delta), longest, func(t float64) (float64, float64) {
		return r.obj.change(r.at, t, delta)
	})
}
