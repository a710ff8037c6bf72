//go:build !purego

package vector

import "math"

//go:noescape
func dot4AVX2(rows *float64, stride int, v *float64, n int, dots *[4]float64)

//go:noescape
func axpy4AVX2(rows *float64, stride int, sums *float64, n int, multiples *[4]float64)

//go:noescape
func addSquaresAVX2(sums, row, v *float64, n int, scale float64)

//go:noescape
func mulAVX2(dst, a, b *float64, n int)

//go:noescape
func divAVX2(dst, a, b *float64, n int)

//go:noescape
func blendAVX2(dst, weight, v *float64, n int, keep float64) (product float64)

//go:noescape
func advanceAVX2(x, r, p, q, metric *float64, n int, length float64) (squares float64)

//go:noescape
func squaresAVX2(v, metric *float64, n int) (squares float64)

//go:noescape
func boundsAVX2(x *float64, n int) (least, most float64, unordered int)

// Each of these does the start of its loop four values at a time, and returns how many it did.

func dot4ByFours(rows, v []float64, dots *[4]float64) (done int) {
	if !hasAVX2 || len(v) < 4 {
		return 0
	}
	_ = rows[4*len(v)-1] // the assembly checks no bounds
	dot4AVX2(&rows[0], len(v), &v[0], len(v)&^3, dots)
	return len(v) &^ 3
}

func add4ByFours(sums, rows []float64, stride int, multiples *[4]float64) (done int) {
	if !hasAVX2 || len(sums) < 4 {
		return 0
	}
	_ = rows[3*stride+len(sums)-1]
	axpy4AVX2(&rows[0], stride, &sums[0], len(sums)&^3, multiples)
	return len(sums) &^ 3
}

func addSquaresByFours(sums []float64, scale float64, row, v []float64) (done int) {
	if !hasAVX2 || len(sums) < 4 {
		return 0
	}
	addSquaresAVX2(&sums[0], &row[0], &v[0], len(sums)&^3, scale)
	return len(sums) &^ 3
}

func mulByFours(dst, a, b []float64) (done int) {
	if !hasAVX2 || len(dst) < 4 {
		return 0
	}
	mulAVX2(&dst[0], &a[0], &b[0], len(dst)&^3)
	return len(dst) &^ 3
}

func divByFours(dst, a, b []float64) (done int) {
	if !hasAVX2 || len(dst) < 4 {
		return 0
	}
	divAVX2(&dst[0], &a[0], &b[0], len(dst)&^3)
	return len(dst) &^ 3
}

func blendByFours(dst []float64, keep float64, weight, v []float64) (product float64, done int) {
	if !hasAVX2 || len(dst) < 4 {
		return 0, 0
	}
	return blendAVX2(&dst[0], &weight[0], &v[0], len(dst)&^3, keep), len(dst) &^ 3
}

func advanceByFours(x, r []float64, length float64, p, q, metric []float64) (squares float64, done int) {
	if !hasAVX2 || len(x) < 4 {
		return 0, 0
	}
	return advanceAVX2(&x[0], &r[0], &p[0], &q[0], &metric[0], len(x)&^3, length), len(x) &^ 3
}

func squaresByFours(v, metric []float64) (squares float64, done int) {
	if !hasAVX2 || len(v) < 4 {
		return 0, 0
	}
	return squaresAVX2(&v[0], &metric[0], len(v)&^3), len(v) &^ 3
}

func boundsByFours(x []float64) (least, most float64, done int) {
	if !hasAVX2 || len(x) < 4 {
		return math.Inf(1), math.Inf(-1), 0
	}
	least, most, unordered := boundsAVX2(&x[0], len(x)&^3)
	if unordered != 0 {
		return math.NaN(), math.NaN(), len(x)
	}
	return least, most, len(x) &^ 3
}
