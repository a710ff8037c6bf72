package setup

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/matscale/matscale/internal/words"
)

// Power is the P of the norms that are to meet the targets. The engine sees
// targets and entries to this power.
func (s *Setup) Power() float64 {
	if s.Spec.ByLargest() {
		return 1
	}
	return cmp.Or(s.Spec.Norm, 1)
}

// root turns one of the engine's sums or targets into the user's.
func (s *Setup) root(sum float64) float64 { return math.Pow(sum, 1/s.Power()) }

// Magnitudes reports whether signs and phases are left out of the sums.
func (s *Setup) Magnitudes() bool {
	return s.Spec.Norm != 0 || !s.Spec.Signed && !s.source.hasTargets() && s.RequireNonNegative() != nil
}

// raiseToNorm turns P-norms into sums, by taking |a|ᴾ. The factors' P-th roots undo it.
func raiseToNorm(d *draft) (undo, error) {
	power := d.Power()
	if power == 1 && !d.Spec.ByLargest() {
		return undo{}, nil
	}
	d.entries.Log = true
	d.replaceValues(func(k int) float64 { return power * d.LogMagnitude(k) })

	root := func(logs []float64) []float64 {
		roots := make([]float64, len(logs))
		for k, log := range logs {
			roots[k] = log / power
		}
		return roots
	}
	return undo{factors: func(f Factors) Factors { return Factors{root(f.Rows), root(f.Cols)} }}, nil
}

// raiseTargets does to the targets what raiseToNorm does to the entries.
func raiseTargets(d *draft) (undo, error) {
	if d.Power() == 1 {
		return undo{}, nil
	}
	for _, targets := range [][]float64{d.rows.targets, d.cols.targets} {
		for k, target := range targets {
			targets[k] = math.Pow(target, d.Power())
		}
	}
	return undo{}, nil
}

// takeMagnitudes drops the signs and phases that no earlier step has. They need
// no undoing, as the factors are applied to the user's own values.
func takeMagnitudes(d *draft) (undo, error) {
	if d.Spec.Signed {
		return keepSigns(d)
	}
	if d.entries.Log {
		return undo{}, nil
	}
	signed := d.firstSigned()
	if signed < 0 {
		return undo{}, nil
	}
	if d.Spec.Norm == 0 {
		if d.source.hasTargets() {
			advice := fmt.Sprintf("use %v 1 to scale magnitudes", NormFlag)
			if d.Table.Imag == nil {
				advice = fmt.Sprintf("use %v, which divides negative entries by their factors, "+
					"or %v 1 if the targets are sums of magnitudes", SignedFlag, NormFlag)
			}
			return undo{}, fmt.Errorf("%s: %s is %s, so plain scaling cannot make sums meet the targets; %s",
				d.Name, d.cellAt(signed), words.Value(d.Table.Value(signed)), advice)
		}
		d.notef("Some entries are negative or complex, so their magnitudes are scaled and their signs kept.")
	}
	d.replaceValues(func(k int) float64 { return cmplx.Abs(d.Table.Value(k)) })
	return undo{}, nil
}
