package setup

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// Power is the P of --norm. The engine sees targets and entries to this power.
func (s *Setup) Power() float64 { return cmp.Or(s.Spec.Norm, 1) }

// Pose settles the targets and sets Problem. It is part of building a Setup.
func (s *Setup) Pose() (err error) {
	r, c := s.powers(s.source.rows), s.powers(s.source.cols)
	s.noteSwitchedOff(Rows, r)
	s.noteSwitchedOff(Cols, c)
	rowsOn, colsOn := onLines(r, s.Table.Rows), onLines(c, s.Table.Cols)
	if s.Spec.DropEmpty || s.Spec.MinNonzeros > 0 {
		if s.mask(rowsOn, colsOn); !slices.Contains(rowsOn, true) {
			return fmt.Errorf("%w: no entries are left once empty and thin lines are dropped", engine.ErrNotScalable)
		}
	}

	given := r != nil || c != nil
	if !given {
		r = slices.Repeat([]float64{1}, s.Table.Rows)
	}
	switchOff(r, rowsOn)
	switchOff(c, colsOn)
	if r == nil {
		r = shareOut(c, rowsOn)
	} else if c == nil {
		c = shareOut(r, colsOn)
	}
	if d, n := count(rowsOn), count(colsOn); !given && d != n {
		s.notef("No targets were given, so each row gets 1 and each column %d/%d.", d, n)
	}

	for _, e := range s.Spec.Edits {
		switch e.Target {
		case Rows:
			r[e.Row-s.Base()] = math.Pow(e.Value, s.Power())
		case Cols:
			c[e.Col-s.Base()] = math.Pow(e.Value, s.Power())
		default:
		}
	}
	s.rescale(r, c)
	s.Problem, err = engine.NewProblem(s.Matrix, r, c)
	return err
}

func (s *Setup) powers(targets []float64) []float64 {
	powers := slices.Clone(targets)
	for k, t := range powers {
		powers[k] = math.Pow(t, s.Power())
	}
	return powers
}

func onLines(targets []float64, n int) []bool {
	on := make([]bool, n)
	for k := range on {
		on[k] = targets == nil || targets[k] > 0
	}
	return on
}

func count(on []bool) (n int) {
	for _, isOn := range on {
		if isOn {
			n++
		}
	}
	return n
}

func switchOff(targets []float64, on []bool) {
	for k := range targets {
		if !on[k] {
			targets[k] = 0
		}
	}
}

// shareOut spreads the other side's total evenly over the lines that are on.
func shareOut(other []float64, on []bool) []float64 {
	targets := slices.Repeat([]float64{floats.SumCompensated(other) / float64(max(count(on), 1))}, len(on))
	switchOff(targets, on)
	return targets
}

func (s *Setup) noteSwitchedOff(side Side, targets []float64) {
	var off []int
	for k, t := range targets {
		if t == 0 {
			off = append(off, k)
		}
	}
	if len(off) > 0 && len(off) < len(targets) {
		s.notef("%s %s switched off by a target of 0.", words.Capital(s.Lines(side, off)), words.Plural(len(off), "is", "are"))
	}
}

// mask switches off thin lines, and then any that this leaves empty.
func (s *Setup) mask(rowsOn, colsOn []bool) {
	var rows, cols []int
	for _, least := range []int{max(s.Spec.MinNonzeros, 1), 1} {
		inRow, inCol := make([]int, len(rowsOn)), make([]int, len(colsOn))
		for i, on := range rowsOn {
			for j := range s.Row(i) {
				if on && colsOn[j] {
					inRow[i]++
					inCol[j]++
				}
			}
		}
		rows, cols = append(rows, dropBelow(least, inRow, rowsOn)...), append(cols, dropBelow(least, inCol, colsOn)...)
	}
	why := "empty"
	if s.Spec.MinNonzeros > 1 {
		why = "too thin"
	}
	for k, dropped := range [][]int{rows, cols} {
		if slices.Sort(dropped); len(dropped) > 0 {
			s.notef("Dropped as %s: %s.", why, s.Lines(Rows+Side(k), dropped))
		}
	}
}

func dropBelow(least int, counts []int, on []bool) (dropped []int) {
	for k, n := range counts {
		if on[k] && n < least {
			on[k], dropped = false, append(dropped, k)
		}
	}
	return dropped
}

// rescale spares the targets that an edit has set.
func (s *Setup) rescale(r, c []float64) {
	side := s.Spec.Rescale
	if side == Neither {
		return
	}
	if side == Cols {
		r, c = c, r
	}
	free := slices.Clone(r)
	for _, e := range s.Spec.Edits {
		if e.Target == side {
			free[e.line()-s.Base()] = 0
		}
	}
	from, to, movable := floats.SumCompensated(r), floats.SumCompensated(c), floats.SumCompensated(free)
	factor := (to - (from - movable)) / movable
	if movable == 0 || !(factor > 0) || from == to {
		return
	}
	for k, target := range free {
		if target > 0 {
			r[k] *= factor
		}
	}
	if was, is := words.Distinct(from, to); math.Abs(from-to) > 1e-12*to {
		s.notef("The %s targets were rescaled from a total of %s to %s.", side.Noun(), was, is)
	}
}
