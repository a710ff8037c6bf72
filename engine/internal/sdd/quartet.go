package sdd

import (
	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// quartet gathers up to four stars that lie close together, so that their cliques are added in one reading of a band.
type quartet struct {
	*band
	count      int
	first, end int       // the vertices that they reach
	spokes     []float64 // a row for each star, with a place for every vertex
	inverse    [4]float64
}

// A wide band's rows have room for stars that begin a little apart, and for a last vector of zeros.
const apart, overrun = 4, 3

// next returns zeros, for the spokes of a star that reaches the vertices first…end-1.
func (q *quartet) next(first, end int, inverse float64) []float64 {
	if q.spokes == nil {
		q.spokes = make([]float64, 4*(q.size+overrun))
	}
	if q.count == 4 || max(end, q.end)-min(first, q.first) > q.width+apart {
		q.flush()
	}
	if q.count == 0 {
		q.first, q.end = first, end
	}
	q.first, q.end = min(first, q.first), max(end, q.end)
	q.inverse[q.count] = inverse
	q.count++
	return q.spokes[(q.count-1)*(q.size+overrun):][first:end]
}

func (q *quartet) flush() {
	const leastShared, parts = 256, 8
	switch {
	case q.count == 0:
	case q.end-q.first < leastShared:
		q.join(q.first, 1)
	default: // a vertex stays with its part, and so in one core's cache
		cores.Each(parts, func(part int) { q.join(q.first+(part-q.first)&(parts-1), parts) })
	}
	for star := range q.count {
		clear(q.spokes[star*(q.size+overrun):][q.first:q.end])
	}
	q.count = 0
}

// join adds the cliques' edges that leave the vertices first, first+step, …
func (q *quartet) join(first, step int) {
	row := q.size + overrun
	for j := first; j < q.end-1; j += step {
		shares := [4]float64{
			q.spokes[j] * q.inverse[0],
			q.spokes[row+j] * q.inverse[1],
			q.spokes[2*row+j] * q.inverse[2],
			q.spokes[3*row+j] * q.inverse[3],
		}
		if shares[0]+shares[1]+shares[2]+shares[3] > 0 {
			vector.Add4(q.weights[j*q.stride:][:(q.end-j-1+overrun)&^3], q.spokes[j+1:], row, &shares)
		}
	}
}
