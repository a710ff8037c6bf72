// Package terrain maps f over a plane of log factors: its heights, the paths
// that solvers take across it, and its quadratic model.
package terrain

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Spot is a point of a plane.
type Spot struct{ Across, Up float64 }

// Plus returns the spot moved by t times a step.
func (s Spot) Plus(t float64, step Spot) Spot {
	return Spot{s.Across + t*step.Across, s.Up + t*step.Up}
}

// Distance returns how far apart two spots lie.
func (s Spot) Distance(to Spot) float64 { return math.Hypot(to.Across-s.Across, to.Up-s.Up) }

// Plane is the log factors origin + Across·u + Up·v.
type Plane struct {
	// Columns is nil unless the plane shows all of f. It then gives the column
	// across, the one up, and any third, which is held at 0: adding a constant
	// to every xⱼ changes nothing.
	Columns []int

	// Share is how much of the path's squared distance from the origin lies in the plane.
	Share float64

	origin, u, v []float64
}

// columnPlane has two columns as its axes.
func columnPlane(n int, columns []int) *Plane {
	p := &Plane{Columns: columns, Share: 1, origin: make([]float64, n), u: make([]float64, n), v: make([]float64, n)}
	p.u[columns[0]] = 1
	p.v[columns[1]] = 1
	return p
}

// fitPlane returns the plane through the origin that lies nearest the points,
// by their principal components. With shiftFree, a constant added to a point does not count.
func fitPlane(origin []float64, points [][]float64, on []int, shiftFree bool) *Plane {
	p := &Plane{Share: 1, origin: offset(origin, make([]float64, len(origin)), on, false)}
	offsets := make([][]float64, len(points))
	gram := mat.NewSymDense(len(points), nil)
	for k, x := range points {
		offsets[k] = offset(x, p.origin, on, shiftFree)
		for l, other := range offsets[:k+1] {
			gram.SetSym(k, l, floats.Dot(offsets[k], other))
		}
	}
	var candidates [][]float64
	var eigen mat.EigenSym
	if total := mat.Trace(gram); total > 0 && eigen.Factorize(gram, true) {
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		values := eigen.Values(nil) // ascending
		p.Share = 0
		for k := len(values) - 1; k >= max(len(values)-2, 0) && values[k] > 1e-14*total; k-- {
			axis := make([]float64, len(origin))
			for l, o := range offsets {
				floats.AddScaled(axis, vectors.At(l, k), o)
			}
			if floats.Dot(axis, offsets[0]) > 0 { // the path then starts at the lower left
				floats.Scale(-1, axis)
			}
			candidates = append(candidates, axis)
			p.Share += values[k] / total
		}
	}
	for _, j := range on[:min(len(on), 3)] { // for a path that is a point or a line
		unit := make([]float64, len(origin))
		unit[j] = 1
		candidates = append(candidates, offset(unit, make([]float64, len(origin)), on, shiftFree))
	}
	p.u, p.v = orthonormalPair(candidates)
	return p
}

// offset returns x − origin on the columns that are on, and 0 on the others.
func offset(x, origin []float64, on []int, centred bool) []float64 {
	d, mean := make([]float64, len(x)), 0.0
	for _, j := range on {
		d[j] = x[j] - origin[j]
		mean += d[j] / float64(len(on))
	}
	if centred {
		for _, j := range on {
			d[j] -= mean
		}
	}
	return d
}

// orthonormalPair takes the first candidate, and the next that is not along it.
func orthonormalPair(candidates [][]float64) (u, v []float64) {
	u = candidates[0]
	floats.Scale(1/floats.Norm(u, 2), u)
	for _, v = range candidates[1:] {
		length := floats.Norm(v, 2)
		floats.AddScaled(v, -floats.Dot(u, v), u)
		if floats.Norm(v, 2) > 0.1*length {
			break
		}
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	return u, v
}

// Project returns where the plane shows x: its own place, or else its shadow.
func (p *Plane) Project(x []float64) (s Spot) {
	held := 0.0
	if len(p.Columns) == 3 {
		held = x[p.Columns[2]]
	}
	for j, u := range p.u {
		if v := p.v[j]; u != 0 || v != 0 { // a column that is off has x = −∞
			s = s.Plus(x[j]-held-p.origin[j], Spot{u, v})
		}
	}
	return s
}

// At returns the log factors of a spot.
func (p *Plane) At(s Spot) []float64 {
	x := floats.AddScaledTo(make([]float64, len(p.origin)), p.origin, s.Across, p.u)
	floats.AddScaled(x, s.Up, p.v)
	return x
}
