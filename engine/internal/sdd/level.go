package sdd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
)

const (
	largestJoin = 4
	mostVolume  = 10 // of a vertex that may join others, over the weight of its edges
)

// level is a graph whose edges come in bundles. All those of one bundle leave the same vertex.
type level struct {
	volume []float64 // by vertex: the Laplacian's diagonal, added up
	home   []int32   // by bundle: that vertex
	start  []int32   // by bundle: the number of its first edge

	// ends is the first half of bundle, which may write the weights in room.
	ends   func(i int) []int32
	bundle func(i int, room *[]float64) (to []int32, weights []float64)
}

func (g *level) edges() int { return int(g.start[len(g.home)]) }

// each is an edgeList. A loop gets the weight 0.
func (g *level) each(visit func(u, v int32, w float64)) {
	var room []float64
	for i, u := range g.home {
		to, weights := g.bundle(i, &room)
		for k, v := range to {
			w := weights[k]
			if u == v {
				w = 0
			}
			visit(u, v, w)
		}
	}
}

// withoutHubs moves each hub onto its heaviest neighbour.
func (n Network) withoutHubs(diagonal []float64) *level {
	g := &level{volume: diagonal, home: make([]int32, n.K.Rows), start: n.K.Start}
	g.ends = func(i int) []int32 {
		js, _ := n.K.Row(i)
		return js
	}
	g.bundle = func(i int, room *[]float64) (to []int32, weights []float64) {
		to, *room = n.star(i, *room)
		return to, *room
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
	total    float64
	heaviest uint64 // the upper half of a weight's bits, and below them the neighbour: so no branch is needed
}

func (t *ties) add(to int32, w float64) {
	t.total += w
	t.heaviest = max(t.heaviest, math.Float64bits(w)&^math.MaxUint32|uint64(uint32(^to)))
}

func (t *ties) neighbour() int32 { return ^int32(t.heaviest) }

func (g *level) ties() []ties {
	var halves [2][]ties
	cores.Each(len(halves), func(half int) {
		tied := make([]ties, len(g.volume))
		var room []float64
		for i := len(g.home) * half / 2; i < len(g.home)*(half+1)/2; i++ {
			u := g.home[i]
			own := tied[u]
			to, weights := g.bundle(i, &room)
			for k, v := range to {
				own.add(v, weights[k]*unless(u, v))
				tied[v].add(u, weights[k])
			}
			tied[u] = own // which also undoes what a loop has added
		}
		halves[half] = tied
	})
	cores.Ranges(len(g.volume), func(from, to int) {
		for v := from; v < to; v++ {
			t, other := &halves[0][v], halves[1][v]
			t.total += other.total
			t.heaviest = max(t.heaviest, other.heaviest)
		}
	})
	return halves[0]
}

// unless is 0 for a loop and otherwise 1.
func unless(u, v int32) float64 { return float64(min(uint32(u^v), 1)) }

// join puts each vertex with its heaviest neighbour. One that is held together much more
// strongly than it is held to the rest stays alone, as the diagonal could not move it against its group.
func (g *level) join() (group []int32, volume []float64) {
	tied := g.ties()
	group = slices.Repeat([]int32{-1}, len(tied))
	sizes := make([]int32, 0, len(tied)/2)
	volume = make([]float64, 0, len(tied)/2)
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
		switch to := tied[v].neighbour(); {
		case group[v] >= 0:
		case !(g.volume[v] < mostVolume*tied[v].total), to == v:
			put(v, len(sizes))
		case group[to] < 0:
			put(v, len(sizes))
			put(to, len(sizes)-1)
		case sizes[group[to]] < largestJoin:
			put(v, int(group[to]))
		default:
			put(v, len(sizes))
		}
	}
	return group, volume
}
