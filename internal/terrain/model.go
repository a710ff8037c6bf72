package terrain

import (
	"math"

	"github.com/matscale/matscale/engine"
)

// Model is f's second-order Taylor polynomial at a spot, within the plane.
type Model struct {
	At     Spot
	Height float64
	Slope  Spot

	uu, uv, vv float64 // the Hessian
}

// Slope returns f's slope along the plane's axes, for a matrix whose rows are exact.
func (s *Survey) Slope(scaled *engine.Scaled) (slope Spot) {
	_, targets := s.problem.Targets()
	for j, target := range targets {
		slope = slope.Plus((scaled.ColSums[j]-target)/s.Unit, Spot{s.u[j], s.v[j]})
	}
	return slope
}

// ModelAt takes a few passes over the matrix.
func (s *Survey) ModelAt(at Spot) (Model, error) {
	scaled, err := s.problem.Scale(s.At(at))
	if err != nil {
		return Model{}, err
	}
	m := Model{At: at, Height: s.Height(at), Slope: s.Slope(scaled)}
	rows, _ := s.problem.Targets()
	// Each row adds the covariance of u and v under its own shares (Lemma A.3).
	for i, target := range rows {
		var mean Spot
		for j, entry := range scaled.Row(i) {
			mean = mean.Plus(entry/target, Spot{s.u[j], s.v[j]})
		}
		for j, entry := range scaled.Row(i) {
			u, v, weight := s.u[j]-mean.Across, s.v[j]-mean.Up, entry/s.Unit
			m.uu += weight * u * u
			m.uv += weight * u * v
			m.vv += weight * v * v
		}
	}
	return m, nil
}

// Change returns what the model says that a step adds to f.
func (m Model) Change(step Spot) float64 { return m.slopeAlong(step) + m.curvature(step, step)/2 }

func (m Model) slopeAlong(step Spot) float64 {
	return m.Slope.Across*step.Across + m.Slope.Up*step.Up
}

func (m Model) curvature(a, b Spot) float64 {
	return m.uu*a.Across*b.Across + m.uv*(a.Across*b.Up+a.Up*b.Across) + m.vv*a.Up*b.Up
}

// Trial is the model's best step in a box, put to the test.
type Trial struct {
	Box            []Spot // the corners of the steps allowed, anticlockwise
	Step           Spot
	Promised, Real float64 // how far f should fall, and how far it does
}

// Try finds the step of the plane that the model likes best, with no |δⱼ| above the radius.
func (s *Survey) Try(m Model, radius float64) Trial {
	t := Trial{Box: s.Box(radius)}
	consider := func(step Spot) {
		if fall := -m.Change(step); fall > t.Promised {
			t.Step = step
			t.Promised = fall
		}
	}
	det := m.uu*m.vv - m.uv*m.uv
	lowest := Spot{m.uv*m.Slope.Up - m.vv*m.Slope.Across, m.uv*m.Slope.Across - m.uu*m.Slope.Up}
	if lowest := (Spot{}).Plus(1/det, lowest); det > 0 && Inside(t.Box, lowest) {
		consider(lowest)
	}
	for k, corner := range t.Box {
		edge := t.Box[(k+1)%len(t.Box)].Plus(-1, corner)
		consider(corner)
		if along := -(m.slopeAlong(edge) + m.curvature(corner, edge)) / m.curvature(edge, edge); along > 0 &&
			along < 1 {
			consider(corner.Plus(along, edge))
		}
	}
	t.Real = m.Height - s.Height(m.At.Plus(1, t.Step))
	return t
}

// Box returns the corners, anticlockwise, of the plane's steps that have every |δⱼ| ≤ radius.
func (p *Plane) Box(radius float64) []Spot {
	far := 2 * radius * math.Sqrt(float64(len(p.u))) // beyond any corner, as u and v have length 1
	corners := []Spot{{far, far}, {-far, far}, {-far, -far}, {far, -far}}
	var spare []Spot
	for j, u := range p.u {
		for _, sign := range [...]float64{1, -1} {
			corners, spare = cut(spare[:0], corners, Spot{sign * u, sign * p.v[j]}, radius), corners
		}
	}
	return corners
}

// cut appends the part of a convex polygon in which ⟨normal, s⟩ ≤ bound.
func cut(kept, corners []Spot, normal Spot, bound float64) []Spot {
	excess := func(s Spot) float64 { return normal.Across*s.Across + normal.Up*s.Up - bound }
	for k, from := range corners {
		to := corners[(k+1)%len(corners)]
		a, b := excess(from), excess(to)
		if a <= 0 {
			kept = append(kept, from)
		}
		if a < 0 && b > 0 || a > 0 && b < 0 {
			kept = append(kept, from.Plus(a/(a-b), to.Plus(-1, from)))
		}
	}
	return kept
}

// Inside reports whether a spot lies in a convex polygon whose corners run anticlockwise.
func Inside(corners []Spot, s Spot) bool {
	for k, from := range corners {
		edge, to := corners[(k+1)%len(corners)].Plus(-1, from), s.Plus(-1, from)
		if !(edge.Across*to.Up >= edge.Up*to.Across) {
			return false
		}
	}
	return true
}
