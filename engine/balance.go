package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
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
	return fmt.Sprintf("the matrix is reducible: %d entries join its %d components one way only", e.OneWay, e.Components)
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
	eps, solver := cmp.Or(o.Epsilon, DefaultEpsilon), sdd.Solver{Seed: o.Seed}
	var newton damped
	best, milestone, milestoneAt := Balanced{Error: math.Inf(1)}, math.Inf(1), 0
	for k := 0; ; k++ {
		mismatch := b.mismatch()
		if best.Iterations = k; mismatch < best.Error {
			best.Error, best.LogFactors = mismatch, slices.Clone(b.x)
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
			b.newtonStep(ctx, &newton, &solver, eps)
			continue
		}
		floats.AddConst(-floats.Sum(best.LogFactors)/float64(len(b.x)), best.LogFactors)
		return best, nil
	}
}

// balancer holds the entries off the diagonal, as logarithms.
type balancer struct {
	entries []sdd.Edge // from row U to column V
	out, in [][]int32  // entries by row and by column
	x       []float64

	component  []int32
	components int
}

func newBalancer(a *Matrix) (*balancer, error) {
	n, _ := a.Dims()
	b := &balancer{out: make([][]int32, n), in: make([][]int32, n), x: make([]float64, n)}
	b.components, b.component = flow.Components(n, func(i int32) ([]int32, int32) {
		js, _ := a.stored.Row(int(i))
		return js, 0
	})
	reducible, source := &ReducibleError{Components: b.components}, int32(b.components)
	for i := range int32(n) {
		js, stored := a.stored.Row(int(i))
		for k, j := range js {
			if b.component[i] != b.component[j] {
				reducible.OneWay++
				source = min(source, b.component[i])
			}
			if i != j {
				at := int32(len(b.entries))
				b.out[i], b.in[j] = append(b.out[i], at), append(b.in[j], at)
				b.entries = append(b.entries, sdd.Edge{U: i, V: j, W: a.log(stored[k])})
			}
		}
	}
	if reducible.OneWay == 0 {
		return b, nil
	}
	for i, c := range b.component {
		if c == source {
			reducible.Indices = append(reducible.Indices, i)
		}
	}
	return nil, reducible
}

func (b *balancer) log(k int32) float64 {
	e := b.entries[k]
	return e.W + (b.x[e.U] - b.x[e.V])
}

// imbalance returns log(row sum / column sum) at index i.
func (b *balancer) imbalance(i int) float64 {
	if len(b.out[i]) == 0 {
		return 0
	}
	logSum := func(entries []int32) float64 {
		top, sum := math.Inf(-1), 0.0
		for _, k := range entries {
			top = max(top, b.log(k))
		}
		for _, k := range entries {
			sum += math.Exp(b.log(k) - top)
		}
		return top + math.Log(sum)
	}
	return logSum(b.out[i]) - logSum(b.in[i])
}

func (b *balancer) mismatch() (worst float64) {
	for i := range b.x {
		worst = max(worst, 2*math.Tanh(math.Abs(b.imbalance(i))/2))
	}
	return worst
}

// sweep balances each index in turn (Osborne, 1960). It reaches lines that are
// too light for the line search to notice.
func (b *balancer) sweep() {
	for i := range b.x {
		b.x[i] -= b.imbalance(i) / 2
	}
}

func (b *balancer) newtonStep(ctx context.Context, newton *damped, solver *sdd.Solver, eps float64) {
	const halfRange = 300 // keeps the squares of the weights finite
	// Components are independent, so each is measured against its own largest entry.
	n, top := len(b.x), slices.Repeat([]float64{math.Inf(-1)}, b.components)
	for k, e := range b.entries {
		top[b.component[e.U]] = max(top[b.component[e.U]], b.log(int32(k)))
	}
	graph := sdd.Graph{Vertices: n, List: slices.Clone(b.entries)}
	q := quadratic{h: graph, grad: make([]float64, n), sums: make([]float64, n), metric: make([]float64, n)}
	for k, e := range b.entries {
		w := math.Exp(max(b.log(int32(k))-top[b.component[e.U]]+halfRange, -halfRange))
		graph.List[k].W = w
		q.grad[e.U] += w
		q.grad[e.V] -= w
	}
	graph.Diagonal(q.sums)
	q.scale = q.sums
	mismatch := 0.0
	for j, sum := range q.sums {
		if sum > 0 { // the metric makes residuals relative, as the error is
			q.metric[j], mismatch = 1/sum/sum, max(mismatch, 2*math.Abs(q.grad[j])/sum)
		}
	}
	if mismatch == 0 {
		return
	}

	delta := make([]float64, n)
	newton.near = false // the sweep may have changed any line
	newton.direction(ctx, solver, delta, q, mismatch, eps/4)
	// Where the heavy lines are balanced already, the slope is their rounding.
	slope := min(floats.Dot(q.grad, delta), -math.SmallestNonzeroFloat64)
	length, _ := lineSearch(slope, newton.longest(delta), func(t float64) (change, noise float64) {
		for _, e := range graph.List {
			term := e.W * math.Expm1(t*(delta[e.U]-delta[e.V]))
			change, noise = change+term, noise+4e-16*math.Abs(term)
		}
		return change, min(noise, math.MaxFloat64/2)
	})
	newton.adapt(length, delta)
	floats.AddScaled(b.x, length, delta)
}
