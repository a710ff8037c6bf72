package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/vector"
)

// damped is the Newton step that scaling and balancing share.
type damped struct {
	radius    float64 // 0 before the first step
	near      bool    // the last step hardly changed the Hessian
	stretched bool    // the last step was longer than the model's
	lastErr   float64
}

// quadratic is a convex function's second-order model at a point.
type quadratic struct {
	h      sdd.Laplacian
	grad   []float64
	sums   []float64 // bound H's diagonal, and so its rounding
	scale  []float64 // the damping's diagonal
	metric []float64

	rounding float64 // of the error itself: no solve need aim below it

	shift, b []float64 // room for the linear system; a product with h may write over b
}

// modelError estimates what a step δ leaves of the gradient however well it is solved for, per unit of δᵀHδ.
// It takes that second-order term to be spread over the lines by their sizes; the factor is fitted. That is
// far off for a line much lighter than the rest, and a small problem has too little to gain, so both get 0.
func (q quadratic) modelError() float64 {
	if len(q.scale) < 10_000 {
		return 0
	}
	if least, most := vector.Bounds(q.scale); most > 1e6*least {
		return 0
	}
	return 2 * math.Sqrt(vector.Squares(q.scale, q.metric)) / floats.Sum(q.scale)
}

// direction sets delta to the damped Newton step, as accurately as the
// progress so far and the goal for err deserve.
func (d *damped) direction(
	ctx context.Context, solver *sdd.Solver, delta []float64, q quadratic, err, goal float64,
) Vars {
	tolerance := 0.3
	if d.radius == 0 {
		d.radius = 4
	} else { // Eisenstat and Walker's second choice
		tolerance = min(tolerance, 0.9*(err/d.lastErr)*(err/d.lastErr))
	}
	d.lastErr = err
	reach := max(goal, q.rounding) / err
	tolerance = min(0.5, max(tolerance, 0.5*reach, 1e-10))

	// A line too light to count in the error may still be far off, relatively.
	// Left in, it would set the damping for all the others.
	negligible := 1e-8 * goal * goal / float64(len(delta))
	shift, b := q.shift, q.b
	damping := cores.Max(len(b), func(from, to int) (most float64) {
		for j := from; j < to; j++ {
			shift[j] = max(q.scale[j], q.sums[j])
			b[j] = 0
			if g := q.grad[j]; g*q.metric[j]*g > negligible {
				b[j] = -g
				if math.Abs(g) > most*shift[j] {
					most = math.Abs(g) / shift[j]
				}
			}
		}
		return most
	}) / d.radius
	cores.Ranges(len(b), func(from, to int) {
		for j := from; j < to; j++ {
			shift[j] = damping*shift[j] + ridge*q.sums[j]
		}
		clear(delta[from:to])
	})
	total := netTotal(b, floats.Sum(q.sums))
	if d.near {
		solver.Follow(q.h)
	} else {
		solver.Use(q.h)
	}
	steps := solver.Solve(ctx, delta, sdd.System{
		Shift:      shift,
		B:          b,
		Tolerance:  tolerance,
		Metric:     q.metric,
		ModelError: q.modelError(),
		Digits:     -math.Log10(reach),
	})
	level(delta, shift, total)
	return Vars{Radius: d.radius, Damping: damping, InnerSteps: steps, Factored: solver.FactorSize() > 0}
}

// longest lets the line search stretch a step that is long enough for the
// exponentials to outrun the quadratic model.
func (d *damped) longest(delta []float64) float64 {
	if maxAbs(delta) < 0.5 {
		return 1
	}
	return longestStep / 4
}

// adapt widens the radius after a full step and narrows it after a short one.
func (d *damped) adapt(length float64, delta []float64) {
	d.stretched = length > 1
	d.near = length*maxAbs(delta) <= safeStep
	if length >= 1 {
		growth := 3.0
		if length*maxAbs(delta) < d.radius { // the damping was far more cautious than it had to be
			growth = 30
		}
		d.radius = min(growth*d.radius*length, 1e9)
	} else {
		d.radius = max(length*min(d.radius, 2*maxAbs(delta)), 0.25)
	}
}

// lineRounding is the relative error that adding up a line leaves.
const lineRounding = 1e-16

// safeStep needs no line search. Along such a step the Hessian grows by less
// than e^(2·0.25) < 2, so any step that CG returns lowers f.
const safeStep = 0.25
