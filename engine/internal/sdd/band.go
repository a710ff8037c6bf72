package sdd

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
)

// band is a graph in which no edge leads more than width places on. Eliminating its vertices in
// order keeps it so. A chain is a narrow band, and any small graph is a wide one.
type band struct {
	size, width int
	stride      int
	weights     []float64 // vertex k's edges to k+1, k+2, … begin at k·stride
}

// From this width on, stars are joined in quartets, by the vector kernels.
const wide = 12

func newBand(size, width int) band {
	b := band{size: size, width: width, stride: width}
	if width >= wide {
		b.stride += apart + overrun
	}
	b.weights = make([]float64, size*b.stride)
	return b
}

func (b *band) after(k int) []float64 { return b.weights[k*b.stride:][:min(b.width, b.size-1-k)] }

// form sets the band to a network with its hubs eliminated.
func (b *band) form(n Network) {
	cores.Ranges(len(b.weights), func(from, to int) { clear(b.weights[from:to]) })
	if b.width < wide {
		n.K.RowRangesApart(func(from, to int) { b.joinHubs(n, from, to) })
	} else { // a quartet spreads its own work
		b.joinHubs(n, 0, n.K.Rows)
	}
}

func (b *band) joinHubs(n Network, from, to int) {
	var spokes []float64
	q := quartet{band: b}
	for i := from; i < to; i++ {
		var js []int32
		js, spokes = n.star(i, spokes)
		if len(js) < 2 {
			continue
		}
		inverse := reciprocal(total(spokes))
		first, end := int(js[0]), int(js[len(js)-1])+1
		if len(js) < wide || 3*len(js) < end-first {
			b.joinSparse(js, spokes, inverse)
			continue
		}
		row := q.next(first, end, inverse)
		for at, j := range js {
			row[int(j)-first] = spokes[at]
		}
	}
	q.flush()
}

// joinSparse adds the clique that stands for a star: the products of its spokes, over their total.
func (b *band) joinSparse(js []int32, spokes []float64, inverse float64) {
	for at, j := range js[:len(js)-1] {
		row, share := int(j)*b.stride-int(j)-1, spokes[at]*inverse
		for other := at + 1; other < len(js); other++ {
			b.weights[row+int(js[other])] += share * spokes[other]
		}
	}
}

// bandFactor is an exact LDLᵀ factorisation. It works on edge weights and the
// diagonal's excess over them, all positive, so nothing cancels however many
// decades the weights span.
type bandFactor struct {
	band              // each vertex's weights when its turn came
	inverse []float64 // 1/pivot
}

// eliminate turns the band into its factor, and reports false if ctx ends first.
func (f *bandFactor) eliminate(ctx context.Context, shift []float64) bool {
	f.inverse = append(f.inverse[:0], shift...)
	excess := f.inverse // each becomes the other when its pivot is reached
	q := quartet{band: &f.band}
	for k := range f.size {
		if k%(1+16384/(f.width+1)) == 0 && ctx.Err() != nil {
			return false
		}
		star := f.after(k)
		inverse := reciprocal(excess[k] + total(star))
		addScaled(excess[k+1:], excess[k]*inverse, star)
		f.inverse[k] = inverse

		// The next pivots of a quartet cannot wait for it.
		now := len(star)
		if f.width >= wide {
			now = min(now, 3-k%4)
		}
		for at, w := range star[:now] {
			addScaled(f.weights[(k+1+at)*f.stride:], w*inverse, star[at+1:])
		}
		if now < len(star) {
			copy(q.next(k+1+now, k+1+len(star), inverse), star[now:])
		}
		if k%4 == 3 {
			q.flush()
		}
	}
	return true
}

func (f *bandFactor) nonzeros() int { return f.size*f.width - f.width*f.width/2 }

func (f *bandFactor) solve(x, b []float64, _ *[]float64) {
	copy(x, b)
	for k, inverse := range f.inverse {
		addScaled(x[k+1:], x[k]*inverse, f.after(k))
	}
	for k, inverse := range slices.Backward(f.inverse) {
		x[k] = (x[k] + dot(f.after(k), x[k+1:])) * inverse
	}
}

// These spare a narrow band the cost of calling a kernel.

func addScaled(dst []float64, multiple float64, v []float64) {
	if len(v) >= wide {
		floats.AddScaled(dst[:len(v)], multiple, v)
		return
	}
	for k, value := range v {
		dst[k] += multiple * value
	}
}

func dot(v, long []float64) (sum float64) {
	if len(v) >= wide {
		return floats.Dot(v, long[:len(v)])
	}
	for k, value := range slices.Backward(v) {
		sum += value * long[k]
	}
	return sum
}

func total(v []float64) (sum float64) {
	if len(v) >= wide {
		return floats.Sum(v)
	}
	for _, value := range v {
		sum += value
	}
	return sum
}

// reciprocal treats a vanishing pivot as a direction to leave alone.
func reciprocal(pivot float64) float64 {
	if pivot < 1e-300 {
		return 0
	}
	return 1 / pivot
}
