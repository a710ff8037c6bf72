package matrixfile

import (
	"errors"
	"fmt"
)

// The limits are stated in docs/input.md. Each has a fixed allowance and a
// part that grows with what the file really holds, so that a small file
// cannot demand much memory and a large one is not refused.
const (
	maxDimension = 100_000_000
	maxEntries   = 1_000_000_000 // twice this, after mirroring, still fits an int32

	freeDimension = 1_000_000
	freeCells     = 1 << 24
	perEntry      = 16

	freeUnpacked = 64 << 20
	unpackRatio  = 200
	maxUnpacked  = 64 << 30

	maxLineBytes    = 64 << 20
	maxDensifyCells = 100_000_000
)

var (
	errEmpty    = errors.New("the file is empty")
	errLongLine = fmt.Errorf("the line is longer than the limit of %d MiB", maxLineBytes>>20)
	errTooMany  = fmt.Errorf("more values than the limit of %d", maxEntries)
	errBomb     = fmt.Errorf("it unpacks to more than the limit of %d MiB plus %d times its size (%d GiB at most); if it is genuine, unpack it first",
		freeUnpacked>>20, unpackRatio, maxUnpacked>>30)
)

func checkDimensions(rows, cols int) error {
	switch {
	case rows < 1 || cols < 1:
		return fmt.Errorf("a matrix of %d by %d has nothing to scale", rows, cols)
	case max(rows, cols) > maxDimension:
		return fmt.Errorf("%d by %d is beyond the limit of %d rows or columns", rows, cols, maxDimension)
	}
	return nil
}

func checkDenseSize(rows, cols int) error {
	if err := checkDimensions(rows, cols); err != nil {
		return err
	}
	if rows > maxEntries/cols {
		return fmt.Errorf("%d by %d is %w", rows, cols, errTooMany)
	}
	return nil
}

func checkSparseSize(rows, cols, entries int) error {
	if err := checkDimensions(rows, cols); err != nil {
		return err
	}
	if entries > maxEntries {
		return fmt.Errorf("%d entries are %w", entries, errTooMany)
	}
	if max(rows, cols) > freeDimension+perEntry*entries {
		return fmt.Errorf("%d by %d is too large for %s: the limit is %d rows or columns plus %d for each entry",
			rows, cols, count(entries, "entry"), freeDimension, perEntry)
	}
	return nil
}

// checkFill refuses a grid that is nearly all padding.
func checkFill(cells, filled int) error {
	if cells > freeCells+perEntry*filled {
		return fmt.Errorf("the table is nearly empty: the limit is %d cells plus %d for each one filled; save it as triplets", freeCells, perEntry)
	}
	return nil
}

func unpackLimit(packed int64) int64 {
	return min(freeUnpacked+unpackRatio*packed, maxUnpacked)
}
