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
