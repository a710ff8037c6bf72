package sparse

import "gonum.org/v1/gonum/floats"

// Combine says how a sweep turns a row's weight and dot product into the
// multiple of that row which it adds to the result.
type Combine bool

// The two sweeps.
const (
	Divide   Combine = false // weight/dot: a RAS iteration
	Multiply Combine = true  // weight·dot: a Hessian product
)

func (c Combine) of(weight, dot float64) float64 {
	if c == Multiply {
		return weight * dot
	}
	return weight / dot
}

// minRun is the shortest run of adjacent columns worth the vector kernels.
const minRun = 16

// Sweep sets dots = M·v and out = Mᵀ·combine(weight, dots) while reading the
// matrix once: each row is scattered while it is still in cache.
func (m *Matrix) Sweep(w *Work, out, dots, v, weight []float64, combine Combine) {
	if len(m.parts) == 1 { // spares small problems a closure on the heap
		clear(out)
		m.sweep(0, m.Rows, 0, out, dots, v, weight, combine)
		return
	}
	m.Accumulate(w, out, func(from, to, lo int, sums []float64) {
		m.sweep(from, to, lo, sums, dots, v, weight, combine)
	})
}

func (m *Matrix) sweep(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	switch {
	case from == to:
	case m.tiles != nil:
		m.sweepTiles(from, lo, sums, dots, v, weight, combine)
	case m.dense && m.Cols >= minRun:
		m.sweepDense(from, to, sums, dots, v, weight, combine)
	case m.dense || m.banded:
		m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
	default:
		m.sweepScattered(from, to, lo, sums, dots, v, weight, combine)
	}
}

func (m *Matrix) sweepRows(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	for i := from; i < to; i++ {
		js, vs := m.Row(i)
		if first, ok := run(js); ok {
			dots[i] = dot(vs, v[first:][:len(vs)])
			axpy(sums[first-lo:][:len(vs)], combine.of(weight[i], dots[i]), vs)
			continue
		}
		dots[i] = gather(js, vs, v)
		scatter(js, vs, lo, sums, combine.of(weight[i], dots[i]))
	}
}

// sweepDense scatters each row during the next row's dot product, so that the
// stream from memory never pauses.
func (m *Matrix) sweepDense(from, to int, sums, dots, v, weight []float64, combine Combine) {
	_, previous := m.Row(from)
	dots[from] = dot(previous, v)
	for i := from + 1; i < to; i++ {
		_, row := m.Row(i)
		dots[i] = dotAxpy(row, v, sums, combine.of(weight[i-1], dots[i-1]), previous)
		previous = row
	}
	axpy(sums, combine.of(weight[to-1], dots[to-1]), previous)
}

// MulVec sets out = M·v.
func (m *Matrix) MulVec(out, v []float64) {
	m.RowRanges(func(from, to int) {
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			if first, ok := run(js); ok {
				out[i] = dot(vs, v[first:][:len(vs)])
			} else {
				out[i] = gather(js, vs, v)
			}
		}
	})
}

// MulTransVec sets out = Mᵀ·u.
func (m *Matrix) MulTransVec(w *Work, out, u []float64) {
	m.Accumulate(w, out, func(from, to, lo int, sums []float64) {
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			if first, ok := run(js); ok {
				axpy(sums[first-lo:][:len(vs)], u[i], vs)
			} else {
				scatter(js, vs, lo, sums, u[i])
			}
		}
	})
}

// run reports whether the columns are adjacent, as in a dense or banded row.
func run(js []int32) (first int, ok bool) {
	if len(js) < minRun {
		return 0, false
	}
	return int(js[0]), int(js[len(js)-1]-js[0]) == len(js)-1
}

func gather(js []int32, vs, v []float64) float64 {
	var even, odd float64 // two chains hide the latency of addition
	vs = vs[:len(js)]
	k := 1
	for ; k < len(js); k += 2 {
		even += vs[k-1] * v[js[k-1]]
		odd += vs[k] * v[js[k]]
	}
	if k == len(js) {
		even += vs[k-1] * v[js[k-1]]
	}
	return even + odd
}

func scatter(js []int32, vs []float64, lo int, sums []float64, a float64) {
	vs = vs[:len(js)]
	for k, j := range js {
		sums[int(j)-lo] += a * vs[k]
	}
}

func dot(a, b []float64) float64 { return floats.Dot(a, b) }

func axpy(dst []float64, a float64, x []float64) { floats.AddScaled(dst, a, x) }

func dotAxpyPortable(row, v, sums []float64, a float64, previous []float64) float64 {
	axpy(sums, a, previous)
	return dot(row, v)
}
