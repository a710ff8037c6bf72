//go:build !amd64 || purego

package sparse

func (m *Matrix) sweepSparse(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
}

func (m *Matrix) gatherSparse(from, to int, out, v []float64) { m.gatherRows(from, to, out, v) }

func (*desk) byFours(side, []uint32, []float64) (done int) { return 0 }
