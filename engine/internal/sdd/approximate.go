package sdd

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// approximateFactor is a randomised Cholesky factorisation (Kyng and Sachdeva,
// 2016). Eliminating a vertex would join its neighbours in a clique; a random
// tree with the same expectation stands in for it, so the graph never grows.
// Vertices are renumbered in the order of their elimination.
type approximateFactor struct {
	position []int32 // of each vertex in that order
	start    []int32
	index    []int32
	share    []float64
	inverse  []float64
}

func (f *approximateFactor) size() int { return len(f.share) + len(f.inverse) }

func (f *approximateFactor) solve(x, b, y []float64) {
	clear(y)
	for v, value := range b {
		y[f.position[v]] = value
	}
	for k := range f.inverse {
		index := f.index[f.start[k]:f.start[k+1]]
		share := f.share[f.start[k]:][:len(index)]
		value := y[k]
		for p, j := range index {
			y[j] += share[p] * value
		}
	}
	for k := len(f.inverse) - 1; k >= 0; k-- {
		index := f.index[f.start[k]:f.start[k+1]]
		share := f.share[f.start[k]:][:len(index)]
		value := y[k] * f.inverse[k]
		for p, j := range index {
			value += share[p] * y[j]
		}
		y[k] = value
	}
	for v := range x {
		x[v] = y[f.position[v]]
	}
}

// arc is one direction of an edge. Arcs a and a^1 are twins, and weight 0
// marks one that has been removed.
type arc struct {
	to, next int32
	w        float64
}

// neighbour is a merged edge of the vertex being eliminated, with one of its arcs.
type neighbour struct {
	vertex, arc int32
	w           float64
}

// elimination is the shrinking graph.
type elimination struct {
	arcs       []arc
	first      []int32
	excess     []float64 // of the diagonal over the edges
	slot       []int32   // a vertex's place in neighbours, plus one
	neighbours []neighbour
	heavier    []float64
	queue      *degreeQueue
	random     *rand.PCG
}

// newApproximateFactor returns nil if ctx ends first.
func newApproximateFactor(ctx context.Context, l Laplacian, shift []float64, random *rand.PCG) factor {
	shape := l.Shape()
	n := shape.Size + shape.Hubs
	e := newElimination(n, l.Edges(), random)
	copy(e.excess, shift)

	room := len(e.arcs) * 3 / 2
	f := &approximateFactor{
		position: make([]int32, n), start: make([]int32, n+1), inverse: make([]float64, n),
		index: make([]int32, 0, room), share: make([]float64, 0, room),
	}
	for k := range n {
		if k%256 == 255 && ctx.Err() != nil {
			return nil
		}
		v := e.queue.pop()
		inverse := reciprocal(e.collect(v) + e.excess[v])
		for _, nb := range e.neighbours {
			f.index = append(f.index, nb.vertex)
			f.share = append(f.share, nb.w*inverse)
			e.excess[nb.vertex] += nb.w * inverse * e.excess[v]
		}
		f.position[v] = int32(k)
		f.inverse[k] = inverse
		f.start[k+1] = int32(len(f.index))
		e.reconnect(inverse)
	}
	for p, v := range f.index {
		f.index[p] = f.position[v]
	}
	return f
}

func newElimination(n int, edges []Edge, random *rand.PCG) *elimination {
	e := &elimination{
		arcs: make([]arc, 2*len(edges)), first: slices.Repeat([]int32{-1}, n),
		excess: make([]float64, n), slot: make([]int32, n), random: random,
	}
	degree := make([]int32, n)
	for k, edge := range edges {
		a := int32(2 * k)
		e.arcs[a] = arc{edge.V, e.first[edge.U], edge.W}
		e.first[edge.U] = a
		e.arcs[a+1] = arc{edge.U, e.first[edge.V], edge.W}
		e.first[edge.V] = a + 1
		degree[edge.U]++
		degree[edge.V]++
	}
	e.queue = newDegreeQueue(degree)
	return e
}

// collect lists v's neighbours, merging parallel edges, and returns their weight.
func (e *elimination) collect(v int32) (total float64) {
	e.neighbours = e.neighbours[:0]
	for a := e.first[v]; a >= 0; a = e.arcs[a].next {
		to, w := e.arcs[a].to, e.arcs[a].w
		if w == 0 {
			continue
		}
		total += w
		if slot := e.slot[to]; slot > 0 {
			e.neighbours[slot-1].w += w
			e.remove(neighbour{vertex: to, arc: a})
			continue
		}
		e.neighbours = append(e.neighbours, neighbour{to, a, w})
		e.slot[to] = int32(len(e.neighbours))
	}
	for _, nb := range e.neighbours {
		e.slot[nb.vertex] = 0
	}
	return total
}

// reconnect replaces the eliminated vertex's star by a clique or a sample of one.
func (e *elimination) reconnect(inverse float64) {
	nbs := e.neighbours
	if len(nbs) == 0 {
		return
	}
	if len(nbs) == 3 { // a triangle is no larger than its star, so it is exact
		for k, nb := range nbs {
			other := nbs[(k+1)%3]
			e.redirect(nb, other.vertex, nb.w*inverse*other.w)
		}
		return
	}
	// Joining each neighbour to a heavier one keeps the variance low.
	sortByWeight(nbs)
	e.heavier = slices.Grow(e.heavier[:0], len(nbs))[:len(nbs)]
	sum := 0.0
	for k := len(nbs) - 1; k >= 0; k-- {
		e.heavier[k] = sum
		sum += nbs[k].w
	}
	for k, nb := range nbs[:len(nbs)-1] {
		draw := float64(e.random.Uint64()>>11) / (1 << 53) * e.heavier[k]
		lo, hi := k+1, len(nbs)-1
		for lo < hi { // the first with heavier[lo] ≤ draw
			if mid := (lo + hi) / 2; e.heavier[mid] <= draw {
				hi = mid
			} else {
				lo = mid + 1
			}
		}
		e.redirect(nb, nbs[lo].vertex, nb.w*inverse*e.heavier[k])
	}
	e.remove(nbs[len(nbs)-1])
}

// redirect reuses the edge from the eliminated vertex to nb as an edge from nb to other.
func (e *elimination) redirect(nb neighbour, other int32, w float64) {
	twin := &e.arcs[nb.arc^1]
	twin.to, twin.w = other, w
	e.arcs[nb.arc] = arc{nb.vertex, e.first[other], w}
	e.first[other] = nb.arc
	e.queue.change(other, 1)
}

func (e *elimination) remove(nb neighbour) {
	e.arcs[nb.arc^1].w = 0
	e.queue.change(nb.vertex, -1)
}

func sortByWeight(nbs []neighbour) {
	if len(nbs) > 24 {
		slices.SortFunc(nbs, func(a, b neighbour) int { return cmp.Compare(a.w, b.w) })
		return
	}
	// Most stars are tiny, and there a call per comparison would dominate.
	for k := 1; k < len(nbs); k++ {
		nb := nbs[k]
		p := k
		for ; p > 0 && nbs[p-1].w > nb.w; p-- {
			nbs[p] = nbs[p-1]
		}
		nbs[p] = nb
	}
}
