package table

import (
	"github.com/matscale/matscale/internal/formats/message"
)

// The limits are stated in docs/input.md. Each has a fixed allowance and a
// part that grows with what the file really holds, so that a small file
// cannot demand much memory and a large one is not refused.
const (
	MaxDimension = 100_000_000
	MaxEntries   = 1_000_000_000 // twice this, after mirroring, still fits an int32

	freeDimension = 1_000_000
	freeCells     = 1 << 24
	perEntry      = 16
)

// ErrTooMany completes a sentence about a size.
var ErrTooMany = message.Errorf("more values than the limit of %d", MaxEntries)

func checkDimensions(rows, cols int) error {
	switch {
	case rows < 1 || cols < 1:
		return message.Errorf("a matrix of %d by %d has nothing to scale", rows, cols)
	case max(rows, cols) > MaxDimension:
		return message.Errorf("%d by %d is beyond the limit of %d rows or columns", rows, cols, MaxDimension)
	}
	return nil
}

// CheckDenseSize refuses a dense matrix that is empty or beyond the limits.
func CheckDenseSize(rows, cols int) error {
	if err := checkDimensions(rows, cols); err != nil {
		return err
	}
	if rows > MaxEntries/cols {
		return message.Errorf("%d by %d is %w", rows, cols, ErrTooMany)
	}
	return nil
}

// CheckSparseSize refuses a shape that is empty, or beyond the limits for so many entries.
func CheckSparseSize(rows, cols, entries int) error {
	if err := checkDimensions(rows, cols); err != nil {
		return err
	}
	if entries > MaxEntries {
		return message.Errorf("%d entries are %w", entries, ErrTooMany)
	}
	if max(rows, cols) > freeDimension+perEntry*entries {
		return message.Errorf("%d by %d is too large for %s: the limit is %d rows or columns plus %d for each entry",
			rows, cols, message.Count(entries, "entry", "entries"), freeDimension, perEntry)
	}
	return nil
}

// CheckFill refuses a grid that is nearly all padding.
func CheckFill(cells, filled int) error {
	if cells > freeCells+perEntry*filled {
		return message.Errorf("the table is nearly empty: the limit is %d cells plus %d for each one filled; "+
			"save it as triplets",
			freeCells, perEntry)
	}
	return nil
}

// MaxIndex is the largest index that a list of so many entries may hold.
func MaxIndex(entries int) int { return min(MaxDimension, freeDimension+perEntry*entries) }
