package explain

import (
	"slices"

	"github.com/matscale/matscale/engine"
)

// Regime is a row group of the paper's Tables 1 and 2.
type Regime struct {
	Table int // 1 for unit targets, 2 for others
	Case  string
}

// The regimes that one matrix can be in. Those for polynomially bounded factors
// are left out, as no single matrix can be said to have them.
var (
	UnitPositive = Regime{1, "positive"}
	UnitGeneral  = Regime{1, "general"}
	AnyPositive  = Regime{2, "positive"}
	AnyGeneral   = Regime{2, "general"}
)

// RegimeOf picks the rows of the tables that are sure to cover the problem.
func RegimeOf(p *engine.Problem) Regime {
	r, c := p.Targets()
	d, n := p.Matrix().Dims()
	unit := d == n && slices.Min(r) == slices.Max(r) && slices.Min(c) == slices.Max(c)
	positive := p.Matrix().Nonzeros() == d*n
	switch {
	case unit && positive:
		return UnitPositive
	case unit:
		return UnitGeneral
	case positive:
		return AnyPositive
	}
	return AnyGeneral
}
