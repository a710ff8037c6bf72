//go:build !amd64 || purego

package sparse

// dotAxpy returns row·v and adds a·previous to sums.
func dotAxpy(row, v, sums []float64, a float64, previous []float64) float64 {
	return dotAxpyPortable(row, v, sums, a, previous)
}

func (m *Matrix) sweepScattered(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
}
