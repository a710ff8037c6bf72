package setup

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/internal/words"
)

// equalTotals is the share by which the engine lets two totals differ.
const equalTotals = 1e-12

// fillTargets gives every line a target: 0 if it is off, and a default where none was given.
func fillTargets(d *draft) (undo, error) {
	if !d.source.hasTargets() {
		d.rows.targets = slices.Repeat([]float64{1}, d.Table.Rows)
		if rows, cols := d.rows.countOn(), d.cols.countOn(); rows != cols {
			d.notef("No targets were given, so each row gets 1 and each column %d/%d.", rows, cols)
		}
	}
	d.rows.zeroLinesOff()
	d.cols.zeroLinesOff()
	for _, side := range []Side{Rows, Cols} {
		if d.side(side).targets != nil {
			continue
		}
		if d.side(side.Other()).unknown() != nil { // which edits are about to fill in
			return undo{}, Usagef("give the %s targets too, as some %s targets come from %v",
				side.Noun(), side.Other().Noun(), setFlag)
		}
		share := d.side(side).shareOut(d.side(side.Other()).total())
		if d.source.hasTargets() && (share > 0 || d.Spec.Signed) {
			d.notef("No %s targets were given, so each %[1]s gets an equal share, %s.",
				side.Noun(), words.Number(d.root(share), 6))
		}
	}
	return undo{}, nil
}

func (s *draftSide) total() float64 { return floats.SumCompensated(s.targets) }

func (s *draftSide) zeroLinesOff() {
	for k := range s.targets {
		if !s.on[k] {
			s.targets[k] = 0
		}
	}
}

// shareOut spreads a total evenly over the lines that are on.
func (s *draftSide) shareOut(total float64) (share float64) {
	share = total / float64(max(s.countOn(), 1))
	s.targets = slices.Repeat([]float64{share}, len(s.on))
	s.zeroLinesOff()
	return share
}

// rescale brings one side's total to the other's. It spares the targets that an
// edit has set. The result is meant to meet the new targets, so it is not undone.
func rescale(d *draft) (undo, error) {
	side := d.Spec.Rescale
	if side == Neither {
		return undo{}, nil
	}
	targets := d.side(side).targets
	free := slices.Clone(targets)
	for _, e := range d.Spec.Edits {
		if e.Target == side {
			free[e.line()-d.Base()] = 0
		}
	}
	if d.Spec.Signed {
		return undo{}, d.rescaleSigned(side, free)
	}
	from, to := d.side(side).total(), d.side(side.Other()).total()
	movable := floats.SumCompensated(free)
	factor := (to - (from - movable)) / movable
	if movable == 0 || !(factor > 0) || from == to {
		return undo{}, nil
	}
	for k, target := range free {
		if target > 0 {
			targets[k] *= factor
		}
	}
	if math.Abs(from-to) > equalTotals*to {
		was, is := words.Distinct(from, to)
		d.notef("The %s targets were rescaled from a total of %s to %s.", side.Noun(), was, is)
	}
	return undo{}, nil
}
