package scene

import (
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
)

// Ellipse is a ball in the plane of a Place: that of Size columns, of which the across column has this Weight.
type Ellipse struct{ Size, Weight float64 }

// Ball returns the present round's ball. It needs two columns or more.
func (c *Call) Ball() Ellipse { return Ellipse{float64(c.Size), c.Solved.Weights[c.Across]} }

// Reweighted gives the across column another weight, or the nearest that leaves every column ½.
// The other columns keep their proportions, so every Place stays where it is.
func (e Ellipse) Reweighted(weight float64) Ellipse {
	return Ellipse{e.Size, min(max(weight, 0.5), (e.Size+1)/2)}
}

// Radii returns how far the ball reaches along each axis.
func (e Ellipse) Radii() (across, up float64) {
	return math.Sqrt(e.Size / e.Weight), math.Sqrt(e.Size / (e.Size - e.Weight))
}

// Pictured returns the call whose ball is drawn, or nil. The ball of one column
// is just its box, so a recursion on one leaves the picture to its caller.
func (m Moment) Pictured() *Call {
	switch {
	case m.Call == nil || m.Call.Root().Size < 2:
		return nil
	case m.Call.Size < 2:
		return m.Call.Outer
	}
	return m.Call
}

// Slice is the model on the plane through the box's centre that holds the
// across column's axis and the present round's δ, in the coordinates of a Place.
type Slice struct {
	a, b, aa, ab, bb float64 // the coefficients of a, b, a², 2ab and b²

	Best Place // the round's δ, as the ball gave it
}

// At returns the model, less its value at the box's centre.
func (m Slice) At(a, b float64) float64 { return m.a*a + m.b*b + m.aa*a*a + 2*m.ab*a*b + m.bb*b*b }

// Lowest returns the slice's best point within a ball, by bisection on the ball's multiplier.
func (m Slice) Lowest(ball Ellipse) (a, b float64) {
	// In these units the ball is the unit disc, and the slope has length 1.
	ra, rb := ball.Radii()
	slope := math.Hypot(m.a*ra, m.b*rb)
	if slope == 0 {
		return 0, 0
	}
	ga, gb := m.a*ra/slope, m.b*rb/slope
	haa, hab, hbb := 2*m.aa*ra*ra/slope, 2*m.ab*ra*rb/slope, 2*m.bb*rb*rb/slope
	lo, hi := 1e-10, 2.0
	for range 60 {
		sigma := math.Sqrt(lo * hi)
		det := max(haa*hbb-hab*hab, 0) + sigma*(haa+hbb+sigma)
		u, v := (hab*gb-(hbb+sigma)*ga)/det, (hab*ga-(haa+sigma)*gb)/det
		if math.Hypot(u, v) <= 1 {
			hi = sigma
			a, b = u*ra, v*rb
		} else {
			lo = sigma
		}
	}
	return a, b
}

// Slice takes a pass over the matrix. It uses the exact Hessian, even where the run has a sparse stand-in.
func (s *Scene) Slice(c *Call) Slice {
	e := *c.Solved
	m := Slice{Best: c.place(e.Delta)}
	_, targets := s.Setup.Problem.Targets()
	columns := make([]direction, len(targets))
	for k, w := range e.Weights {
		if w == 0 {
			continue
		}
		j := explain.Column(e, k)
		d := direction{on: true}
		switch {
		case k == c.Across:
			d.a = e.Vars.Radius
		case m.Best.Up > 0:
			d.b = explain.Offset(e, k) / m.Best.Up
		default: // δ lies on the axis, so any plane holds it
			d.b = e.Vars.Radius
		}
		if e.Center != nil {
			d.centre = e.Center[k]
		}
		columns[j] = d
		gradient := c.Scaled.ColSums[j] - targets[j]
		m.a += gradient * d.a
		m.b += gradient * d.b
	}
	q := 1.0 / 2
	if s.Options.Profile == engine.Paper {
		q = 1.0 / 6
	}
	for i := range s.Setup.Table.Rows {
		m.addRow(c.Scaled, i, columns, q)
	}
	return m
}

// direction is a column's entry in the plane's two axes, and in the box's centre.
type direction struct {
	a, b, centre float64
	on           bool
}

// addRow adds a row's part of q·δᵀHδ. That is a variance over the row's
// entries; in a recursion, over those in its columns (Definition 8.3).
func (m *Slice) addRow(scaled *engine.Scaled, i int, columns []direction, q float64) {
	var whole, part float64
	var mean direction
	for j, v := range scaled.Row(i) {
		whole += v
		if d := columns[j]; d.on {
			part += v
			mean.a += v * d.a
			mean.b += v * d.b
			mean.centre += v * d.centre
		}
	}
	if part == 0 {
		return
	}
	for j, v := range scaled.Row(i) {
		d := columns[j]
		if !d.on {
			continue
		}
		weight := q * v * (part / whole)
		a, b, centre := d.a-mean.a/part, d.b-mean.b/part, d.centre-mean.centre/part
		m.a += 2 * weight * a * centre
		m.b += 2 * weight * b * centre
		m.aa += weight * a * a
		m.ab += weight * a * b
		m.bb += weight * b * b
	}
}
