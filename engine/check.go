package engine

import "math"

// Lemma names one of the paper's guarantees.
type Lemma uint8

// The guarantees that a run can check. Each is the inequality that the proof
// uses, at the run's own constants; docs/algorithms.md states them.
const (
	GradientGain Lemma = iota // Corollary 4.5
	CouplingStep              // Lemma 4.10
	TaylorLower               // Lemma 5.1, its first inequality
	TaylorUpper               // and its second
	WeightsValid              // w ∈ Δ
	InsideBall                // never reported: δ is put in the ball by scaling it
	Regret                    // Lemma A.1, for one round
	BasicAverage              // Lemma 6.1's bound on the norm
	FullAverage               // Lemma 8.4's bound on the norm
	BallValue                 // Lemma A.4: a round's δ is as good as a point of the box
	BasicValue                // Lemma 6.1's bound on the model's value
	FullValue                 // Lemma 8.4(a), the same for MWUfull's average
	CutValue                  // Lemma 8.4(b), the same for the sum of its cuts
)

func (l Lemma) String() string {
	return nameOf(l, []string{
		"Corollary 4.5", "Lemma 4.10", "Lemma 5.1 lower", "Lemma 5.1 upper", "w ∈ Δ", "ball",
		"Lemma A.1", "Lemma 6.1", "Lemma 8.4", "Lemma A.4", "Lemma 6.1 value", "Lemma 8.4(a)", "Lemma 8.4(b)",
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

// free also spares the products with a sparsified H.
func (s *secondOrder) free(compute func()) {
	work := s.linear.Work
	s.Run.free(compute)
	s.linear.Work = work
}
