//go:build !amd64 || purego

package sparse

// dot4 returns the products of four adjacent dense rows with v.
func dot4(rows, v []float64) (dots [4]float64) {
	dot4From(0, rows, v, &dots)
	return dots
}

// axpy4 adds multiples of four adjacent dense rows to sums.
func axpy4(rows, sums []float64, multiples [4]float64) { axpy4From(0, rows, sums, multiples) }

func (m *Matrix) sweepScattered(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
}

func (m *Matrix) gatherScattered(from, to int, out, v []float64) { m.gatherRows(from, to, out, v) }

func addSquares(sums []float64, scale float64, row, v []float64) {
	addSquaresFrom(0, sums, scale, row, v)
}
