package engine

import "math"

// Lemma names one of the paper's guarantees.
type Lemma uint8

// The guarantees that a run can check.
const (
	GradientGain Lemma = iota // Corollary 4.5
	CouplingStep              // Lemma 4.10
	TaylorLower               // Lemma 5.1, its first inequality
	TaylorUpper               // and its second
	WeightsValid              // w ∈ Δ
	InsideBall                // ‖δ−α‖²_w ≤ nR²
	Regret                    // Lemma A.1
	BasicAverage              // Lemma 6.1, corrected
	FullAverage               // Lemma 8.4's bound on the norm, corrected
)

func (l Lemma) String() string {
	return nameOf(l, []string{
		"Corollary 4.5", "Lemma 4.10", "Lemma 5.1 lower", "Lemma 5.1 upper", "w ∈ Δ", "ball",
		"Lemma A.1", "Lemma 6.1", "Lemma 8.4",
	})
}

// Outcome is the result of a check.
type Outcome uint8

// The outcomes.
const (
	DoesNotApply Outcome = iota
	Holds
	Fails
)

func (o Outcome) String() string { return nameOf(o, []string{"does not apply", "holds", "fails"}) }

// Check is an inequality Left ≤ Right with both sides evaluated on one step.
// It holds if it does so up to rounding.
type Check struct {
	Lemma       Lemma
	Outcome     Outcome
	Left, Right float64
	Why         string // names the hypothesis that is not met
}

// compare allows for rounding in terms of the given size.
func compare(lemma Lemma, left, right, size float64) Check {
	c := Check{Lemma: lemma, Outcome: Fails, Left: left, Right: right}
	if left <= right+1e-12*(math.Abs(left)+math.Abs(right))+1e-14*size {
		c.Outcome = Holds
	}
	return c
}

func exempt(lemma Lemma, why string) Check { return Check{Lemma: lemma, Why: why} }

// free runs a computation that only a check needs, and does not charge for it.
func (r *Run) free(compute func()) {
	passes := r.obj.passes
	compute()
	r.obj.passes = passes
}
