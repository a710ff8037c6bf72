package sdd

import (
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// contract returns the graph of the groups, with a bundle for each, and where each edge
// went in it. Those inside a group become a loop.
func (g *level) contract(group []int32, volume []float64) (coarse *level, into []int32) {
	const parts = 8
	groups := len(volume)
	bundles := sparse.Bucket(groups, len(g.home), func(i int) int32 { return group[g.home[i]] })
	into = make([]int32, g.edges())
	to, weights := make([][]int32, groups), make([][]float64, groups)
	cores.Each(parts, func(part int) {
		m := merger{group: group, place: make([]int32, groups)}
		for own := groups * part / parts; own < groups*(part+1)/parts; own++ {
			m.begin()
			for _, i := range bundles.Of(own) {
				ends, ws := g.bundle(int(i), &m.room)
				m.add(ends, ws, into[g.start[i]:])
			}
			to[own], weights[own] = m.finish()
		}
	})

	coarse = &level{volume: volume, home: sparse.Identity(groups), start: make([]int32, groups+1)}
	coarse.bundle = func(i int, _ *[]float64) ([]int32, []float64) { return to[i], weights[i] }
	for own, ends := range to {
		coarse.start[own+1] = coarse.start[own] + int32(len(ends))
	}
	cores.Ranges(len(g.home), func(from, end int) {
		for i := from; i < end; i++ {
			first := coarse.start[group[g.home[i]]]
			places := into[g.start[i]:g.start[i+1]]
			for k, place := range places {
				places[k] = first + place
			}
		}
	})
	return coarse, into
}

// merger adds up the parallel edges of one bundle after another.
type merger struct {
	group []int32
	place []int32 // by group: its latest place, counted through all the bundles
	first int32   // the place at which this bundle began

	to      []int32
	weights []float64
	room    []float64
}

func (m *merger) begin() {
	if min(cap(m.to), cap(m.weights)) < 64 {
		m.to, m.weights = make([]int32, 0, 4096), make([]float64, 0, 4096)
	}
	m.first++ // past the 0 that every place begins with
}

// add notes each edge's place in the bundle in into. Whether an edge is new cannot be
// foreseen, so there is no branch on that: the room behind the bundle is still all zeros.
func (m *merger) add(ends []int32, ws []float64, into []int32) {
	size := int32(len(m.to))
	to := slices.Grow(m.to, len(ends))[:int(size)+len(ends)]
	weights := slices.Grow(m.weights, len(ends))[:len(to)]
	for k, end := range ends {
		g := m.group[end]
		at := m.place[g] - m.first
		isNew := at >> 31 // all ones or none
		at = at&^isNew | size&isNew
		size -= isNew
		m.place[g] = m.first + at
		to[at] = g
		weights[at] += ws[k]
		into[k] = at
	}
	m.to, m.weights = to[:size], weights[:size]
}

// finish hands over the bundle. The next one goes behind it, so that few allocations are needed.
func (m *merger) finish() (to []int32, weights []float64) {
	to, weights = m.to, m.weights
	m.first += int32(len(to))
	m.to, m.weights = to[len(to):], weights[len(to):]
	return to, weights
}
