package sdd

import "slices"

// arc is an edge as one of its ends lists it. A new edge takes the id of one that it replaces.
// If it is known to run beside another, the id's bits are inverted.
type arc struct {
	to, id int32
	w      float64
}

func (a arc) asParallel() arc { return arc{a.to, ^a.id, a.w} }
func (a arc) plain() arc      { return arc{a.to, max(a.id, ^a.id), a.w} }

// counts is what the arc adds to a degree: 1, or 0 for a parallel one. Were those counted, a
// chain that branches would be taken in the wrong order, and its factor would not be exact.
func (a arc) counts() int32 { return 1 + a.id>>31 }

// shrinking is the graph under elimination. An arc to a vertex that is gone is dropped when it is next met.
type shrinking struct {
	arcs  [][]arc
	left  []uint8 // 1 until the vertex is gone
	nodes []node  // the vertices, and then the buckets of each stage
}

func newShrinking(vertices, stages int, edges edgeList) *shrinking {
	g := &shrinking{
		arcs:  make([][]arc, vertices),
		left:  slices.Repeat([]uint8{1}, vertices),
		nodes: make([]node, vertices+stages*(topBucket+1)),
	}
	for v := range int32(len(g.nodes)) {
		g.nodes[v] = node{previous: v, next: v}
	}
	total := 0
	edges(func(u, v int32, w float64) {
		if w > 0 {
			g.nodes[u].degree++
			g.nodes[v].degree++
			total += 2
		}
	})
	room := make([]arc, total)
	for v, n := range g.nodes[:vertices] {
		g.arcs[v] = room[:0:n.degree]
		room = room[n.degree:]
	}
	id := int32(0)
	edges(func(u, v int32, w float64) {
		if w > 0 {
			g.arcs[u] = append(g.arcs[u], arc{v, id, w})
			g.arcs[v] = append(g.arcs[v], arc{u, id, w})
		}
		id++
	})
	return g
}

// living drops the arcs to vertices that are gone. Like the rest of the elimination it
// avoids branches on the data, as a processor could foresee none of them.
func (g *shrinking) living(arcs []arc) []arc {
	kept := 0
	for _, a := range arcs {
		arcs[kept] = a
		kept += int(g.left[a.to])
	}
	return arcs[:kept]
}

// joined looks for an edge between u and v, among the latest few of the one that has fewer.
func (g *shrinking) joined(u, v int32) bool {
	const few = 32
	if len(g.arcs[u]) > len(g.arcs[v]) {
		u, v = v, u
	}
	return slices.ContainsFunc(g.arcs[u][max(len(g.arcs[u])-few, 0):], func(a arc) bool { return a.to == v })
}
