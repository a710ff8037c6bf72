package sdd

import (
	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// contract returns the graph of the groups, with a bundle for each, and where each edge
// went in it. Parallel edges are added up, and those inside a group become a loop.
func (g *level) contract(group []int32, volume []float64) (coarse *level, into []int32) {
	groups := len(volume)
	bundles := sparse.Bucket(groups, len(g.home), func(i int) int32 { return group[g.home[i]] })
	start, into := g.placeEdges(group, groups, bundles)
	to, weights := make([]int32, start[groups]), make([]float64, start[groups])
	cores.Ranges(groups, func(from, end int) {
		var room []float64
		for own := from; own < end; own++ {
			for _, i := range bundles.Of(own) {
				ends, ws := g.bundle(int(i), &room)
				places := into[g.start[i]:][:len(ends)]
				for k, place := range places {
					at := start[own] + place
					places[k] = at
					to[at] = group[ends[k]]
					weights[at] += ws[k]
				}
			}
		}
	})
	return &level{
		volume: volume,
		home:   sparse.Identity(groups),
		start:  start,
		ends:   func(i int) []int32 { return to[start[i]:start[i+1]] },
		bundle: func(i int, _ *[]float64) ([]int32, []float64) {
			return to[start[i]:start[i+1]], weights[start[i]:start[i+1]]
		},
	}, into
}

// placeEdges returns where each group's bundle starts, and each edge's place within its new bundle.
func (g *level) placeEdges(group []int32, groups int, bundles sparse.Buckets) (start, places []int32) {
	start, places = make([]int32, groups+1), make([]int32, g.edges())
	parts := cores.Count()
	cores.Each(parts, func(part int) {
		p := placer{group: group, latest: make([]int32, groups), first: 1}
		for own := groups * part / parts; own < groups*(part+1)/parts; own++ {
			for _, i := range bundles.Of(own) {
				p.add(g.ends(int(i)), places[g.start[i]:])
			}
			start[own+1] = p.finish()
		}
	})
	for own := range groups {
		start[own+1] += start[own]
	}
	return start, places
}

// placer gives one place to all of a bundle's edges that lead to the same group.
type placer struct {
	group  []int32
	latest []int32 // by group: its latest place, counted from 1 through all the bundles

	first, size int32 // of the bundle at hand
}

// add has no branch on whether an edge is new, as that cannot be foreseen.
func (p *placer) add(ends, places []int32) {
	size := p.size
	for k, end := range ends {
		latest := &p.latest[p.group[end]]
		at := *latest - p.first
		isNew := at >> 31 // all ones or none
		at = at&^isNew | size&isNew
		size -= isNew
		*latest = p.first + at
		places[k] = at
	}
	p.size = size
}

// finish returns the bundle's size, and begins the next.
func (p *placer) finish() (size int32) {
	size = p.size
	p.first += size
	p.size = 0
	return size
}
