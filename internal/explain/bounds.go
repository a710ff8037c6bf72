package explain

import (
	"slices"

	"github.com/matscale/matscale/engine"
)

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
