package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// Balanced is the outcome of Balance. Entry (i, j) of the balanced matrix is
// Aᵢⱼ·exp(LogFactors[i] − LogFactors[j]).
type Balanced struct {
	Status     Status
	LogFactors []float64

	// Error is the largest |row sum − column sum| over their mean, with the
	// diagonal, which balancing cannot change, left out.
	Error      float64
	Iterations int
}

// ReducibleError says that no finite factors balance a matrix: entries lead
// out of a set of indices and none lead back, so those could only vanish.
type ReducibleError struct {
	Indices    []int // such a set
	Components int   // strongly connected, in the whole matrix
	OneWay     int   // entries between components
}

func (e *ReducibleError) Error() string {
	return fmt.Sprintf("the matrix is reducible: %d entries join its %d components one way only",
		e.OneWay, e.Components)
}

// Unwrap returns ErrNotScalable.
func (e *ReducibleError) Unwrap() error { return ErrNotScalable }

// Balance finds D so that each row of D·A·D⁻¹ has the same sum as its column.
// It minimises the sum of all entries, whose Hessian is again a Laplacian,
// with Newton's steps. Of the options it uses Epsilon, MaxIterations, Seed and
// Progress. To balance ℓp norms, pass |A|ᵖ and divide the log factors by p.
func Balance(ctx context.Context, a *Matrix, o Options) (Balanced, error) {
	if d, n := a.Dims(); d != n {
		return Balanced{}, fmt.Errorf("only a square matrix can be balanced, and this one is %d×%d", d, n)
	}
	if err := o.Validate(); err != nil {
		return Balanced{}, err
	}
	b, err := newBalancer(a)
	if err != nil {
		return Balanced{}, err
	}
	eps := cmp.Or(o.Epsilon, DefaultEpsilon)
	solver := sdd.Solver{Seed: o.Seed}
	var step damped
	best := Balanced{Error: math.Inf(1)}
	milestone, milestoneAt := math.Inf(1), 0
	for k := 0; ; k++ {
		mismatch := b.mismatch()
		best.Iterations = k
		if mismatch < best.Error {
			best.Error = mismatch
			best.LogFactors = slices.Clone(b.x)
		}
		if mismatch < milestone/2 {
			milestone, milestoneAt = mismatch, k
		}
		if o.Progress != nil {
			o.Progress(Progress{Iteration: k, Error: mismatch})
		}
		switch {
		case mismatch <= eps:
			best.Status = Converged
		case ctx.Err() != nil:
			best.Status = Interrupted
		case k >= cmp.Or(o.MaxIterations, DefaultMaxIterations):
			best.Status = IterationLimit
		case k-milestoneAt > 2000:
			best.Status = Stalled
		default:
			b.sweep()
			b.newtonStep(ctx, &step, &solver, eps)
			continue
		}
		floats.AddConst(-floats.Sum(best.LogFactors)/float64(len(b.x)), best.LogFactors)
		return best, nil
	}
}
