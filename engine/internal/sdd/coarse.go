package sdd

import (
	"context"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// A large mesh is not worth factoring whole. The diagonal deals with whatever varies from one
// vertex to the next, and what is left is nearly constant on small clusters. So only the graph
// of those clusters is factored. This is aggregation multigrid with two levels.

// clusters maps a network onto the graph of its clusters.
type clusters struct {
	count, edges     int
	ofVertex, ofEdge []int32

	// The vertices and the hubs of each part. No two parts share a cluster or one of its edges.
	vertices, hubs sparse.Buckets
}

const clusterParts = 8

// newCoarsePlan returns nil if the graph will not shrink, or if ctx ends first.
func newCoarsePlan(ctx context.Context, n Network, diagonal []float64, seed [2]uint64) *plan {
	g := n.withoutHubs(diagonal)
	home := g.home
	c := new(clusters)
	c.edges = g.edges()
	// Each round leaves about a third of the vertices. In three dimensions the edges shrink more slowly.
	for round := 0; round < 2 || round < 4 && c.edges-c.count > len(n.K.Val)>>round; round++ {
		group, volume := g.join()
		var into []int32
		g, into = g.contract(group, volume)
		c.ofVertex = compose(c.ofVertex, group)
		c.ofEdge = compose(c.ofEdge, into)
		c.count, c.edges = len(volume), g.edges()
	}
	if 3*(c.edges-c.count) > len(n.K.Val) {
		return nil
	}
	share := c.count/clusterParts + 1
	partOf := make([]uint8, c.count)
	for cluster := range partOf {
		partOf[cluster] = uint8(cluster / share)
	}
	part := func(v int) int32 { return int32(partOf[c.ofVertex[v]]) }
	cores.Both(
		func() { c.vertices = sparse.Bucket(clusterParts, n.K.Cols, part) },
		func() {
			c.hubs = sparse.Bucket(clusterParts, n.K.Rows, func(i int) int32 { return part(int(home[i])) })
		},
	)
	p := eliminate(ctx, c.count, c.edges, g.each, seed)
	if p != nil {
		p.pattern = n.K
		p.clusters = c
	}
	return p
}

// compose follows first by second, in place. A nil first is the identity.
func compose(first, second []int32) []int32 {
	if first == nil {
		return second
	}
	cores.Ranges(len(first), func(from, to int) {
		for k, step := range first[from:to] {
			first[from+k] = second[step]
		}
	})
	return first
}

// addUp sets each cluster's total of the values.
func (c *clusters) addUp(totals, values []float64) {
	clear(totals)
	cores.Each(clusterParts, func(part int) {
		totals, values, ofVertex := totals, values, c.ofVertex
		for _, v := range c.vertices.Of(part) {
			totals[ofVertex[v]] += values[v]
		}
	})
}

// spread gives each vertex its cluster's value.
func (c *clusters) spread(values, byCluster []float64) {
	cores.Ranges(len(values), func(from, to int) {
		values, byCluster := values[from:to], byCluster
		for v, cluster := range c.ofVertex[from:to] {
			values[v] = byCluster[cluster]
		}
	})
}

// weigh sets and returns the weights of the clusters' edges.
func (c *clusters) weigh(n Network, weights []float64) []float64 {
	cores.Ranges(len(weights), func(from, to int) { clear(weights[from:to]) })
	cores.Each(clusterParts, func(part int) {
		weights, vertex := weights, n.Vertex
		for _, i := range c.hubs.Of(part) {
			js, ks := n.K.Row(int(i))
			hub := n.Hub[i]
			for at, edge := range c.ofEdge[n.K.Start[i]:][:len(js)] {
				weights[edge] += ks[at] * vertex[js[at]] * hub
			}
		}
	})
	return weights
}
