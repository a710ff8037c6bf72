package sparse

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"
)

// Symmetry is what one reading of a matrix tells about its mirror image.
type Symmetry struct {
	Holds        bool
	FullDiagonal bool // known only if it holds
}

// Symmetry reports whether the matrix equals its transpose.
//
// Looking up every entry's mirror image would cost several products. So beyond a few
// rows it adds up a 64-bit hash of each entry above the diagonal and subtracts one of
// each below. Two sides that differ come to 0 by a chance of about 1 in 10¹⁹.
func (m *Matrix) Symmetry() Symmetry { return m.mirrors(math.MaxUint64) }

// SymmetricPattern is Symmetry for the places of the entries alone.
func (m *Matrix) SymmetricPattern() bool { return m.mirrors(0).Holds }

// mirrors compares the given bits of the values.
func (m *Matrix) mirrors(mask uint64) Symmetry {
	if m.Rows != m.Cols || !m.mirrorsRow(0, mask) || !m.mirrorsRow(m.Rows/2, mask) {
		return Symmetry{}
	}
	var balance, diagonal atomic.Uint64
	m.RowRanges(func(from, to int) {
		var sum, found uint64
		for i := from; i < to; i++ {
			js, vs := m.Row(i)
			hash, own := hashRow(uint64(i), js, vs, mask)
			sum += hash
			found += own
		}
		balance.Add(sum)
		diagonal.Add(found)
	})
	holds := balance.Load() == 0
	return Symmetry{Holds: holds, FullDiagonal: holds && diagonal.Load() == uint64(m.Rows)}
}

// signedHash changes its sign with i and j exchanged, and is 0 on the diagonal. It has no branch to mispredict.
func signedHash(i, j, value uint64) uint64 {
	const offset = 0x9e3779b97f4a7c15
	high, low := bits.Mul64((i+offset)*(j+offset), value^0xd6e8feb86659fd93)
	return (high ^ low) * (j - i)
}

// hashRow also counts the row's entry on the diagonal. Inlined, it would run out of registers.
//
//go:noinline
func hashRow(i uint64, js []int32, vs []float64, mask uint64) (sum, diagonal uint64) {
	for k, v := range vs[:len(js)] {
		j := uint64(js[k])
		sum += signedHash(i, j, math.Float64bits(v)&mask)
		diagonal += ((i ^ j) - 1) >> 63
	}
	return sum, diagonal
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
