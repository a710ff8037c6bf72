package engine

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/vector"
	"github.com/matscale/matscale/internal/safelog"
)

// leastTarget is the smallest target that plain arithmetic is asked to hold. A
// smaller one is lifted to it, which no error can see, and the sums that are
// taken as logarithms undo the lift.
const leastTarget = 1e-290

// lifts holds the logarithm of the factor by which each target was lifted. It
// is nil where none was.
type lifts = offsets

// inUnits divides the targets of the lines that are on by unit, and lifts those that come out too small.
func (l lines) inUnits(given []float64, unit float64) (targets []float64, lift lifts) {
	if least, _ := vector.Bounds(given); unit == 1 && l.all() && least >= leastTarget {
		return given, nil
	}
	targets = l.pick(given)
	for k, target := range targets {
		targets[k] /= unit
		if targets[k] < leastTarget {
			if lift == nil {
				lift = make(lifts, len(targets))
			}
			lift[k] = math.Log(leastTarget) - (safelog.Of(target) - safelog.Of(unit))
			targets[k] = leastTarget
		}
	}
	return targets, lift
}

func (in *instance) lifted() bool { return in.rowLift != nil || in.colLift != nil }

// flowTargets returns the targets in their true proportions, which a verdict
// depends on. It makes room for the lifted ones by enlarging them all.
func (in *instance) flowTargets() (r, c []float64) {
	if !in.lifted() {
		return in.r, in.c
	}
	enlarge := func(targets []float64, lift lifts) []float64 {
		enlarged := make([]float64, len(targets))
		for k, target := range targets {
			enlarged[k] = max(target*0x1p900*math.Exp(-lift.of(k)/2)*math.Exp(-lift.of(k)/2), leastTarget)
		}
		return enlarged
	}
	return enlarge(in.r, in.rowLift), enlarge(in.c, in.colLift)
}

// The error weighs a line by its target, so within ε a light column may still
// be far off, relatively. Mending starts at a miss of mendAbove·ε, and stops
// when mendPatience steps have not halved it.
const (
	mendAbove    = 100
	mendPatience = 8
)

// mendLightLines takes RAS steps from a point within the tolerance, as they
// treat light and heavy lines alike. It returns the best point that is also within it.
func (o *objective) mendLightLines(from *point, tolerance float64) *point {
	if !o.lifted() && !o.missesBy(from, mendAbove*tolerance) {
		return from
	}
	delta := make([]float64, len(from.x))
	best, at := from, from
	least, mark := math.Inf(1), math.Inf(1)
	for idle := 0; idle < mendPatience && least > tolerance; idle++ {
		o.columnStep(delta, at)
		miss := maxAbs(delta)
		if miss < least && at.err <= tolerance {
			best = at
			least = miss
		}
		if miss < mark/2 {
			mark = miss
			idle = 0
		}
		at = o.step(at, 1, delta)
	}
	return best
}

// missesBy reports whether some column's sum is off by more than this share of its target.
func (o *objective) missesBy(p *point, share float64) bool {
	sizes := o.sizes(p)
	for j, g := range p.grad {
		if math.Abs(g) > share*sizes[j] {
			return true
		}
	}
	return false
}

// logSum adds up terms that are given as logarithms.
type logSum struct{ top, scaled float64 }

func emptyLogSums(n int) []logSum { return slices.Repeat([]logSum{{top: math.Inf(-1)}}, n) }

func (s *logSum) add(log float64) {
	switch {
	case log > s.top:
		s.scaled = s.scaled*math.Exp(s.top-log) + 1
		s.top = log
	case log > s.top-50: // anything less is lost in rounding
		s.scaled += math.Exp(log - s.top)
	}
}

func (s logSum) log() float64 { return s.top + math.Log(s.scaled) }

// worstLiftedMiss is the largest relative error of any line, for targets whose sums would underflow.
func (in *instance) worstLiftedMiss(logRows, logCols []float64, logUnit float64) (worst float64) {
	rows, cols := emptyLogSums(len(in.r)), emptyLogSums(len(in.c))
	for i := range rows {
		js, stored := in.a.stored.Row(i)
		for k, j := range js {
			entry := in.a.log(stored[k]) + (logRows[i] + logCols[j]) - logUnit
			rows[i].add(entry)
			cols[j].add(entry)
		}
	}
	for i, sum := range rows {
		worst = max(worst, math.Abs(math.Expm1(sum.log()+in.rowLift.of(i)-math.Log(in.r[i]))))
	}
	for j, sum := range cols {
		worst = max(worst, math.Abs(math.Expm1(sum.log()+in.colLift.of(j)-math.Log(in.c[j]))))
	}
	return min(worst, math.MaxFloat64)
}
