package vector

// These are the loops of conjugate gradients. Each reads its vectors once, and all are equally long.

// Blend sets dst = keep·dst + weight∘v, and returns dst·v.
func Blend(dst []float64, keep float64, weight, v []float64) float64 {
	weight, v = weight[:len(dst)], v[:len(dst)]
	product, done := blendByFours(dst, keep, weight, v)
	for j := done; j < len(dst); j++ {
		dst[j] = keep*dst[j] + weight[j]*v[j]
		product += dst[j] * v[j]
	}
	return product
}

// Advance adds length·p to x and takes length·q from r. It returns the sum of rⱼ²·metricⱼ.
func Advance(x, r []float64, length float64, p, q, metric []float64) float64 {
	r, p, q, metric = r[:len(x)], p[:len(x)], q[:len(x)], metric[:len(x)]
	squares, done := advanceByFours(x, r, length, p, q, metric)
	for j := done; j < len(x); j++ {
		x[j] += length * p[j]
		r[j] -= length * q[j]
		squares += r[j] * metric[j] * r[j]
	}
	return squares
}

// Squares returns the sum of vⱼ²·metricⱼ.
func Squares(v, metric []float64) float64 {
	metric = metric[:len(v)]
	squares, done := squaresByFours(v, metric)
	for j := done; j < len(v); j++ {
		squares += v[j] * metric[j] * v[j]
	}
	return squares
}
