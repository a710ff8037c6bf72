package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// Algorithms lists every solver, the usually quick ones first.
func Algorithms() []engine.Algorithm {
	return []engine.Algorithm{
		engine.Newton, engine.KnightRuiz, engine.Scaling3, engine.Scaling1, engine.Scaling2, engine.Scaling0, engine.RAS,
	}
}

// Title is an algorithm's name in running text.
func Title(a engine.Algorithm) string {
	return [...]string{"Newton", "RAS", "Scaling0", "Scaling1", "Scaling2", "Scaling3", "Knight-Ruiz"}[a]
}

// HasProfile reports whether the algorithm is one of the paper's.
func HasProfile(a engine.Algorithm) bool { return a >= engine.Scaling0 && a <= engine.Scaling3 }

// Last returns an entrant's latest lap.
func Last(e stepper.Entrant) stepper.Lap {
	if len(e.Laps) == 0 {
		return stepper.Lap{}
	}
	return e.Laps[len(e.Laps)-1]
}

// Standings orders those that converged by their cost, and the rest by their error.
func Standings(field []stepper.Entrant, cost func(stepper.Lap) float64) []stepper.Entrant {
	key := func(e stepper.Entrant) (int, float64) {
		switch {
		case len(e.Laps) == 0:
			return 2, 0
		case e.Finished && e.Status == engine.Converged:
			return 0, cost(Last(e))
		}
		return 1, Last(e).Error
	}
	return slices.SortedStableFunc(slices.Values(field), func(a, b stepper.Entrant) int {
		classA, valueA := key(a)
		classB, valueB := key(b)
		return cmp.Or(classA-classB, cmp.Compare(valueA, valueB))
	})
}

// Standing says in a word or two where an entrant is.
func Standing(e stepper.Entrant) string {
	switch {
	case len(e.Laps) == 0:
		return "waiting"
	case !e.Finished:
		return "running"
	case e.Status == engine.Interrupted:
		return "out of time"
	case e.Status == engine.IterationLimit:
		return "at limit"
	}
	return e.Status.String()
}

// Rate writes an entrant's fitted rate.
func Rate(e stepper.Entrant) string {
	rate, ok := e.Rate()
	switch {
	case !ok:
		return "–"
	case rate.Power != 0:
		return fmt.Sprintf("k^%.2f", rate.Power)
	case rate.Factor > 0.99 && rate.Factor < 1:
		return fmt.Sprintf("×(1−%.1e)", 1-rate.Factor)
	}
	return "×" + setup.Number(rate.Factor, 2)
}

// Regime is a row group of the paper's Tables 1 and 2.
type Regime struct {
	Table int // 1 for unit targets, 2 for others
	Case  string

	bounds map[engine.Algorithm]string
}

// Bound returns the total cost that the paper gives for a solver, up to log factors.
func (r Regime) Bound(a engine.Algorithm) string {
	if bound, ok := r.bounds[a]; ok {
		return "Õ(" + bound + ")"
	}
	return "none given"
}

// RegimeOf picks the rows of the tables that are sure to cover the problem.
// The rows for polynomially bounded factors are left out, as no single matrix
// can be said to have them.
func RegimeOf(p *engine.Problem) Regime {
	r, c := p.Targets()
	d, n := p.Matrix().Dims()
	unit := d == n && slices.Min(r) == slices.Max(r) && slices.Min(c) == slices.Max(c)
	type bounds = map[engine.Algorithm]string
	switch positive := p.Matrix().Nonzeros() == d*n; {
	case unit && positive:
		return Regime{1, "positive", bounds{engine.RAS: "n^2.5/ε", engine.Scaling0: "n^(7/3)/ε^⅔", engine.Scaling1: "n²", engine.Scaling3: "n²"}}
	case unit:
		return Regime{1, "general", bounds{engine.RAS: "mn/ε²", engine.Scaling0: "mn/ε^⅔", engine.Scaling1: "mn+n^2.5", engine.Scaling3: "mn+n^(7/3)"}}
	case positive:
		return Regime{2, "positive", bounds{engine.RAS: "n²√h/ε", engine.Scaling0: "n²h^⅓/ε^⅔", engine.Scaling1: "n²"}}
	}
	return Regime{2, "general", bounds{
		engine.RAS: "mh²/ε²", engine.Scaling0: "mn^⅔h^⅓/ε^⅔", engine.Scaling1: "mn+n^2.5", engine.Scaling3: "mn+n^(7/3)+mn^⅓√h",
	}}
}
