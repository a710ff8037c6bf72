package sparse

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/vector"
)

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

// Sweep sets dots = M·v and out = Mᵀ·combine(weight, dots). Unless the matrix is in
// tiles, it is read once: each row is scattered while it is still in cache.
func (m *Matrix) Sweep(w *Work, out, dots, v, weight []float64, combine Combine) {
	switch {
	case m.tiles != nil:
		m.tiles().sweep(w.room(m.Rows), out, dots[:m.Rows], v, weight, combine)
	case len(m.parts) == 1: // spares small problems a closure on the heap
		clear(out)
		m.sweep(0, m.Rows, 0, out, dots, v, weight, combine)
	default:
		m.Accumulate(w, out, func(from, to, lo int, sums []float64) {
			m.sweep(from, to, lo, sums, dots, v, weight, combine)
		})
	}
}

func (m *Matrix) sweep(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	switch {
	case from == to:
	case m.dense:
		m.sweepDense(from, to, sums, dots, v, weight, combine)
	default:
		m.sweepSparse(from, to, lo, sums, dots, v, weight, combine)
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

// sweepDense takes four rows at a time. One stream from memory reaches less
// than half the bandwidth that four do.
func (m *Matrix) sweepDense(from, to int, sums, dots, v, weight []float64, combine Combine) {
	for ; from+4 <= to; from += 4 {
		rows := m.Val[from*m.Cols:][:4*m.Cols]
		multiples := vector.Dot4(rows, v)
		for k, dot := range multiples {
			dots[from+k] = dot
			multiples[k] = combine.of(weight[from+k], dot)
		}
		vector.Add4(sums, rows, m.Cols, &multiples)
	}
	m.sweepRows(from, to, 0, sums, dots, v, weight, combine)
}

// MulVec sets out = M·v.
func (m *Matrix) MulVec(out, v []float64) {
	if m.tiles != nil {
		m.tiles().gather(out[:m.Rows], v[:m.Cols])
		return
	}
	m.RowRanges(func(from, to int) {
		switch {
		case from == to:
		case m.dense:
			for ; from+4 <= to; from += 4 {
				*(*[4]float64)(out[from:]) = vector.Dot4(m.Val[from*m.Cols:][:4*m.Cols], v)
			}
			m.gatherRows(from, to, out, v)
		default:
			m.gatherSparse(from, to, out, v)
		}
	})
}

func (m *Matrix) gatherRows(from, to int, out, v []float64) {
	for i := from; i < to; i++ {
		js, vs := m.Row(i)
		if first, ok := run(js); ok {
			out[i] = dot(vs, v[first:][:len(vs)])
		} else {
			out[i] = gather(js, vs, v)
		}
	}
}

// Squares sets out[j] to the sum over i of weight[i]·(Mᵢⱼ·v[j]/dots[i])².
func (m *Matrix) Squares(w *Work, out, dots, v, weight []float64) {
	if m.tiles != nil {
		m.tiles().squares(w.room(m.Rows), out, dots[:m.Rows], v, weight)
		return
	}
	m.Accumulate(w, out, func(from, to, lo int, sums []float64) {
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			scale := math.Sqrt(weight[i]) / dots[i]
			if first, ok := run(js); ok {
				vector.AddSquares(sums[first-lo:][:len(vs)], scale, vs, v[first:][:len(vs)])
				continue
			}
			for k, j := range js {
				b := vs[k] * v[j] * scale
				sums[int(j)-lo] += b * b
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

// ColumnSums sets out = Mᵀ·1.
func (m *Matrix) ColumnSums(w *Work, out []float64) {
	m.Accumulate(w, out, func(from, to, lo int, sums []float64) {
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			scatter(js, vs, lo, sums, 1)
		}
	})
}
