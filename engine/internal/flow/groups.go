package flow

import "github.com/matscale/matscale/engine/internal/sparse"

// Groups is a union-find forest.
type Groups []int32

// NewGroups puts each of n vertices in a group of its own.
func NewGroups(n int) Groups { return sparse.Identity(n) }

func (g Groups) find(v int32) int32 {
	for g[v] != v {
		g[v] = g[g[v]]
		v = g[v]
	}
	return v
}

// Join merges the groups of u and v, and reports whether they were apart.
func (g Groups) Join(u, v int32) bool {
	a, b := g.find(u), g.find(v)
	root := min(a, b)
	g[a], g[b], g[u], g[v] = root, root, root, root
	return a != b
}

// Number spends the forest. It returns each vertex's group, numbered in the order of their first vertices.
func (g Groups) Number() (count int, group []int32) {
	for v, parent := range g { // a parent comes before its children
		if int(parent) == v {
			g[v] = int32(count)
			count++
		} else {
			g[v] = g[parent]
		}
	}
	return count, g
}
