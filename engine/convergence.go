package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// Convergence explains how fast RAS can be on a problem. For one that is
// scalable only in the limit, Gap and Cut describe the diagonal blocks, and
// RAS is slower than they predict: its error falls like 1/k.
type Convergence struct {
	// Gap is 1−σ₂², for the second singular value of the scaled matrix once
	// normalised by the targets. Near the solution each RAS iteration removes
	// this share of the error.
	Gap float64

	// PerDigit is the iterations that RAS then needs for one digit.
	PerDigit float64

	// Plateau estimates the iterations that RAS first spends with its error
	// nearly level, while the factors travel. Iterations estimates the whole
	// run to ε, plateau included; it is 0 for a problem scalable only in the limit.
	Plateau, Iterations float64

	// RowRange and ColRange are the logarithms of the largest factor over the smallest.
	RowRange, ColRange float64

	// Cut is the bottleneck, or nil if no block has two columns to separate.
	Cut *Cut
}

// probeIterations of RAS show its pace once the first transient has died.
const probeIterations = 30

// Explain solves p, and studies the spectrum of the solution by Lanczos.
func Explain(ctx context.Context, p *Problem, eps float64) (Convergence, error) {
	if p.Signed() {
		return Convergence{}, errors.New("RAS's rate is not worked out for a signed table")
	}
	eps = cmp.Or(eps, DefaultEpsilon)
	solved, err := solve(ctx, p, Options{Epsilon: min(eps, 1e-11), MaxIterations: 500})
	if err != nil {
		return Convergence{}, err
	}
	result := solved.Result()
	if ctx.Err() != nil {
		return Convergence{}, ctx.Err()
	}
	if solved.at.err > max(eps, 1e-6) {
		return Convergence{}, errors.New("no solution was found to take the spectrum of")
	}
	c := Convergence{
		Gap:      1,
		RowRange: spread(p.rows.pick(result.LogRowFactors)),
		ColRange: spread(p.cols.pick(result.LogColFactors)),
	}
	d := p.diagnosis()
	if gap, slowest := spectralGap(ctx, solved.obj, solved.at, d); slowest != nil {
		c.Gap = gap
		c.Cut = p.sweepCut(solved.obj.hessian(solved.at), slowest)
	}
	if c.Gap < 1 {
		c.PerDigit = -math.Ln10 / math.Log1p(-c.Gap)
	}
	if d.Verdict == Exact {
		c.predict(ctx, p, solved.at.x, eps)
	}
	return c, ctx.Err()
}

func spread(v []float64) float64 { return slices.Max(v) - slices.Min(v) }

// centre removes from v its c-weighted mean on each block, which changes nothing.
func (d *diagnosis) centre(v, c []float64) {
	sum, weight := make([]float64, d.Blocks), make([]float64, d.Blocks)
	for j, b := range d.colBlock {
		sum[b] += c[j] * v[j]
		weight[b] += c[j]
	}
	for j, b := range d.colBlock {
		v[j] -= sum[b] / weight[b]
	}
}

// spectralGap returns the least λ > 0 in ∇²f·v = λ·diag(c)·v, and its v.
// Lanczos runs on the inverse, where even a tiny λ stands well apart.
func spectralGap(ctx context.Context, o *objective, at *point, d *diagnosis) (float64, []float64) {
	if d.Blocks == len(o.c) {
		return 1, nil
	}
	found, ok := sdd.Pencil{
		A:       func(dst, v []float64) { floats.MulTo(dst, o.c, v) },
		B:       o.hessian(at),
		Shift:   floats.ScaleTo(make([]float64, len(o.c)), ridge, o.c),
		Metric:  o.inverseC,
		Deflate: func(v []float64) { d.centre(v, o.c) },
	}.Extremes(ctx, new(sdd.Solver), 24)
	if !ok {
		return 1, nil
	}
	return clamp(1/found.High-ridge, ridge/100, 1), found.Vector
}

// predict watches a few RAS iterations. Their pace, against the way still to
// go, gives the plateau; the gap gives the rest.
func (c *Convergence) predict(ctx context.Context, p *Problem, solution []float64, eps float64) {
	var before, last float64
	probe, err := solve(ctx, p, Options{
		Algorithm:     RAS,
		Epsilon:       eps,
		MaxIterations: probeIterations,
		Progress:      func(now Progress) { before, last = last, now.Error },
	})
	if err != nil {
		return
	}
	c.Iterations = float64(probe.completed)
	if probe.status == Converged {
		return
	}
	pace := make([]float64, len(solution))
	probe.obj.columnStep(pace, probe.at)
	way := floats.SubTo(make([]float64, len(solution)), solution, probe.at.x)
	p.diagnosis().centre(way, p.core.c)

	far := spread(way)
	distance := math.Sqrt(floats.Dot(way, floats.MulTo(make([]float64, len(way)), way, p.core.c)))
	if travel := far / max(spread(pace), 1e-300); travel*c.Gap > 3 {
		c.Plateau = min(travel, 1e18)
	}

	// Two parts that are s from balance exchange gap·sinh(s). So the error first
	// falls like 1/k, and only near the solution at the gap's own rate.
	tail := 0.0
	rate := -math.Log1p(-min(c.Gap, 1-1e-9))
	if far > 0 {
		goal := math.Asinh(eps / (c.Gap * distance / far))
		tail = math.Log(math.Tanh(far/2)/math.Tanh(goal/2)) / rate
	}
	if c.Plateau == 0 && last < before { // the quicker modes take their time too
		tail = max(tail, math.Log(last/eps)/max(math.Log(before/last), rate))
	}
	c.Iterations += c.Plateau + clamp(tail, 0, 1e18)
}
