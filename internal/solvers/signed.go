package solvers

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// signedTable has the solvers of a signed table, in the order of the menu.
var signedTable = []*scene.Solver{
	withListing(ras, "columns, then rows, dividing negatives (GRAS)", scene.Listing{
		Routine: engine.RoutineRAS,
		Aside:   "GRAS: t is a line's factor",
		Lines: []string{
			"scale each row, as in line 4",
			"while the error is above ε",
			"  each column: plus·t − minus/t = target",
			"  each row: plus·t − minus/t = target",
			"return the factors",
		},
		Narrate: narrateGRAS,
	}),
	withListing(newton, newton.About, scene.Listing{
		Routine: engine.RoutineNewton,
		Aside:   "not in the paper",
		Lines: []string{
			"scale each row, dividing its negatives",
			"while the error is above ε",
			"  take a RAS step, if that pays",
			"  or else, with m the columns' magnitudes:",
			"  s ← ‖∇f/m‖∞ / radius",
			"  solve (∇²f + s·m)·δ = −∇f, mostly by CG",
			"  search along δ for a lower f, and move",
			"  widen the radius after a full step",
			"return the factors",
		},
		Narrate: narrateNewton,
	}),
}

func withListing(plain *scene.Solver, about string, l scene.Listing) *scene.Solver {
	signed := *plain
	signed.About = about
	signed.Listings = []scene.Listing{l}
	return &signed
}

func narrateGRAS(s *scene.Scene) string {
	if e := s.Event; e.Kind == engine.KindColumns {
		return fmt.Sprintf("Each column meets its target: positive cells are multiplied and negative ones divided "+
			"(column %s by %s), which puts the rows off", farthest(s), words.Factor(e.Delta[explain.Farthest(e)]))
	}
	return narrateRAS(s)
}

// Menu returns the solvers that can scale a problem, in the order of the menu.
func Menu(p *engine.Problem) []*scene.Solver {
	if p.Signed() {
		return slices.Clone(signedTable)
	}
	return All()
}

// For returns an algorithm's presentation on a problem, or nil if it cannot scale that.
func For(p *engine.Problem, a engine.Algorithm) *scene.Solver {
	for _, s := range Menu(p) {
		if s.Algorithm == a {
			return s
		}
	}
	return nil
}

// RacersFor is Racers, less those that cannot scale the problem.
func RacersFor(p *engine.Problem) []*scene.Solver {
	return slices.DeleteFunc(Racers(), func(s *scene.Solver) bool { return For(p, s.Algorithm) == nil })
}

// AlgorithmsFor is Algorithms, less those that cannot scale the problem.
func AlgorithmsFor(p *engine.Problem) []engine.Algorithm {
	return slices.DeleteFunc(Algorithms(), func(a engine.Algorithm) bool { return For(p, a) == nil })
}
