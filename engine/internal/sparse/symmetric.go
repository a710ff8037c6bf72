package sparse

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"
)

// Symmetric reports whether the matrix equals its transpose.
//
// Looking up every entry's mirror image would cost several products. So beyond a few
// rows it adds up a 64-bit hash of each entry above the diagonal and subtracts one of
// each below. Two sides that differ come to 0 by a chance of about 1 in 10¹⁹.
func (m *Matrix) Symmetric() bool {
	if m.Rows != m.Cols || !m.mirrorsRow(0) || !m.mirrorsRow(m.Rows/2) {
		return false
	}
	var balance atomic.Uint64
	m.RowRanges(func(from, to int) {
		var sum uint64
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			vs = vs[:len(js)]
			for k, j := range js {
				sum += signedHash(int64(i), int64(j), vs[k])
			}
		}
		balance.Add(sum)
	})
	return balance.Load() == 0
}

// signedHash changes its sign with i and j exchanged, and is 0 on the diagonal. It has no branch to mispredict.
func signedHash(i, j int64, value float64) uint64 {
	below, above := (j-i)>>63, (i-j)>>63
	place := uint64((i+j)<<32|((j-i)^below-below))*0x9e3779b97f4a7c15 | 1
	high, low := bits.Mul64(place, math.Float64bits(value)^0xd6e8feb86659fd93)
	return (high ^ low) * uint64(below-above)
}

func (m *Matrix) mirrorsRow(i int) bool {
	js, vs := m.Row(i)
	for k, j := range js[:min(len(js), 8)] {
		mirrorCols, mirrorVals := m.Row(int(j))
		if at, found := slices.BinarySearch(mirrorCols, int32(i)); !found || mirrorVals[at] != vs[k] {
			return false
		}
	}
	return true
}
