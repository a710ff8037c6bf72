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
func (m *Matrix) Symmetric() bool { return m.mirrors(math.MaxUint64) }

// SymmetricPattern is Symmetric for the places of the entries alone.
func (m *Matrix) SymmetricPattern() bool { return m.mirrors(0) }

// mirrors compares the given bits of the values.
func (m *Matrix) mirrors(mask uint64) bool {
	if m.Rows != m.Cols || !m.mirrorsRow(0, mask) || !m.mirrorsRow(m.Rows/2, mask) {
		return false
	}
	var balance atomic.Uint64
	m.RowRanges(func(from, to int) {
		var sum uint64
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			sum += hashRow(uint64(i), js, vs, mask)
		}
		balance.Add(sum)
	})
	return balance.Load() == 0
}

// signedHash changes its sign with i and j exchanged, and is 0 on the diagonal. It has no branch to mispredict.
func signedHash(i, j, value uint64) uint64 {
	const offset = 0x9e3779b97f4a7c15
	high, low := bits.Mul64((i+offset)*(j+offset), value^0xd6e8feb86659fd93)
	return (high ^ low) * (j - i)
}

// Inlined, hashRow would run out of registers.
//
//go:noinline
func hashRow(i uint64, js []int32, vs []float64, mask uint64) (sum uint64) {
	for k, v := range vs[:len(js)] {
		sum += signedHash(i, uint64(js[k]), math.Float64bits(v)&mask)
	}
	return sum
}

func (m *Matrix) mirrorsRow(i int, mask uint64) bool {
	js, vs := m.Row(i)
	for k, j := range js[:min(len(js), 8)] {
		mirrorCols, mirrorVals := m.Row(int(j))
		at, found := slices.BinarySearch(mirrorCols, int32(i))
		if !found || (math.Float64bits(mirrorVals[at])^math.Float64bits(vs[k]))&mask != 0 {
			return false
		}
	}
	return true
}
