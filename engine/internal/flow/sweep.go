package flow

import (
	"context"
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// On a long, thin pattern, pushing and relabelling moves the last few excesses far, a short way
// for each pass over the whole. A sweep instead settles the vertices from one end to the other.
// Each hands its surplus or its lack to the nearest vertex that is still ahead, which is seldom
// more than a step away. If none can be reached, all that it can reach is a violation, and stays as it is.

const (
	longPattern = 100 // steps from end to end
	sweepBudget = 8   // passes' worth of searching; a sweep that needs more is fighting a wide bottleneck
)

type progress uint8

const (
	ahead progress = iota
	settled
	stuck
)

// step is a vertex that a search has reached, by an entry from an earlier step.
type step struct{ vertex, entry, from int32 }

type sweeper struct {
	*Flow
	progress []progress
	seenBy   []int // the last search that reached each vertex
	searches int
	reached  []step
	budget   int // entries
}

// sweep settles what it can of a long pattern, and does nothing to any other.
func (f *Flow) sweep(ctx context.Context) {
	order, depth := sparse.BreadthFirst(len(f.excess), len(f.excess), func(v int32, room []int32) []int32 {
		for u := range f.neighbours(v) {
			room = append(room, u)
		}
		return room
	})
	if depth < longPattern {
		return
	}
	s := &sweeper{Flow: f, progress: make([]progress, len(order)), seenBy: make([]int, len(order))}
	passes := sweepBudget
	if width := len(order) / depth; depth > 4*width { // however many it takes, they do not grow with the length
		passes += 4 * width
	}
	s.budget = passes * (2*len(f.along) + len(order))
	for _, v := range slices.Backward(order) {
		s.progress[v] = settled
		for s.progress[v] == settled && (f.overflows(v) || f.hasRoom(v)) {
			if s.budget < 0 || s.searches%1024 == 0 && ctx.Err() != nil {
				return
			}
			s.handOn(v)
		}
	}
}

// handOn moves as much of v's excess, of either sign, as one shortest path will take.
func (s *sweeper) handOn(v int32) {
	sign := math.Copysign(1, s.excess[v])
	end, found := s.search(v, sign)
	if !found {
		for _, r := range s.reached {
			s.progress[r.vertex] = stuck
		}
		return
	}
	amount := math.Abs(s.excess[v])
	for p := end; p.vertex != v; p = s.reached[p.from] {
		if s.takesBack(p.vertex, sign) {
			amount = min(amount, s.along[p.entry])
		}
	}
	for p := end; p.vertex != v; p = s.reached[p.from] {
		if s.takesBack(p.vertex, sign) {
			s.along[p.entry] -= amount
		} else {
			s.along[p.entry] += amount
		}
	}
	s.excess[v] -= sign * amount
	s.excess[end.vertex] += sign * amount
}

// takesBack reports whether a step to v lowers its entry's flow: a surplus going to a row, or a lack to a column.
func (s *sweeper) takesBack(v int32, sign float64) bool { return (int(v) < s.a.Rows) == (sign > 0) }

// search finds a nearest vertex ahead. Of several it takes the one that most needs what v has.
func (s *sweeper) search(v int32, sign float64) (end step, found bool) {
	s.searches++
	s.seenBy[v] = s.searches
	s.reached = append(s.reached[:0], step{vertex: v})
	for at := int32(0); int(at) < len(s.reached) && !found; at++ {
		for u, entry := range s.neighbours(s.reached[at].vertex) {
			s.budget--
			switch {
			case s.takesBack(u, sign) && s.along[entry] == 0, s.seenBy[u] == s.searches, s.progress[u] == stuck:
			case s.progress[u] == settled:
				s.seenBy[u] = s.searches
				s.reached = append(s.reached, step{u, entry, at})
			case !found || sign*s.excess[u] < sign*s.excess[end.vertex]:
				end = step{u, entry, at}
				found = true
			}
		}
	}
	return end, found
}
