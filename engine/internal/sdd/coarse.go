package sdd

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
)

// A large mesh is not worth factoring whole. The diagonal deals with whatever varies from one
// vertex to the next, and what is left is nearly constant on small clusters. So only the graph
// of those clusters is factored. This is aggregation multigrid with two levels.

const (
	largestJoin = 4
	mostVolume  = 10 // of a vertex that may join others, over the weight of its edges
)

// newCoarsePlan returns nil if the graph will not shrink, or if ctx ends first.
func newCoarsePlan(ctx context.Context, n Network, diagonal []float64, seed [2]uint64) *plan {
	g := n.withoutHubs(diagonal)
	var ofVertex, ofEdge []int32
	// Each round leaves about a third of the vertices. In three dimensions the edges shrink more slowly.
	for round := 0; round < 2 || round < 4 && g.edges() > len(n.K.Val)>>round; round++ {
		group, volume := g.join()
		var into []int32
		g, into = g.contract(group, volume)
		ofVertex = compose(ofVertex, group)
		ofEdge = compose(ofEdge, into)
	}
	if 3*g.edges() > len(n.K.Val) {
		return nil
	}
	p := eliminate(ctx, len(g.volume), g.edges(), g.each, seed)
	if p != nil {
		p.pattern = n.K
		p.coarse = true
		p.position = compose(ofVertex, p.position)
		p.slot = compose(ofEdge, p.slot)
	}
	return p
}

// compose follows first by second, in place. A nil first is the identity, and -1 stays.
func compose(first, second []int32) []int32 {
	if first == nil {
		return second
	}
	cores.Ranges(len(first), func(from, to int) {
		for k := from; k < to; k++ {
			if first[k] >= 0 {
				first[k] = second[first[k]]
			}
		}
	})
	return first
}

// level is a graph whose edges come in bundles. All those of one bundle leave the same vertex.
type level struct {
	volume []float64 // by vertex: the Laplacian's diagonal, added up
	home   []int32   // by bundle: that vertex
	start  []int32   // by bundle: the number of its first edge

	// bundle may write the weights in room.
	bundle func(i int, room *[]float64) (to []int32, weights []float64)
}

func (g *level) edges() int { return int(g.start[len(g.home)]) }

// each is an edgeList, if no edge is a loop.
func (g *level) each(visit func(u, v int32, w float64)) {
	var room []float64
	for i, u := range g.home {
		to, weights := g.bundle(i, &room)
		for k, v := range to {
			visit(u, v, weights[k])
		}
	}
}

// withoutHubs moves each hub onto its heaviest neighbour.
func (n Network) withoutHubs(diagonal []float64) *level {
	g := &level{volume: diagonal, home: make([]int32, n.K.Rows), start: n.K.Start}
	g.bundle = func(i int, room *[]float64) ([]int32, []float64) {
		js, ks := n.K.Row(i)
		*room = slices.Grow((*room)[:0], len(js))[:len(js)]
		weights, hub := *room, n.Hub[i]
		for k, j := range js {
			weights[k] = ks[k] * n.Vertex[j] * hub
		}
		return js, weights
	}
	n.K.RowRanges(func(from, to int) {
		var room []float64
		for i := from; i < to; i++ {
			if js, weights := g.bundle(i, &room); len(js) > 0 {
				g.home[i] = js[floats.MaxIdx(weights)]
			}
		}
	})
	return g
}

// ties is how a vertex is held.
type ties struct {
	total, most float64
	to          int32
}

func (t *ties) add(to int32, w float64) {
	t.total += w
	if w > t.most {
		t.most = w
		t.to = to
	}
}

// join puts each vertex with its heaviest neighbour. One that is held together much more
// strongly than it is held to the rest stays alone, as the diagonal could not move it against its group.
func (g *level) join() (group []int32, volume []float64) {
	tied := make([]ties, len(g.volume))
	var room []float64
	for i, u := range g.home {
		to, weights := g.bundle(i, &room)
		for k, v := range to {
			if v != u {
				tied[u].add(v, weights[k])
				tied[v].add(u, weights[k])
			}
		}
	}
	group = slices.Repeat([]int32{-1}, len(tied))
	var sizes []int32
	put := func(v int32, into int) {
		if into == len(sizes) {
			sizes = append(sizes, 0)
			volume = append(volume, 0)
		}
		group[v] = int32(into)
		sizes[into]++
		volume[into] += g.volume[v]
	}
	for v := range int32(len(tied)) {
		switch t := tied[v]; {
		case group[v] >= 0:
		case !(g.volume[v] < mostVolume*t.total):
			put(v, len(sizes))
		case group[t.to] < 0:
			put(v, len(sizes))
			put(t.to, len(sizes)-1)
		case sizes[group[t.to]] < largestJoin:
			put(v, int(group[t.to]))
		default:
			put(v, len(sizes))
		}
	}
	return group, volume
}
