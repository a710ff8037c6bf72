package sdd

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Network joins hub i to vertex j with the weight Hub[i]·Kᵢⱼ·Vertex[j]. Its Laplacian is
// what remains of that graph's when the hubs are eliminated. Hub i is numbered K.Cols + i.
type Network struct {
	K           *sparse.Matrix
	Hub, Vertex []float64

	// The total weights at each end, if they are known.
	HubTotal, VertexTotal []float64
}

// Plain returns the network whose weights are k itself.
func Plain(k *sparse.Matrix) Network {
	ones := slices.Repeat([]float64{1}, max(k.Rows, k.Cols))
	return Network{K: k, Hub: ones, Vertex: ones}
}

// star returns hub i's vertices and the weights of its edges, which it writes in room.
func (n Network) star(i int, room []float64) (vertices []int32, weights []float64) {
	js, ks := n.K.Row(i)
	weights = sized(&room, len(js))
	hub := n.Hub[i]
	for at, j := range js {
		weights[at] = ks[at] * n.Vertex[j] * hub
	}
	return js, weights
}

// edgeList visits some edges, in the same order each time. One of weight 0 keeps its place, and joins nothing.
type edgeList func(visit func(u, v int32, w float64))

// each is an edgeList. An edge far below the rounding error at both its ends changes no solution, and gets 0.
func (n Network) each(visit func(u, v int32, w float64)) {
	const rounding, least = 1e-16, 1e-290
	for i := range n.K.Rows {
		js, ks := n.K.Row(i)
		for at, j := range js {
			w := ks[at] * n.Vertex[j] * n.Hub[i]
			if w < least || n.HubTotal != nil && w < rounding*n.HubTotal[i] && w < rounding*n.VertexTotal[j] {
				w = 0
			}
			visit(int32(n.K.Cols+i), j, w)
		}
	}
}

// Edges lists the edges that count, hub by hub.
func (n Network) Edges() []Edge {
	edges := make([]Edge, 0, len(n.K.Val))
	n.each(func(u, v int32, w float64) {
		if w > 0 {
			edges = append(edges, Edge{u, v, w})
		}
	})
	return edges
}
