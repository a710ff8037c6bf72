package vector

// Dot4 returns the products with v of four rows that lie one behind the other.
func Dot4(rows, v []float64) (dots [4]float64) {
	n := len(v)
	for j := dot4ByFours(rows, v, &dots); j < n; j++ {
		dots[0] += rows[j] * v[j]
		dots[1] += rows[n+j] * v[j]
		dots[2] += rows[2*n+j] * v[j]
		dots[3] += rows[3*n+j] * v[j]
	}
	return dots
}

// Add4 adds multiples of four rows to sums. The rows begin stride values apart.
func Add4(sums, rows []float64, stride int, multiples *[4]float64) {
	for j := add4ByFours(sums, rows, stride, multiples); j < len(sums); j++ {
		first := multiples[0]*rows[j] + multiples[1]*rows[stride+j]
		second := multiples[2]*rows[2*stride+j] + multiples[3]*rows[3*stride+j]
		sums[j] += first + second
	}
}

// AddSquares adds (row[j]·v[j]·scale)² to each sums[j]. The three are equally long.
func AddSquares(sums []float64, scale float64, row, v []float64) {
	for j := addSquaresByFours(sums, scale, row, v); j < len(sums); j++ {
		b := row[j] * v[j] * scale
		sums[j] += b * b
	}
}

// Mul sets dst[j] = a[j]·b[j], and returns dst.
func Mul(dst, a, b []float64) []float64 {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := mulByFours(dst, a, b); j < len(dst); j++ {
		dst[j] = a[j] * b[j]
	}
	return dst
}

// Div sets dst[j] = a[j]/b[j], and returns dst.
func Div(dst, a, b []float64) []float64 {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := divByFours(dst, a, b); j < len(dst); j++ {
		dst[j] = a[j] / b[j]
	}
	return dst
}

// Bounds returns the least and the greatest value, with NaN for both if there is one.
func Bounds(x []float64) (least, most float64) {
	least, most, done := boundsByFours(x)
	for _, value := range x[done:] {
		least, most = min(least, value), max(most, value)
	}
	return least, most
}
