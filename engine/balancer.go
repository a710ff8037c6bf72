package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sdd"
)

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
	reducible := &ReducibleError{Components: b.components}
	source := int32(b.components)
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
		top := math.Inf(-1)
		for _, k := range entries {
			top = max(top, b.log(k))
		}
		sum := 0.0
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

func (b *balancer) newtonStep(ctx context.Context, step *damped, solver *sdd.Solver, eps float64) {
	const halfRange = 300 // keeps the squares of the weights finite
	// Components are independent, so each is measured against its own largest entry.
	n := len(b.x)
	top := slices.Repeat([]float64{math.Inf(-1)}, b.components)
	for k, e := range b.entries {
		top[b.component[e.U]] = max(top[b.component[e.U]], b.log(int32(k)))
	}
	graph := sdd.Graph{Vertices: n, List: slices.Clone(b.entries)}
	q := quadratic{h: graph, rounding: lineRounding}
	for _, v := range []*[]float64{&q.grad, &q.sums, &q.metric, &q.shift, &q.b} {
		*v = make([]float64, n)
	}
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
			q.metric[j] = 1 / sum / sum
			mismatch = max(mismatch, 2*math.Abs(q.grad[j])/sum)
		}
	}
	if mismatch == 0 {
		return
	}

	delta := make([]float64, n)
	step.near = false // the sweep may have changed any line
	step.direction(ctx, solver, delta, q, mismatch, eps/4)
	// Where the heavy lines are balanced already, the slope is their rounding.
	slope := min(floats.Dot(q.grad, delta), -math.SmallestNonzeroFloat64)
	length, _ := lineSearch(slope, step.longest(delta), func(t float64) (change, noise float64) {
		for _, e := range graph.List {
			term := e.W * math.Expm1(t*(delta[e.U]-delta[e.V]))
			change += term
			noise += 4e-16 * math.Abs(term)
		}
		return change, min(noise, math.MaxFloat64/2)
	})
	step.adapt(length, delta)
	floats.AddScaled(b.x, length, delta)
}
