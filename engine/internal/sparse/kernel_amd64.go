//go:build !purego

package sparse

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dotAxpyAVX2(row, v, sums, previous *float64, a float64, n int) float64

// dotAxpy returns row·v and adds a·previous to sums.
func dotAxpy(row, v, sums []float64, a float64, previous []float64) float64 {
	n := len(row) &^ 15
	if !hasAVX2 || n == 0 {
		return dotAxpyPortable(row, v, sums, a, previous)
	}
	tail := dotAxpyPortable(row[n:], v[n:], sums[n:], a, previous[n:])
	return dotAxpyAVX2(&row[0], &v[0], &sums[0], &previous[0], a, n) + tail
}

//go:noescape
func sweepAVX2(start, col *int32, val, v, weight, dots, sums *float64, lo, rows int, multiply bool)

// sweepScattered checks no index: NewCSR's caller has.
func (m *Matrix) sweepScattered(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	if !hasAVX2 || len(sums) == 0 || len(m.Val) == 0 {
		m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
		return
	}
	_, _, _ = v[m.Cols-1], weight[to-1], dots[to-1]
	sweepAVX2(&m.Start[from], &m.col[0], &m.Val[0], &v[0], &weight[from], &dots[from], &sums[0], lo, to-from, bool(combine))
}
