//go:build !purego

package sparse

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func sweepAVX2(start, col *int32, val, v, weight, dots, sums *float64, lo, rows int, multiply bool)

// sweepSparse checks no index: NewCSR's caller has.
func (m *Matrix) sweepSparse(from, to, lo int, sums, dots, v, weight []float64, combine Combine) {
	if !hasAVX2 || len(sums) == 0 || len(m.Val) == 0 {
		m.sweepRows(from, to, lo, sums, dots, v, weight, combine)
		return
	}
	_, _, _ = v[m.Cols-1], weight[to-1], dots[to-1]
	sweepAVX2(&m.Start[from], &m.col[0], &m.Val[0], &v[0], &weight[from], &dots[from], &sums[0],
		lo, to-from, bool(combine))
}

// gatherSparse is the first half of sweepSparse.
func (m *Matrix) gatherSparse(from, to int, out, v []float64) {
	if !hasAVX2 || len(m.Val) == 0 {
		m.gatherRows(from, to, out, v)
		return
	}
	_, _ = v[m.Cols-1], out[to-1]
	sweepAVX2(&m.Start[from], &m.col[0], &m.Val[0], &v[0], nil, &out[from], nil, 0, to-from, false)
}

//go:noescape
func intoRowsSSE2(rows, cols *float64, place *uint32, val *float64, n int)

//go:noescape
func intoColumnsSSE2(rows, cols *float64, place *uint32, val *float64, n int)

// intoRowsByFours does the start of the loop of intoRows, and returns how many entries it did.
func intoRowsByFours(rows, cols []float64, place []uint32, val []float64) (done int) {
	if done = len(place) &^ 3; done > 0 {
		intoRowsSSE2(&rows[0], &cols[0], &place[0], &val[0], done)
	}
	return done
}

func intoColumnsByFours(rows, cols []float64, place []uint32, val []float64) (done int) {
	if done = len(place) &^ 3; done > 0 {
		intoColumnsSSE2(&rows[0], &cols[0], &place[0], &val[0], done)
	}
	return done
}
