package engine

import (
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
		change, noise = changeAt(length)
		if change <= armijo*length*slope+noise {
			break
		}
	}
	for length >= 1 && 2*length <= longest {
		further, noise := changeAt(2 * length)
		if !(further < change-noise) {
			break
		}
		length *= 2
		change = further
	}
	return length, change
}

// take moves x by length·δ.
func (r *Run) take(delta []float64, length, change float64, line int) Event {
	checks := r.checkTaylor(length, delta, change)
	r.moveBy(length, delta)
	vars := Vars{StepLength: length, Change: change}
	return Event{Kind: KindIterate, Line: line, Delta: delta, Checks: checks, Vars: vars}
}

func (r *Run) searchFrom(delta []float64, longest float64) (length, change float64) {
	return lineSearch(floats.Dot(r.at.grad, delta), longest, func(t float64) (float64, float64) {
		return r.obj.change(r.at, t, delta)
	})
}
