package explain

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Boxes writes a length in half-widths of the box.
func Boxes(length float64, v engine.Vars) string { return words.Brief(length/v.Radius) + "R" }

// Farthest returns the column whose step strays furthest from the box's centre.
func Farthest(e engine.Event) int {
	best, reach := 0, -1.0
	for k := range e.Delta {
		if r := math.Abs(Offset(e, k)); r > reach {
			best, reach = k, r
		}
	}
	return Column(e, best)
}

// Offset returns δ−α at position k of the event's vectors.
func Offset(e engine.Event, k int) float64 {
	if e.Center == nil {
		return e.Delta[k]
	}
	return e.Delta[k] - e.Center[k]
}

// Column returns the column at position k of the event's vectors.
func Column(e engine.Event, k int) int {
	if e.Recursion {
		return e.Columns[k]
	}
	return k
}

// Group names the columns that an event singles out.
func Group(s *setup.Setup, e engine.Event) string {
	return s.Lines(setup.Cols, slices.Sorted(slices.Values(e.Columns)))
}
