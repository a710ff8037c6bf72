package flow

import (
	"slices"
	"sync/atomic"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// FullDiagonal reports whether the diagonal alone can carry equal targets, so that no flow need be found.
func FullDiagonal(a *sparse.Matrix) bool {
	var missing atomic.Bool
	a.RowRanges(func(from, to int) {
		for i := from; i < to; i++ {
			js, _ := a.Row(i)
			if !slices.Contains(js, int32(i)) {
				missing.Store(true)
				return
			}
		}
	})
	return !missing.Load()
}

// DiagonalBlocks is Blocks where the diagonal carries the targets.
func DiagonalBlocks(a *sparse.Matrix) (count int, block []int32) {
	return Components(a.Rows, func(i int32) ([]int32, int32) {
		js, _ := a.Row(int(i))
		return js, 0
	})
}

// SymmetricBlocks is DiagonalBlocks for a symmetric pattern, whose blocks are its plain components.
func SymmetricBlocks(a *sparse.Matrix) (count int, block []int32) {
	groups := NewGroups(a.Rows)
	for i := range groups { // each row's first entry often ties all together already
		js, _ := a.Row(i)
		groups[i] = groups[js[0]]
		if groups[i] == int32(i) {
			count++
		}
	}
	for i := int32(0); int(i) < a.Rows && count > 1; i++ {
		js, _ := a.Row(int(i))
		own := groups.find(i)
		groups[i] = own
		for _, j := range js {
			if j >= i {
				break
			}
			if groups[j] != own && groups.Join(i, j) {
				own = groups[i]
				count--
			}
		}
	}
	return groups.Number()
}
