// Package sparsify replaces the Hessian by a Laplacian with fewer edges and
// nearly the same spectrum (Lemma A.3 of the paper).
//
// Each row of the scaled matrix adds a weighted clique on its columns to the
// Hessian. The cliques are sampled by effective resistance without being
// built. The proof's oversampling would keep every edge at practical sizes,
// so this samples less, measures the result, and samples more if it must.
package sparsify

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// Result is a Laplacian H with Low·H ⪯ exact ⪯ High·H as measured.
type Result struct {
	H sdd.Laplacian

	// Before counts the pairs of columns that share a row, once per row and
	// at most all pairs. After equals Before when H is the exact operator.
	Before, After int
	Low, High     float64

	// Work counts the nonzeros touched outside of the exact operator.
	Work float64
}

const (
	lanczosSteps = 40
	margin       = 1.02 // Lanczos sees the spectrum's ends from inside
	probes       = 12
)

// Sparsify returns H with H ⪯ exact ⪯ kappa·H. The exact operator must have
// hubs. It is returned itself when sampling would not leave fewer edges.
func Sparsify(ctx context.Context, exact sdd.Laplacian, kappa float64, seed uint64) Result {
	shape := exact.Shape()
	edges := exact.Network().Edges()
	n := shape.Size
	pairs := 0
	for star := range sdd.Stars(edges) {
		pairs += len(star) * (len(star) - 1) / 2
	}
	pairs = min(pairs, n*(n-1)/2)
	result := Result{H: exact, Before: pairs, After: pairs, Low: 1, High: 1}

	// Leverages add up to the number of vertices, and the error falls with
	// the square root of the samples per unit of leverage.
	spread := (kappa - 1) / (kappa + 1)
	rate := math.Log(float64(n)+1) / (2 * spread * spread)
	worthwhile := func() bool { return rate*float64(n+shape.Hubs) < 2*float64(pairs) }
	if !worthwhile() {
		return result
	}

	random := rand.New(rand.NewPCG(seed, 0))
	resistance, work := resistances(ctx, n+shape.Hubs, edges, random)
	result.Work = work
	for ; worthwhile() && ctx.Err() == nil; rate *= 1.6 {
		h := sample(n, edges, resistance, rate, random)
		bounds, work, ok := measure(ctx, exact, h, seed)
		result.Work += work
		if ok && bounds.Low > 0 && bounds.High/bounds.Low*margin*margin <= kappa && len(h.List) < pairs {
			scale := bounds.Low / margin
			for k := range h.List {
				h.List[k].W *= scale
			}
			result.H = h
			result.After = len(h.List)
			result.Low, result.High = margin, bounds.High/scale
			break
		}
	}
	return result
}

// regulariser returns a shift that makes l definite without hiding any edge
// that rounding would not, and the metric for its residuals.
func regulariser(l sdd.Laplacian) (shift, metric []float64) {
	n := l.Shape().Size
	shift, metric = make([]float64, n), make([]float64, n)
	l.Diagonal(shift)
	floor := 1e-6*floats.Sum(shift)/float64(n) + 1e-100
	for j, d := range shift {
		shift[j] = 1e-10 * (d + floor)
		metric[j] = 1 / (d + floor)
	}
	return shift, metric
}

// resistances estimates each edge's effective resistance from the voltages
// that a few random currents drive (Spielman and Srivastava, 2008).
func resistances(
	ctx context.Context, vertices int, edges []sdd.Edge, random *rand.Rand,
) (resistance []float64, work float64) {
	solver := sdd.Solver{Seed: random.Uint64()}
	graph := sdd.Graph{Vertices: vertices, List: edges}
	solver.Use(sdd.Metered{Laplacian: graph, Work: &solver.Work})
	shift, metric := regulariser(graph)
	resistance = make([]float64, len(edges))
	current, voltage := make([]float64, vertices), make([]float64, vertices)
	for range probes {
		clear(current)
		clear(voltage)
		for _, e := range edges {
			flow := math.Sqrt(e.W) * float64(2*random.IntN(2)-1)
			current[e.U] += flow
			current[e.V] -= flow
		}
		solver.Solve(ctx, voltage, sdd.System{Shift: shift, B: current, Tolerance: 1e-7, Metric: metric})
		for k, e := range edges {
			drop := voltage[e.U] - voltage[e.V]
			resistance[k] += drop * drop / probes
		}
	}
	// No estimate may fall below what the two ends' degrees allow, or rise
	// above the edge's own resistance.
	for k, e := range edges {
		resistance[k] = min(max(resistance[k], metric[e.U]+metric[e.V]), 1/e.W)
	}
	return resistance, solver.Work + 2*probes*float64(len(edges))
}

// sample draws an edge of a star by its leverage and a second by its weight.
// That picks the clique's edge (j, k) in proportion to its weight times
// Rⱼ+Rₖ, which bounds its resistance.
func sample(n int, edges []sdd.Edge, resistance []float64, rate float64, random *rand.Rand) sdd.Graph {
	weights := map[int64]float64{}
	add := func(a, b sdd.Edge, w float64) {
		if a.V != b.V {
			weights[int64(min(a.V, b.V))<<32|int64(max(a.V, b.V))] += w
		}
	}
	// Each column carries its fraction of a draw from row to row, so it gets
	// its share of the draws exactly rather than on average.
	owed := make([]float64, n)
	for j := range owed {
		owed[j] = random.Float64()
	}
	var running []float64
	for star := range sdd.Stars(edges) {
		r := resistance[:len(star)]
		resistance = resistance[len(star):]
		running = running[:0]
		total, draws := 0.0, 0.0
		for k, e := range star {
			total += e.W
			draws += rate * e.W * r[k]
			running = append(running, total)
		}
		keepWhole := float64(len(star)*(len(star)-1)/2) <= draws
		for k, a := range star {
			if keepWhole {
				for _, b := range star[k+1:] {
					add(a, b, a.W/total*b.W)
				}
				continue
			}
			for owed[a.V] += rate * a.W * r[k]; owed[a.V] >= 1; owed[a.V]-- {
				other := sort.SearchFloat64s(running, random.Float64()*total)
				add(a, star[other], 1/(rate*(r[k]+r[other])))
			}
		}
	}
	h := sdd.Graph{Vertices: n}
	for _, key := range slices.Sorted(maps.Keys(weights)) {
		h.List = append(h.List, sdd.Edge{U: int32(key >> 32), V: int32(key), W: weights[key]})
	}
	return h
}

// measure returns the extreme eigenvalues of exact against h.
func measure(ctx context.Context, exact sdd.Laplacian, h sdd.Graph, seed uint64) (sdd.Extremes, float64, bool) {
	solver := sdd.Solver{Seed: seed}
	shift, metric := regulariser(exact)
	bounds, ok := sdd.Pencil{
		A: func(dst, v []float64) {
			exact.Apply(dst, v)
			for j := range dst {
				dst[j] += shift[j] * v[j]
			}
		},
		B: sdd.Metered{Laplacian: h, Work: &solver.Work}, Shift: shift, Metric: metric,
	}.Extremes(ctx, &solver, lanczosSteps)
	return bounds, solver.Work, ok
}
