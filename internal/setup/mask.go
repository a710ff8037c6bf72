package setup

import (
	"slices"

	"github.com/matscale/matscale/internal/words"
)

// switchOffZeros leaves out the lines whose target is 0. The engine gives a line
// that is off the log factor -Inf, so neither this nor mask needs undoing.
func switchOffZeros(d *draft) (undo, error) {
	d.rows.on = slices.Repeat([]bool{true}, d.Table.Rows)
	d.cols.on = slices.Repeat([]bool{true}, d.Table.Cols)
	keptOn := d.keptOnBySigns()
	for _, side := range []Side{Rows, Cols} {
		lines := d.side(side)
		holds := make([]bool, len(lines.on)) // subtractHeld judges those lines
		for _, h := range d.source.held {
			holds[ofSide(side, h.Row, h.Col)] = true
		}
		var off []int
		for k, target := range lines.targets {
			if target == 0 && !holds[k] && !keptOn(side, k) {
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

func (s *draftSide) countOn() (n int) {
	for _, on := range s.on {
		if on {
			n++
		}
	}
	return n
}
