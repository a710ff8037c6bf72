// Package sdd solves (L + diag(shift))·x = b for a Laplacian L, which is the
// solver that Theorem A.5 of the paper assumes.
//
// It runs conjugate gradients, preconditioned by the diagonal until a
// factorisation would be cheaper. Unlike the solvers in the theorem, the
// approximate factorisation used here has no proven running time: it samples
// far less than the analysis asks, and CG makes up the difference.
// A long, narrow band needs no CG, as its exact factor is cheap.
package sdd

import "github.com/matscale/matscale/engine/internal/sparse"

// Laplacian is the operator of a weighted graph.
type Laplacian interface {
	// Shape describes the graph behind the operator.
	Shape() Shape
	// Apply sets dst = L·v.
	Apply(dst, v []float64)
	// Diagonal sets dst to the diagonal of L.
	Diagonal(dst []float64)
	// Network returns the graph behind the operator.
	Network() Network
}

// Shape gives the sizes from which costs are estimated.
type Shape struct {
	Size  int  // vertices 0…Size-1 are the operator's
	Hubs  int  // further vertices, each joined only to the first Size
	Edges int  // at most this many
	Width int  // no two neighbours of a hub are further apart in number
	Dense bool // Apply runs on the vector kernels
}

// FewCycles reports whether the graph is so nearly a tree that its sampled factor is almost exact.
func (s Shape) FewCycles() bool { return 5*s.Edges < 8*(s.Size+s.Hubs) }

// Edge joins two different vertices with weight W ≥ 0. Only U can be a hub.
type Edge struct {
	U, V int32
	W    float64
}

// Graph is a Laplacian given by its edges.
type Graph struct {
	Vertices int
	List     []Edge
}

// Shape implements Laplacian.
func (g Graph) Shape() Shape {
	return Shape{Size: g.Vertices, Edges: len(g.List), Width: g.Vertices - 1}
}

// Network implements Laplacian. It puts a hub in the middle of each edge.
func (g Graph) Network() Network {
	start := make([]int32, 1, len(g.List)+1)
	var ends []int32
	var weights []float64
	for _, e := range g.List {
		ends = append(ends, min(e.U, e.V), max(e.U, e.V))
		weights = append(weights, 2*e.W, 2*e.W)
		start = append(start, int32(len(ends)))
	}
	return Plain(sparse.NewCSR(len(g.List), g.Vertices, start, ends, weights))
}

// Apply implements Laplacian.
func (g Graph) Apply(dst, v []float64) {
	clear(dst)
	for _, e := range g.List {
		flow := e.W * (v[e.U] - v[e.V])
		dst[e.U] += flow
		dst[e.V] -= flow
	}
}

// Diagonal implements Laplacian.
func (g Graph) Diagonal(dst []float64) {
	clear(dst)
	for _, e := range g.List {
		dst[e.U] += e.W
		dst[e.V] += e.W
	}
}

// Stars yields each hub's edges from a list in the order of Network.Edges.
func Stars(edges []Edge) func(yield func(star []Edge) bool) {
	return func(yield func([]Edge) bool) {
		for from, to := 0, 0; from < len(edges); from = to {
			for to < len(edges) && edges[to].U == edges[from].U {
				to++
			}
			if !yield(edges[from:to]) {
				return
			}
		}
	}
}

// Weight returns the total weight of the edges.
func Weight(edges []Edge) (total float64) {
	for _, e := range edges {
		total += e.W
	}
	return total
}

// Metered adds the nonzeros that each product touches to Work.
type Metered struct {
	Laplacian
	Work *float64
}

// Apply implements Laplacian.
func (m Metered) Apply(dst, v []float64) {
	*m.Work += 2 * float64(m.Shape().Edges)
	m.Laplacian.Apply(dst, v)
}
