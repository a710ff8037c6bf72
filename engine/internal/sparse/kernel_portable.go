//go:build !amd64 || purego

package sparse

func (m *Matrix) sweepSparse(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
}

func (m *Matrix) gatherSparse(from, to int, out, v []float64) { m.gatherRows(from, to, out, v) }

func intoRowsByFours(_, _ []float64, _ []uint32, _ []float64) (done int) { return 0 }

func intoColumnsByFours(_, _ []float64, _ []uint32, _ []float64) (done int) { return 0 }
