package engine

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
