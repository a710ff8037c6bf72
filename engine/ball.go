package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sdd"
)

// ball minimises a model over ‖δ−α‖²_w ≤ nR² for one w after another
// (Lemma A.4). With y = δ−α the minimiser solves (H + σW)·y = b, for the
// multiplier σ that puts y on the sphere, or σ = 0 if that leaves it inside.
type ball struct {
	*model
	solver   *sdd.Solver
	accuracy float64

	sigma  float64 // like y, carried over as the next round's first guess
	inside bool

	b, y, shift, wy, z []float64
	delta              []float64
	total              float64 // of b
}

func newBall(m *model, solver *sdd.Solver, accuracy, sigma float64) *ball {
	b := &ball{model: m, solver: solver, accuracy: accuracy, sigma: sigma}
	for _, v := range []*[]float64{&b.b, &b.y, &b.shift, &b.wy, &b.z, &b.delta} {
		*v = make([]float64, len(m.grad))
	}
	if maxAbs(m.alpha) > 0 {
		m.h.Apply(b.b, m.alpha)
	}
	for j, g := range m.grad {
		b.b[j] = -g/(2*m.q) - b.b[j]
	}
	b.total = netTotal(b.b, floats.Sum(m.ridge)/ridge)
	solver.Use(m.h)
	return b
}

// solve returns the minimiser δ, which is valid until the next call. Newton's
// method on 1/‖y‖_w, which is nearly linear in σ, replaces most of the
// paper's bisection.
func (b *ball) solve(ctx context.Context, w []float64) []float64 {
	radius := b.radius * math.Sqrt(float64(len(w)))
	hi := 0.0
	for j, bj := range b.b {
		hi += bj * bj / w[j]
	}
	hi = math.Sqrt(hi) / radius // inside the ball even if H = 0
	floor := hi * 1e-10         // as good as 0, and keeps the system definite
	lo := 0.0
	if b.sigma == 0 {
		b.sigma = hi
	}
	b.sigma = clamp(b.sigma, floor, hi)

	var length float64
	for range 50 {
		for j, wj := range w {
			b.shift[j] = b.sigma*wj + b.ridge[j]
		}
		b.solver.Solve(ctx, b.y, sdd.System{Shift: b.shift, B: b.b, Tolerance: b.accuracy / 100, Metric: b.metric})
		level(b.y, b.shift, b.total)
		length = math.Sqrt(floats.Dot(floats.MulTo(b.wy, w, b.y), b.y))
		b.inside = b.sigma <= floor && length <= radius
		if length > radius {
			lo = b.sigma
		} else {
			hi = b.sigma
		}
		onSphere := math.Abs(length-radius) <= b.accuracy*radius
		bracketed := hi-lo <= 1e-3*b.accuracy*hi
		if b.inside || onSphere || bracketed || ctx.Err() != nil {
			break
		}

		clear(b.z) // −dy/dσ
		b.solver.Solve(ctx, b.z, sdd.System{Shift: b.shift, B: b.wy, Tolerance: 1e-2, Metric: b.metric})
		next := b.sigma + (length/radius-1)*length*length/floats.Dot(b.wy, b.z)
		switch {
		case lo == 0 && !(next > floor):
			next = floor
		case !(next > lo && next < hi):
			next = math.Sqrt(max(lo, floor)) * math.Sqrt(hi)
		case math.Abs(next-b.sigma) < b.sigma/2:
			floats.AddScaled(b.y, b.sigma-next, b.z)
		}
		b.sigma = next
	}

	scale := 1.0
	if length > radius {
		scale = radius / length
	}
	return floats.AddScaledTo(b.delta, b.alpha, scale, b.y)
}

// value returns the model at the last δ. The equation for y spares it a product with H.
func (b *ball) value() float64 {
	quadratic := 0.0 // δᵀHδ, from H·δ = −∇/2q − shift·y
	for j, d := range b.delta {
		quadratic -= d * (b.grad[j]/(2*b.q) + b.shift[j]*b.y[j])
	}
	return floats.Dot(b.grad, b.delta) + b.q*max(quadratic, 0)
}

// multiplier returns the s of Lemma A.4.
func (b *ball) multiplier() float64 {
	if b.inside {
		return 0
	}
	return b.q * b.sigma
}
