package setup

import (
	"fmt"
	"math"
	"slices"
)

// takeKernel turns costs into the logarithms of exp(-cost/Kernel).
func takeKernel(d *draft) (undo, error) {
	if d.Spec.Kernel == 0 {
		return undo{}, nil
	}
	s, t := d.Setup, d.Table
	if k := slices.IndexFunc(t.Imag, func(v float64) bool { return v != 0 }); k >= 0 {
		return undo{}, fmt.Errorf("%s: %s is complex, and a cost must be real", s.Name, s.cellAt(k))
	}
	tooLarge := func(v float64) bool { return !math.IsInf(v, 1) && math.Abs(v) > 1e15*s.Spec.Kernel }
	if k := slices.IndexFunc(t.Real, tooLarge); k >= 0 {
		return undo{}, fmt.Errorf("%s: the cost %g in %s is too large for %v %g; write inf for a forbidden route",
			s.Name, t.Real[k], s.cellAt(k), kernelFlag, s.Spec.Kernel)
	}
	d.entries.Log = true
	d.replaceValues(s.LogMagnitude)

	// The result is the scaled kernel, not scaled costs.
	plan := func(k int, log float64) complex128 { return complex(math.Exp(s.LogMagnitude(k)+log), 0) }
	return undo{entries: func(scaler) scaler { return plan }}, nil
}
