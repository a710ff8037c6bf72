// Package solvers says how each solver is presented: its name, pseudocode,
// stages, narration, panes and bound. Each has a file, and a line in the table here.
package solvers

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
)

var table = []*scene.Solver{ras, scaling0, scaling1, scaling2, scaling3, newton, knightRuiz}

// All returns the solvers in the order of the menu.
func All() []*scene.Solver { return slices.Clone(table) }

// Of returns the presentation of a valid algorithm.
func Of(a engine.Algorithm) *scene.Solver {
	return table[slices.IndexFunc(table, func(s *scene.Solver) bool { return s.Algorithm == a })]
}

// Racers returns the solvers in the order in which they race.
func Racers() []*scene.Solver {
	return slices.SortedStableFunc(slices.Values(table), func(a, b *scene.Solver) int { return a.Seeding - b.Seeding })
}

// Algorithms returns the algorithms in the order in which they race.
func Algorithms() (algorithms []engine.Algorithm) {
	for _, s := range Racers() {
		algorithms = append(algorithms, s.Algorithm)
	}
	return algorithms
}
