package engine_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/samples"
)

// This file works the paper's definitions in plain dense arithmetic. It shares
// no code with the engine.

// denseProblem has its targets rescaled so that c averages 1.
type denseProblem struct {
	a    [][]float64
	r, c []float64
}

func newDenseProblem(d samples.Data) denseProblem {
	r, c := must(d.Problem()).Targets()
	scale := float64(len(c)) / floats.Sum(c)
	return denseProblem{slices.Collect(slices.Chunk(d.Values, d.Cols)), times(scale, r), times(scale, c)}
}

func times(s float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), s, v) }

// plus returns u + s·v.
func plus(u []float64, s float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(u)), u, s, v)
}

func normInf(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }

func pick(v []float64, indices []int) (picked []float64) {
	for _, j := range indices {
		picked = append(picked, v[j])
	}
	return picked
}

// terms returns Aᵢⱼ·exp(xⱼ) for row i.
func (p denseProblem) terms(i int, x []float64) (terms []float64) {
	for j, a := range p.a[i] {
		terms = append(terms, a*math.Exp(x[j]))
	}
	return terms
}

func (p denseProblem) f(x []float64) float64 {
	value := -floats.Dot(p.c, x)
	for i, r := range p.r {
		value += r * math.Log(floats.Sum(p.terms(i, x)))
	}
	return value
}

func (p denseProblem) gradient(x []float64) []float64 {
	g := times(-1, p.c)
	for i, r := range p.r {
		terms := p.terms(i, x)
		floats.AddScaled(g, r/floats.Sum(terms), terms)
	}
	return g
}

// laplacian holds the weight of each edge, with zeros on its diagonal.
type laplacian [][]float64

func (p denseProblem) hessian(x []float64) laplacian {
	h := slices.Collect(slices.Chunk(make([]float64, len(x)*len(x)), len(x)))
	for i, r := range p.r {
		terms := p.terms(i, x)
		shares := times(1/floats.Sum(terms), terms)
		for j := range h {
			floats.AddScaled(h[j], r*shares[j], shares)
			h[j][j] = 0
		}
	}
	return h
}

// form returns vᵀHv.
func (h laplacian) form(v []float64) (sum float64) {
	for j := range h {
		for k := range j {
			sum += h[j][k] * (v[j] - v[k]) * (v[j] - v[k])
		}
	}
	return sum
}

func (h laplacian) apply(v []float64) (product []float64) {
	for j, edges := range h {
		product = append(product, floats.Sum(edges)*v[j]-floats.Dot(edges, v))
	}
	return product
}

// h is the total of the targets in units of the smallest.
func (p denseProblem) h() float64 { return floats.Sum(p.c) / min(slices.Min(p.r), slices.Min(p.c)) }

// grad is Grad of Definition 4.3, with Q⁺ and Q⁻ from Lemma 4.2.
func (p denseProblem) grad(x []float64, bound float64) []float64 {
	up, down := slices.Clone(x), slices.Clone(x)
	for j, g := range p.gradient(x) {
		peak := -g / (2 * 4.0 / 3 * p.c[j])
		switch {
		case g > p.c[j]:
			down[j] = max(x[j]-0.5, -bound)
		case peak < 0:
			down[j] = max(x[j]+peak, x[j]-0.5, -bound)
		default:
			up[j] = min(x[j]+peak, x[j]+0.5, bound)
		}
	}
	if p.f(down) < p.f(up) {
		return down
	}
	return up
}

// denseModel is problem (5.1).
type denseModel struct {
	g, alpha  []float64
	h         laplacian
	q, radius float64
}

// model places the box by Definition 5.2.
func (p denseProblem) model(x []float64, diameter, q, radius float64) denseModel {
	alpha := make([]float64, len(x))
	for i := range x {
		if x[i]-radius < -diameter {
			alpha[i] = radius - diameter - x[i]
		} else if x[i]+radius > diameter {
			alpha[i] = diameter - x[i] - radius
		}
	}
	return denseModel{p.gradient(x), alpha, p.hessian(x), q, radius}
}

func (m denseModel) value(delta []float64) float64 {
	return floats.Dot(m.g, delta) + m.q*m.h.form(delta)
}

// on is Definition 8.3: the entries off the diagonal stay, and induce the diagonal.
func (m denseModel) on(columns []int) denseModel {
	sub := denseModel{g: pick(m.g, columns), alpha: pick(m.alpha, columns), q: m.q, radius: m.radius}
	for _, j := range columns {
		sub.h = append(sub.h, pick(m.h[j], columns))
	}
	return sub
}

// fill returns ‖δ−α‖²_w as a share of nR².
func (m denseModel) fill(delta, w []float64) (share float64) {
	for j, y := range plus(delta, -1, m.alpha) {
		share += w[j] * y * y / (float64(len(w)) * m.radius * m.radius)
	}
	return share
}

// overBall minimises the model over ‖δ−α‖²_w ≤ nR², by bisecting on the
// multiplier in a basis where both H and w are diagonal.
func (m denseModel) overBall(w []float64) []float64 {
	n := len(w)
	slope := plus(m.g, 2*m.q, m.h.apply(m.alpha))
	scaled := mat.NewSymDense(n, nil)
	for j := range n {
		slope[j] /= math.Sqrt(w[j])
		scaled.SetSym(j, j, m.q*floats.Sum(m.h[j])/w[j])
		for k := range j {
			scaled.SetSym(j, k, -m.q*m.h[j][k]/math.Sqrt(w[j]*w[k]))
		}
	}
	var eigen mat.EigenSym
	var basis mat.Dense
	var along, back mat.VecDense
	eigen.Factorize(scaled, true)
	eigen.VectorsTo(&basis)
	along.MulVec(basis.T(), mat.NewVecDense(n, slope))

	y := make([]float64, n)
	values := eigen.Values(nil)
	lo, hi := 1e-14, 1e8
	for range 60 {
		multiplier := math.Sqrt(lo * hi)
		for k, value := range values {
			y[k] = -along.AtVec(k) / (2 * (max(value, 0) + multiplier))
		}
		if floats.Dot(y, y) > float64(n)*m.radius*m.radius {
			lo = multiplier
		} else {
			hi = multiplier
		}
	}
	back.MulVec(&basis, mat.NewVecDense(n, y))
	for j := range y {
		y[j] = m.alpha[j] + back.AtVec(j)/math.Sqrt(w[j])
	}
	return y
}

// overBox minimises the model over ‖δ−α‖∞ ≤ R, one coordinate at a time.
func (m denseModel) overBox() []float64 {
	delta := make([]float64, len(m.g))
	for range 2000 {
		for j, edges := range m.h {
			free := (floats.Dot(edges, delta) - m.g[j]/(2*m.q)) / floats.Sum(edges)
			delta[j] = min(max(free, m.alpha[j]-m.radius), m.alpha[j]+m.radius)
		}
	}
	return delta
}

// projectedStep is one step of descent from 0, of length 1/L for L = 4q in the
// norm of H's diagonal (Lemma 7.1, corrected).
func (m denseModel) projectedStep() (delta []float64) {
	for j, edges := range m.h {
		free := -m.g[j] / (4 * m.q * floats.Sum(edges))
		delta = append(delta, min(max(free, m.alpha[j]-m.radius), m.alpha[j]+m.radius))
	}
	return delta
}

// updated is line 5 of Algorithm 3. Its minimiser is max{a·w·exp(−ηℓ), ½}, for
// the a that makes the sum n.
func updated(w, loss []float64, eta float64) []float64 {
	z := make([]float64, len(w))
	lo, hi := 0.0, 1.0 // no loss is positive
	for range 60 {
		a := (lo + hi) / 2
		for i := range z {
			z[i] = max(a*w[i]*math.Exp(-eta*loss[i]), 0.5)
		}
		if floats.Sum(z) > float64(len(z)) {
			hi = a
		} else {
			lo = a
		}
	}
	return z
}
