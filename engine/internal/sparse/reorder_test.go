package sparse_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/matscale/matscale/engine/internal/sparse"
)

const lines = 40_000

func shuffle(random *rand.Rand) []int32 {
	order := sparse.Identity(lines)
	random.Shuffle(lines, func(a, b int) { order[a], order[b] = order[b], order[a] })
	return order
}

// diagonals has ones at these ascending offsets from the main diagonal.
func diagonals(offsets ...int32) *sparse.Matrix {
	start, col := []int32{0}, []int32(nil)
	for i := range int32(lines) {
		for _, offset := range offsets {
			if j := i + offset; j >= 0 && j < lines {
				col = append(col, j)
			}
		}
		start = append(start, int32(len(col)))
	}
	return sparse.NewCSR(lines, lines, start, col, slices.Repeat([]float64{1}, len(col)))
}

// A search from the middle folds a strip in two, and each front may be as wide again.
func TestLocalOrderMakesAShuffledMeshNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for name, mesh := range map[string]*sparse.Matrix{
		"path":      diagonals(0, 1),
		"chain":     diagonals(-1, 0, 1),
		"honeycomb": diagonals(0, 1, 7),
		"strip":     diagonals(-20, -1, 0, 1, 20),
		"grid":      diagonals(-200, -1, 1, 200),
		"band":      diagonals(-4, -3, -2, -1, 0, 1, 2, 3, 4),
	} {
		for _, rows := range [][]int32{shuffle(random), sparse.Identity(lines)} {
			mixed := mesh.Permute(rows, shuffle(random))
			rows, cols := mixed.LocalOrder()
			if rows == nil {
				t.Errorf("%s was left as it is", name)
			} else if width := mixed.Permute(rows, cols).Width; width > 4*mesh.Width {
				t.Errorf("%s is %d wide, and was %d", name, width, mesh.Width)
			}
		}
	}
}

func TestLocalOrderKeepsSymmetry(t *testing.T) {
	order := shuffle(rand.New(rand.NewPCG(8, 8)))
	mixed := diagonals(-200, -1, 1, 200).Permute(order, order)
	if rows, cols := mixed.LocalOrder(); rows == nil || !mixed.Permute(rows, cols).Symmetry().Holds {
		t.Errorf("a mesh with no diagonal lost its symmetry; renumbered: %v", rows != nil)
	}
}

func TestLocalOrderLeavesARandomPattern(t *testing.T) {
	for _, perRow := range []int{3, 10} {
		if rows, _ := scattered(rand.New(rand.NewPCG(9, 9)), lines, perRow).LocalOrder(); rows != nil {
			t.Errorf("%d a row was renumbered", perRow)
		}
	}
}
