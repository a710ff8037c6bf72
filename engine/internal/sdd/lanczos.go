package sdd

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Pencil is the eigenproblem A·v = λ·(B + Shift)·v.
type Pencil struct {
	A             func(dst, v []float64)
	B             Laplacian
	Shift, Metric []float64 // as in System

	// Deflate, if set, removes unwanted eigenvectors from v.
	Deflate func(v []float64)
}

// Extremes holds Ritz values, which approach the spectrum's ends from inside.
type Extremes struct {
	Low, High float64
	Vector    []float64 // belongs to High
}

// Extremes runs Lanczos for at most the given steps. It reports false when
// deflation leaves nothing, or ctx ends.
func (p Pencil) Extremes(ctx context.Context, solver *Solver, steps int) (Extremes, bool) {
	n := p.B.Shape().Size
	solver.Use(p.B)
	random := rand.New(rand.NewPCG(solver.Seed, uint64(n)))
	v, av := make([]float64, n), make([]float64, n)
	for j := range v {
		v[j] = random.NormFloat64() * math.Sqrt(p.Metric[j])
	}

	// Projecting A onto the whole basis, not on three terms, keeps the Ritz
	// values valid although each solve is inexact.
	var basis [][]float64
	projected := mat.NewSymDense(steps, nil)
	for len(basis) < min(steps, n) && p.orthonormalise(solver, v, basis) {
		basis = append(basis, v)
		p.A(av, v)
		for k, u := range basis {
			projected.SetSym(k, len(basis)-1, floats.Dot(u, av))
		}
		v = make([]float64, n)
		solver.Solve(ctx, v, System{Shift: p.Shift, B: av, Tolerance: 1e-6, Metric: p.Metric})
	}

	var eigen mat.EigenSym
	if len(basis) == 0 || ctx.Err() != nil || !eigen.Factorize(projected.SliceSym(0, len(basis)), true) {
		return Extremes{}, false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	top := len(basis) - 1
	found := Extremes{Low: values[0], High: values[top], Vector: make([]float64, n)}
	for k, u := range basis {
		floats.AddScaled(found.Vector, vectors.At(k, top), u)
	}
	return found, true
}

// orthonormalise works in the inner product of B + Shift, and reports whether
// anything of v is left.
func (p Pencil) orthonormalise(solver *Solver, v []float64, basis [][]float64) bool {
	bv := make([]float64, len(v))
	if p.Deflate != nil {
		p.Deflate(v)
	}
	before := solver.apply(bv, v, p.Shift)
	after := before
	for range 2 { // once more removes what rounding left
		for _, u := range basis {
			floats.AddScaled(v, -floats.Dot(u, bv), u)
		}
		if p.Deflate != nil {
			p.Deflate(v)
		}
		after = solver.apply(bv, v, p.Shift)
	}
	if !(after > 1e-20*before) || math.IsInf(after, 0) {
		return false
	}
	floats.Scale(1/math.Sqrt(after), v)
	return true
}
