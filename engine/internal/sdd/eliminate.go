package sdd

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/matscale/matscale/engine/internal/cores"
)

// A star of three leaves a triangle, which is no larger, so it is kept whole.
const triangle = 3

// stage eliminates some of the vertices, least degree first, and records what a plan needs.
type stage struct {
	*shrinking
	queue             degreeQueue
	random            *rand.PCG
	star, spare, room []arc
	heavier           []float64

	order, ends []int32    // the pivots, and where the neighbours of each end in index
	index, ids  []int32    // those neighbours, and the edges that lead to them
	twins       [][2]int32 // an edge that was merged into another, and that one's place in index
}

// eliminate plans the factor of a graph, with a position for each of its vertices. It returns nil if ctx ends first.
func eliminate(ctx context.Context, vertices, count int, edges edgeList, seed [2]uint64) *plan {
	slabs := slabsFor(vertices, count)
	g := newShrinking(vertices, slabs+1, edges)
	groups := g.regions(slabs)
	stages := make([]*stage, len(groups))
	run := func(k int) {
		stages[k] = &stage{shrinking: g, random: rand.NewPCG(seed[0], seed[1]<<8|uint64(k))}
		stages[k].queue = newDegreeQueue(g.nodes, int32(vertices+k*(topBucket+1)), groups[k])
		stages[k].run(ctx, groups[k])
	}
	cores.Each(len(groups)-1, run)
	run(len(groups) - 1)
	if ctx.Err() != nil {
		return nil
	}
	return assemble(stages, vertices, count)
}

func (s *stage) run(ctx context.Context, vertices []int32) {
	room := 0
	for _, v := range vertices {
		room += len(s.arcs[v])
	}
	s.order, s.ends = make([]int32, 0, len(vertices)), make([]int32, 0, len(vertices))
	s.index, s.ids = make([]int32, 0, room), make([]int32, 0, room)
	s.twins = make([][2]int32, 0, room/2)
	for k := range vertices {
		if k%256 == 255 && ctx.Err() != nil {
			return
		}
		v := s.queue.pop()
		s.collect(v)
		s.order = append(s.order, v)
		s.ends = append(s.ends, int32(len(s.index)))
		s.reconnect()
		for _, a := range s.star {
			s.queue.update(a.to)
		}
	}
}

// collect takes v's edges out of the graph, and records its star with parallel edges merged.
func (s *stage) collect(v int32) {
	s.star = s.star[:0]
	firstTwin := len(s.twins)
	s.left[v] = 0
	for _, a := range s.living(s.arcs[v]) {
		n := &s.nodes[a.to]
		n.degree -= a.counts()
		a = a.plain()
		if at := int(n.place); at < len(s.star) && s.star[at].to == a.to {
			s.star[at].w += a.w
			s.twins = append(s.twins, [2]int32{a.id, a.to})
			continue
		}
		n.place = int32(len(s.star))
		s.star = append(s.star, a)
	}
	s.arcs[v] = nil
	s.sortByWeight() // joining each neighbour to a heavier one keeps the variance low
	for _, a := range s.star {
		s.nodes[a.to].place = int32(len(s.index))
		s.index = append(s.index, a.to)
		s.ids = append(s.ids, a.id)
	}
	for k, twin := range s.twins[firstTwin:] {
		s.twins[firstTwin+k][1] = s.nodes[twin[1]].place
	}
}

// reconnect replaces the star by its clique, or by a sample of that.
func (s *stage) reconnect() {
	star := s.star
	sized(&s.heavier, len(star))
	total := 0.0
	for k, a := range slices.Backward(star) {
		s.heavier[k] = total
		total += a.w
	}
	for k, a := range star {
		other, partner := k+1, s.heavier[k]
		switch {
		case len(star) == triangle:
			other %= triangle
			partner = star[other].w
		case other == len(star):
			return
		default:
			draw := float64(s.random.Uint64()>>11) / (1 << 53) * partner
			for span := len(star) - other; span > 1; span -= span / 2 { // to the first with heavier[other] ≤ draw
				other += span / 2 * exceeds(s.heavier[other+span/2-1], draw)
			}
		}
		w := max(a.w/total*partner, 1e-300)
		if len(star) <= triangle && s.joined(a.to, star[other].to) {
			a = a.asParallel()
		}
		s.add(a.to, arc{star[other].to, a.id, w})
		s.add(star[other].to, arc{a.to, a.id, w})
	}
}

func (s *stage) add(v int32, a arc) {
	arcs := s.arcs[v]
	if len(arcs) == cap(arcs) {
		arcs = s.living(arcs)
		if cap(arcs)-len(arcs) <= len(arcs)/8 {
			arcs = append(s.carve(3*len(arcs)/2+2), arcs...)
		}
	}
	s.arcs[v] = append(arcs, a)
	s.nodes[v].degree += a.counts()
}

// carve returns an empty list with this capacity.
func (s *stage) carve(size int) []arc {
	if len(s.room) < size {
		s.room = make([]arc, max(size, 1024))
	}
	list := s.room[:0:size]
	s.room = s.room[size:]
	return list
}

// exceeds is 1 if a > b and otherwise 0, for weights that are not negative.
func exceeds(a, b float64) int { return int((math.Float64bits(b) - math.Float64bits(a)) >> 63) }

func (s *stage) sortByWeight() {
	if len(s.star) > 24 {
		slices.SortFunc(s.star, func(a, b arc) int { return cmp.Compare(a.w, b.w) })
		return
	}
	var ranks [24]int
	for k, a := range s.star {
		rank := 0
		for before, b := range s.star[:k] {
			heavier := exceeds(b.w, a.w)
			ranks[before] += heavier
			rank += 1 - heavier
		}
		ranks[k] = rank
	}
	s.spare = slices.Grow(s.spare[:0], len(s.star))[:len(s.star)]
	for k, a := range s.star {
		s.spare[ranks[k]] = a
	}
	s.star, s.spare = s.spare, s.star
}

// assemble joins the stages' records. Going backward, an id leads to the place where it is next collected.
func assemble(stages []*stage, vertices, edges int) *plan {
	entries := 0
	for _, s := range stages {
		entries += len(s.index)
	}
	p := &plan{
		position: make([]int32, vertices), slot: slices.Repeat([]int32{-1}, edges),
		start: make([]int32, 1, vertices+1), index: make([]int32, 0, entries), target: make([]int32, 0, entries),
	}
	for _, s := range stages {
		offset := int32(len(p.index))
		p.cuts = append(p.cuts, p.pivots())
		for k, v := range s.order {
			p.position[v] = int32(p.pivots())
			p.start = append(p.start, offset+s.ends[k])
		}
		for _, twin := range s.twins {
			p.slot[twin[0]] = offset + twin[1]
		}
		p.index = append(p.index, s.index...)
		p.target = append(p.target, s.ids...)
	}
	for at, id := range slices.Backward(p.target) {
		p.index[at] = p.position[p.index[at]]
		p.target[at] = p.slot[id]
		p.slot[id] = int32(at)
	}
	return p
}
