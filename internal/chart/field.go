package chart

import (
	"iter"
	"sort"
)

// Field is a function sampled over a canvas, at the corners of half cells, which are square.
type Field struct {
	across, down int
	values       []float64
}

// NewField samples a function over w×h cells. Where it is NaN, no contour is drawn.
func NewField(w, h int, value func(Point) float64) Field {
	f := Field{across: w + 1, down: CellAspect*h + 1}
	f.values = make([]float64, 0, f.across*f.down)
	for y := range f.down {
		for x := range f.across {
			f.values = append(f.values, value(corner(x, y)))
		}
	}
	return f
}

func corner(x, y int) Point { return Point{float64(x), float64(y) / CellAspect} }

// InCell returns the value at a cell's centre.
func (f Field) InCell(x, y int) float64 {
	k := (CellAspect*y+1)*f.across + x
	return (f.values[k] + f.values[k+1]) / 2
}

// Segment is a piece of the contour at one of the levels.
type Segment struct {
	From, To Point
	Level    int
}

// Contours yields the pieces of the lines on which the function takes the
// given ascending levels, by marching squares.
func (f Field) Contours(levels []float64) iter.Seq[Segment] {
	return func(yield func(Segment) bool) {
		for y := range f.down - 1 {
			for x := range f.across - 1 {
				k := y*f.across + x
				v := [4]float64{f.values[k], f.values[k+1], f.values[k+1+f.across], f.values[k+f.across]}
				lo, hi := min(v[0], v[1], v[2], v[3]), max(v[0], v[1], v[2], v[3])
				for level := sort.SearchFloat64s(levels, lo); level < len(levels) && levels[level] < hi; level++ {
					ends, count := crossings(x, y, v, levels[level])
					for e := 0; e < count; e += 2 {
						if !yield(Segment{ends[e], ends[e+1], level}) {
							return
						}
					}
				}
			}
		}
	}
}

// crossings returns where a level meets the edges of a square, whose values run clockwise from the top left.
func crossings(x, y int, v [4]float64, level float64) (ends [4]Point, count int) {
	corners := [4]Point{corner(x, y), corner(x+1, y), corner(x+1, y+1), corner(x, y+1)}
	for k, a := range corners {
		next := (k + 1) % 4
		if v[k] > level == (v[next] > level) {
			continue
		}
		t, b := (level-v[k])/(v[next]-v[k]), corners[next]
		ends[count] = Point{a.X + t*(b.X-a.X), a.Y + t*(b.Y-a.Y)}
		count++
	}
	return ends, count
}
