package sdd

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// slabsFor chooses the number of slabs. It grows slowly, as their borders are left to one core.
// A graph with few cycles stays whole: if it is like a tree, its factor is then exact.
func slabsFor(vertices, edges int) int {
	const leastShared = 25_000 // edges; below this, waking another core costs more than it saves
	if (Shape{Size: vertices, Edges: edges}).FewCycles() {
		return 1
	}
	count := 1
	for count < cores.MaxParts && edges > max(leastShared, 10_000*count*count*count) {
		count *= 2
	}
	return count
}

// regions cuts the graph into slabs, for as many cores to eliminate at once. It returns the
// vertices inside each, and last those on the borders. Eliminating a vertex inside a slab
// touches that slab alone.
func (g *shrinking) regions(count int) [][]int32 {
	groups := make([][]int32, count+1)
	if count == 1 {
		groups[0] = sparse.Identity(len(g.arcs))
		return groups
	}
	order, _ := sparse.BreadthFirst(len(g.arcs), len(g.arcs), func(v int32, room []int32) []int32 {
		for _, a := range g.arcs[v] {
			room = append(room, a.to)
		}
		return room
	})
	slab := make([]uint8, len(order))
	for k, v := range order {
		slab[v] = uint8(k * count / len(order))
	}
	borders := make([][]int32, count)
	cores.Each(count, func(k int) {
		for v, own := range slab {
			switch {
			case int(own) != k:
			case slices.ContainsFunc(g.arcs[v], func(a arc) bool { return slab[a.to] != own }):
				borders[k] = append(borders[k], int32(v))
			default:
				groups[k] = append(groups[k], int32(v))
			}
		}
	})
	groups[count] = slices.Concat(borders...)
	return groups
}
