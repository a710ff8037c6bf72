package setup

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/internal/words"
)

// largestExponent is the largest |cost|/Kernel that the engine takes.
const largestExponent = 1e15

// takeKernel turns costs into the logarithms of exp(-cost/Kernel).
func takeKernel(d *draft) (undo, error) {
	if d.Spec.Kernel == 0 {
		return undo{}, nil
	}
	s, t := d.Setup, d.Table
	if k := slices.IndexFunc(t.Imag, func(v float64) bool { return v != 0 }); k >= 0 {
		return undo{}, fmt.Errorf("%s: %s is complex, and a cost must be real", s.Name, s.cellAt(k))
	}
	if err := d.checkHugeCosts(); err != nil {
		return undo{}, err
	}
	d.entries.Log = true
	d.replaceValues(s.LogMagnitude)

	// The result is the scaled kernel, not scaled costs.
	plan := func(k int, log float64) complex128 { return complex(math.Exp(s.LogMagnitude(k)+log), 0) }
	return undo{entries: func(scaler) scaler { return plan }}, nil
}

// forbids reports whether a cost is infinite, or so large that it stands for that.
func (s *Setup) forbids(cost float64) bool { return cost/s.Spec.Kernel > largestExponent }

// checkHugeCosts notes the finite costs that forbid their routes. They must be so
// far above the rest that no detour costs as much. Then the plan without them is
// the true one to every digit, and if there is none, the verdict says so.
func (d *draft) checkHugeCosts() error {
	costs, kernel := d.Table.Real, d.Spec.Kernel
	count, least := 0, -1
	ordinary := 0.0
	for k, cost := range costs {
		switch {
		case math.IsInf(cost, 1):
		case d.forbids(cost):
			count++
			if least < 0 || cost < costs[least] {
				least = k
			}
		case d.forbids(-cost):
			return d.tooSharp(k)
		case math.Abs(cost) > ordinary:
			ordinary = math.Abs(cost)
		}
	}
	if count == 0 {
		return nil
	}
	// A detour visits each line once at most, and the targets' logarithms span less than 1500.
	if detour := float64(d.Table.Rows+d.Table.Cols) * (ordinary + 1500*kernel); costs[least] < 2*detour {
		return d.tooSharp(least)
	}
	d.notef("%s of %g or more, such as %s, %s taken as forbidden.",
		words.Counted(count, "cost", "costs"), costs[least], d.cellAt(least), words.Plural(count, "is", "are"))
	return nil
}

func (d *draft) tooSharp(k int) error {
	return fmt.Errorf("%s: the cost %g in %s is too large for %v %g; write inf for a forbidden route, or raise %v",
		d.Name, d.Table.Real[k], d.cellAt(k), kernelFlag, d.Spec.Kernel, kernelFlag)
}
