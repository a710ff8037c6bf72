package terrain

import "math"

// Window is a rectangle of a plane.
type Window struct{ Centre, Half Spot }

// Relief is f over a window, sampled on a grid and joined by cubics. A large
// matrix gets a coarser grid, so that none takes much above a tenth of a second.
type Relief struct {
	Window
	Side      int // samples along each side
	Low, High float64

	heights []float64 // with one more all round
}

// FineSide is the side of the grid that a small matrix gets.
const FineSide = 64

// Relief returns f over a window. It remembers the last, which a playing run asks for again and again.
func (s *Survey) Relief(w Window) *Relief {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.relief == nil || s.relief.Window != w {
		s.relief = s.measure(w)
	}
	return s.relief
}

func (s *Survey) measure(w Window) *Relief {
	side := int(math.Sqrt(mostWork/2/passCost(s.problem))) - 2
	r := &Relief{Window: w, Side: min(max(side, 5), FineSide), Low: math.Inf(1), High: math.Inf(-1)}
	place := func(k int) float64 { return 2*float64(k)/float64(r.Side-1) - 1 }
	for up := -1; up <= r.Side; up++ {
		for across := -1; across <= r.Side; across++ {
			f := s.Height(w.Centre.Plus(1, Spot{place(across) * w.Half.Across, place(up) * w.Half.Up}))
			r.heights = append(r.heights, f)
			if min(across, up) >= 0 && max(across, up) < r.Side {
				r.Low, r.High = min(r.Low, f), max(r.High, f)
			}
		}
	}
	return r
}

// At returns f at a spot of the window.
func (r *Relief) At(s Spot) float64 {
	locate := func(offset, half float64) (cell int, within float64) {
		at := (offset/half + 1) / 2 * float64(r.Side-1)
		cell = min(max(int(at), 0), r.Side-2)
		return cell, at - float64(cell)
	}
	x, across := locate(s.Across-r.Centre.Across, r.Half.Across)
	y, up := locate(s.Up-r.Centre.Up, r.Half.Up)
	var rows [4]float64
	for k := range rows {
		rows[k] = cubic([4]float64(r.heights[(y+k)*(r.Side+2)+x:]), across)
	}
	return cubic(rows, up)
}

// cubic is the polynomial through four evenly spaced values, at t between the middle two.
func cubic(v [4]float64, t float64) float64 {
	return t*(t-1)*((t+1)*v[3]-(t-2)*v[0])/6 + (t+1)*(t-2)*((t-1)*v[1]-t*v[2])/2
}
