//go:build !purego

package sparse

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dot4AVX2(rows *float64, stride int, v *float64, n int, dots *[4]float64)

//go:noescape
func axpy4AVX2(rows *float64, stride int, sums *float64, n int, multiples *[4]float64)

// dot4 returns the products of four adjacent dense rows with v.
func dot4(rows, v []float64) (dots [4]float64) {
	done := 0
	if hasAVX2 && len(v) >= 4 {
		_ = rows[4*len(v)-1] // the assembly checks no bounds
		done = len(v) &^ 3
		dot4AVX2(&rows[0], len(v), &v[0], done, &dots)
	}
	dot4From(done, rows, v, &dots)
	return dots
}

// axpy4 adds multiples of four adjacent dense rows to sums.
func axpy4(rows, sums []float64, multiples [4]float64) {
	done := 0
	if hasAVX2 && len(sums) >= 4 {
		_ = rows[4*len(sums)-1] // the assembly checks no bounds
		done = len(sums) &^ 3
		axpy4AVX2(&rows[0], len(sums), &sums[0], done, &multiples)
	}
	axpy4From(done, rows, sums, multiples)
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
	sweepAVX2(&m.Start[from], &m.col[0], &m.Val[0], &v[0], &weight[from], &dots[from], &sums[0],
		lo, to-from, bool(combine))
}

// gatherScattered is the first half of sweepScattered.
func (m *Matrix) gatherScattered(from, to int, out, v []float64) {
	if !hasAVX2 || from == to || len(m.Val) == 0 {
		m.gatherRows(from, to, out, v)
		return
	}
	_, _ = v[m.Cols-1], out[to-1]
	sweepAVX2(&m.Start[from], &m.col[0], &m.Val[0], &v[0], nil, &out[from], nil, 0, to-from, false)
}

//go:noescape
func addSquaresAVX2(sums, row, v *float64, n int, scale float64)

// addSquares adds (row[j]·v[j]·scale)² to each sums[j]. The three are equally long.
func addSquares(sums []float64, scale float64, row, v []float64) {
	done := 0
	if hasAVX2 && len(sums) >= 4 {
		done = len(sums) &^ 3
		addSquaresAVX2(&sums[0], &row[0], &v[0], done, scale)
	}
	addSquaresFrom(done, sums, scale, row, v)
}
