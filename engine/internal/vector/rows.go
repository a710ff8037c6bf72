package vector

// Dot4 returns the products with v of four rows that lie one behind the other.
func Dot4(rows, v []float64) (dots [4]float64) {
	n := len(v)
	done := dot4ByFours(rows, v, &dots)
	r0, r1, r2, r3 := rows[:n], rows[n:][:n], rows[2*n:][:n], rows[3*n:][:n]
	d0, d1, d2, d3 := dots[0], dots[1], dots[2], dots[3] // an array would not stay in registers
	for j := done; j < n; j++ {
		d0 += r0[j] * v[j]
		d1 += r1[j] * v[j]
		d2 += r2[j] * v[j]
		d3 += r3[j] * v[j]
	}
	return [4]float64{d0, d1, d2, d3}
}

// Add4 adds multiples of four rows to sums. The rows begin stride values apart.
func Add4(sums, rows []float64, stride int, multiples *[4]float64) {
	n := len(sums)
	done := add4ByFours(sums, rows, stride, multiples)
	r0, r1, r2, r3 := rows[:n], rows[stride:][:n], rows[2*stride:][:n], rows[3*stride:][:n]
	m0, m1, m2, m3 := multiples[0], multiples[1], multiples[2], multiples[3]
	for j := done; j < n; j++ {
		sums[j] += m0*r0[j] + m1*r1[j] + (m2*r2[j] + m3*r3[j])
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
