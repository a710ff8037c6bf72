package engine

import (
	"cmp"
	"math"
)

// parameters is all that tells the two profiles apart. docs/algorithms.md
// sets them side by side.
type parameters struct {
	diameter float64 // N; +Inf for none
	radius   float64 // R
	q        float64 // the model is ⟨∇,δ⟩ + q·δᵀHδ
	unit     float64 // of length, in losses and in line 6 of Algorithm 7

	// fixedStep is the multiple of δ to move by, or 0 for a line search.
	fixedStep float64

	k, rho     float64
	basicK     float64 // in the recursion; printed as 1/4, but K ≥ 1 is required
	fullEta    float64
	gap        float64 // line 6 of Algorithm 7
	accuracy   float64 // relative, of the ball's radius
	adaptive   bool    // MWU ends early, and judges lines 6 to 28 by the step's own size
	roundLimit func(width, k float64, n int) int

	tau0, mirrorRate float64 // α = mirrorRate/τ
	restarts         bool    // one LC that restarts, in place of Algorithm 2's schedule

	innerSteps int // of Scaling2

	// The warm start takes warmCoupling steps of LC, or warmOuter iterations
	// of Scaling2 with warmInner steps each.
	warmCoupling, warmOuter, warmInner int
}

// Defaults returns o with each default filled in as a run on p has it at its
// start. Diameter and Sparsify stay 0 where there is none. It fails as NewRun does.
func (p *Problem) Defaults(o Options) (Options, error) {
	run, err := NewRun(p, o)
	if err != nil {
		return o, err
	}
	o = run.options
	if p.Signed() { // the paper's constants do not apply
		return o, nil
	}
	params := newParameters(p.core, o)
	o.Radius = params.radius
	o.K = params.k
	o.Rho = params.rho
	if !math.IsInf(params.diameter, 1) {
		o.Diameter = params.diameter
	}
	return o, nil
}

func newParameters(in *instance, o Options) parameters {
	if o.Profile == Paper {
		return paperParameters(in, o)
	}
	n := float64(len(in.c))
	p := parameters{
		diameter: cmp.Or(o.Diameter, math.Inf(1)),
		radius:   cmp.Or(o.Radius, 1.0/4),
		q:        1.0 / 2,
		k:        cmp.Or(o.K, 4),
		rho:      cmp.Or(o.Rho, math.Cbrt(n)),
		gap:      1.0 / 2,
		accuracy: 1e-3,
		adaptive: true,
		roundLimit: func(width, k float64, n int) int {
			return ceil(k * width * math.Log(float64(n+1)))
		},
		tau0:         1,
		mirrorRate:   3.0 / 16,
		restarts:     true,
		innerSteps:   ceil(10 * math.Sqrt(n)),
		warmCoupling: 8,
		warmOuter:    2,
	}
	p.unit = p.radius
	p.basicK = p.k
	p.fullEta = 1 / (p.rho + 1 + p.k)
	p.warmInner = p.innerSteps
	return p
}

// paperParameters takes 1 wherever the paper hides a constant in Θ.
func paperParameters(in *instance, o Options) parameters {
	n := float64(len(in.c))
	h := in.totalInUnits()
	p := parameters{
		diameter:  o.Diameter,
		radius:    cmp.Or(o.Radius, 1.0/32),
		q:         1.0 / 6,
		unit:      1,
		fixedStep: 1 / 6.6,
		k:         cmp.Or(o.K, max(1, math.Ceil(-math.Log(o.Epsilon)))),
		rho:       cmp.Or(o.Rho, 10*math.Cbrt(n)),
		basicK:    4,
		gap:       15,
		accuracy:  1e-8,
		roundLimit: func(width, k float64, n int) int {
			return ceil((width*k + k*k) * math.Log(float64(n)))
		},
		mirrorRate: 3.0 / 64,
		innerSteps: min(ceil(math.Sqrt(h)), maxInnerSteps),
		warmInner:  min(ceil(math.Sqrt(h/math.Cbrt(n))), maxInnerSteps),
	}
	if p.diameter == 0 {
		// Not Lemma 3.2(2), which needs whole targets: an N that is too small stalls the run.
		positive, limit := in.realDiameters(in.logSpread(), o.Epsilon)
		p.diameter = max(1, cmp.Or(positive, limit))
	}
	p.fullEta = 1 / (p.rho + p.k)
	p.tau0 = 1 / (32 * p.diameter)
	p.warmCoupling = ceil(math.Sqrt(p.diameter * h / math.Cbrt(n))) // Corollary 8.2
	p.warmOuter = ceil(p.diameter)
	return p
}

// ceil rounds a count up, to at least 1 and no more than a loop can reach.
func ceil(v float64) int { return int(clamp(math.Ceil(v), 1, 1<<30)) }
