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

func (s Spec) validateSigned() error {
	f := s.Filters()
	switch {
	case !s.Signed:
	case s.Norm != 0:
		return Usagef("%v makes signed sums meet the targets, and %v magnitudes; choose one", SignedFlag, NormFlag)
	case s.Kernel != 0:
		return Usagef("%v makes every entry positive, so it cannot be used with %v", kernelFlag, SignedFlag)
	case s.Nearest != Neither:
		return Usagef("%v goes by relative entropy, which signed targets do not have, so it cannot be used with %v",
			nearestFlag, SignedFlag)
	case s.HiC:
		return Usagef("%v balances counts, so it cannot be used with %v", hicFlag, SignedFlag)
	case f.MinNonzeros > 1 || f.MadMax > 0:
		return Usagef("no factor can switch off a line with both signs, so %v cannot be used with %v or %v",
			SignedFlag, minNonzerosFlag, madMaxFlag)
	}
	return nil
}

// NeedsSigned reports whether an edit brings a negative number that only Spec.Signed would allow.
func (s *Setup) NeedsSigned(e Edit) bool {
	signed := s.Spec
	signed.Signed = true
	refused := e.Value < 0 && (e.Target != Neither || s.source.hasTargets())
	return refused && !s.Spec.Signed && signed.validateSigned() == nil
}

// keepSigns leaves the entries as they are, for splitSigns. On the result it divides the negative ones.
func keepSigns(d *draft) (undo, error) {
	for k, imaginary := range d.Table.Imag {
		if imaginary != 0 && !d.isLeftOut(k) {
			return undo{}, Usagef("%s: %s is %s, but %v takes real numbers; use %v 1 to scale magnitudes",
				d.Name, d.cellAt(k), words.Value(d.Table.Value(k)), SignedFlag, NormFlag)
		}
	}
	values := d.Table.Real
	return undo{entries: func(plainer scaler) scaler {
		return func(k int, log float64) complex128 {
			switch {
			case math.IsInf(log, 0) || math.IsNaN(log): // a line that is off
				log = math.Inf(-1)
			case values[k] < 0:
				log = -log
			}
			return plainer(k, log)
		}
	}}, nil
}

// splitSigns builds the positive and the negative part, and leaves the magnitudes in the entries.
func (d *draft) splitSigns() (err error) {
	signed := d.entries.Values
	part := func(sign float64) (*engine.Matrix, error) {
		d.replaceValues(func(k int) float64 { return max(sign*signed[k], 0) })
		return engine.NewMatrix(d.entries)
	}
	if d.positive, err = part(1); err != nil {
		return err
	}
	if d.negative, err = part(-1); err != nil {
		return err
	}
	d.replaceValues(func(k int) float64 { return math.Abs(signed[k]) })
	return nil
}

func (d *draft) newProblem(rows, cols []float64) (*engine.Problem, error) {
	if d.Spec.Signed {
		positive, errPositive := d.pool.merge(d.positive)
		negative, errNegative := d.pool.merge(d.negative)
		if err := cmp.Or(errPositive, errNegative); err != nil {
			return nil, err
		}
		return engine.NewSignedProblem(positive, negative, rows, cols)
	}
	pooled, err := d.pool.merge(d.Matrix)
	if err != nil {
		return nil, err
	}
	return engine.NewProblem(pooled, rows, cols)
}

// Size returns what a line's miss in m is measured against.
func (s *Setup) Size(m *engine.Scaled, side Side, k int) float64 {
	if !s.Problem.Signed() {
		return s.Target(side, k)
	}
	rows, cols := m.Sizes()
	return ofSide(side, rows, cols)[k]
}

// Cancelled is a sum as it is shown. Cells that have cancelled to a target of 0 read as 0, not as what ε leaves.
func Cancelled(sum, target, size float64) float64 {
	if target == 0 && math.Abs(sum) <= 10*engine.DefaultEpsilon*size {
		return 0
	}
	return sum
}

// keptOnBySigns says which lines meet a target of 0 by cells that cancel, and so stay on. The engine decides that.
func (d *draft) keptOnBySigns() func(side Side, line int) bool {
	if !d.Spec.Signed || !slices.Contains(d.rows.targets, 0) && !slices.Contains(d.cols.targets, 0) {
		return func(Side, int) bool { return false }
	}
	if d.Holds() || d.rows.unknown() != nil || d.cols.unknown() != nil { // the targets are not settled yet
		return func(Side, int) bool { return true }
	}
	given := func(s draftSide) []float64 {
		if s.targets == nil {
			return slices.Repeat([]float64{1}, len(s.on))
		}
		return s.targets
	}
	p, err := d.newProblem(given(d.rows), given(d.cols))
	var start *engine.Scaled
	if err == nil {
		start, err = p.Scale(nil)
	}
	if err != nil { // Pose meets it again, unless an edit mends it
		return func(Side, int) bool { return true }
	}
	logs := map[Side][]float64{Rows: start.LogRowFactors, Cols: start.LogColFactors}
	return func(side Side, line int) bool { return !math.IsInf(logs[side][line], 0) }
}

// rescaleSigned is rescale. As with the cells, it multiplies the positive targets by a factor and divides the
// negative ones, so no target changes its sign. Free holds those that may move.
func (d *draft) rescaleSigned(side Side, free []float64) error {
	targets, others := d.side(side).targets, d.side(side.Other()).targets
	from, to := d.side(side).total(), d.side(side.Other()).total()
	unit := max(floats.Norm(targets, 1), floats.Norm(others, 1))
	if math.Abs(from-to) <= equalTotals*unit {
		return nil
	}
	var plus, minus float64
	for _, target := range free {
		plus += max(target, 0) / unit
		minus += max(-target, 0) / unit
	}
	goal := (to - (from - floats.SumCompensated(free))) / unit
	root := math.Hypot(goal, 2*math.Sqrt(plus)*math.Sqrt(minus))
	factor := (root + goal) / (2 * plus)
	if goal < 0 {
		factor = 2 * minus / (root - goal)
	}
	was, is := words.Distinct(from, to)
	if !(factor > 0) || math.IsInf(factor, 0) {
		return fmt.Errorf("%w: the %s targets total %s, and cannot be rescaled to %s while they keep their signs",
			engine.ErrNotScalable, side.Noun(), was, is)
	}
	for k, target := range free {
		if target > 0 {
			targets[k] *= factor
		} else if target < 0 {
			targets[k] /= factor
		}
	}
	d.notef("The %s targets were rescaled from a total of %s to %s.", side.Noun(), was, is)
	if minus > 0 {
		d.notef("The negative targets were divided by the factor, %s.", words.Number(factor, 6))
	}
	return nil
}
