package setup

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// switchOffZeros leaves out the lines whose target is 0. The engine gives a line
// that is off the log factor -Inf, so neither this nor mask needs undoing.
func switchOffZeros(d *draft) (undo, error) {
	d.rows.on = slices.Repeat([]bool{true}, d.Table.Rows)
	d.cols.on = slices.Repeat([]bool{true}, d.Table.Cols)
	for _, side := range []Side{Rows, Cols} {
		lines := d.side(side)
		var off []int
		for k, target := range lines.targets {
			if target == 0 {
				lines.on[k] = false
				off = append(off, k)
			}
		}
		if len(off) > 0 && len(off) < len(lines.targets) {
			names := words.Capital(d.Lines(side, off))
			d.notef("%s %s switched off by a target of 0.", names, words.Plural(len(off), "is", "are"))
		}
	}
	return undo{}, nil
}

// mask switches off thin lines, and then any that this leaves empty.
func mask(d *draft) (undo, error) {
	if !d.Spec.DropEmpty && d.Spec.MinNonzeros <= 0 {
		return undo{}, nil
	}
	var rows, cols []int
	for _, least := range []int{max(d.Spec.MinNonzeros, 1), 1} {
		inRow, inCol := d.countEntries()
		rows = append(rows, d.rows.dropBelow(least, inRow)...)
		cols = append(cols, d.cols.dropBelow(least, inCol)...)
	}
	d.noteDropped(Rows, rows)
	d.noteDropped(Cols, cols)
	if d.rows.countOn() == 0 {
		return undo{}, fmt.Errorf("%w: no entries are left once empty and thin lines are dropped",
			engine.ErrNotScalable)
	}
	return undo{}, nil
}

// countEntries counts each line's entries among the lines that are on.
func (d *draft) countEntries() (inRow, inCol []int) {
	inRow, inCol = make([]int, d.Table.Rows), make([]int, d.Table.Cols)
	for i, on := range d.rows.on {
		for j := range d.Row(i) {
			if on && d.cols.on[j] {
				inRow[i]++
				inCol[j]++
			}
		}
	}
	return inRow, inCol
}

func (s *draftSide) dropBelow(least int, counts []int) (dropped []int) {
	for k, n := range counts {
		if s.on[k] && n < least {
			s.on[k] = false
			dropped = append(dropped, k)
		}
	}
	return dropped
}

func (s *draftSide) countOn() (n int) {
	for _, on := range s.on {
		if on {
			n++
		}
	}
	return n
}

func (d *draft) noteDropped(side Side, dropped []int) {
	if len(dropped) == 0 {
		return
	}
	why := "empty"
	if d.Spec.MinNonzeros > 1 {
		why = "too thin"
	}
	slices.Sort(dropped)
	d.notef("Dropped as %s: %s.", why, d.Lines(side, dropped))
}
