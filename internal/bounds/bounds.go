// Package bounds holds what the paper proves of each solver's cost: its Tables
// 1 and 2, worked out from the theorems behind them.
package bounds

import (
	"fmt"
	"math"

	"github.com/matscale/matscale/engine"
)

// Case is a group of rows in the tables.
type Case uint8

// The cases. Each holds the one before.
const (
	Positive Case = iota // every entry is above 0
	Bounded              // the factors are within a polynomial of n
	General
)

func (c Case) String() string { return [...]string{"positive", "bounded factors", "general"}[c] }

// Regime is a case of one of the tables.
type Regime struct {
	UnitTargets bool
	Case        Case
}

// Table returns the number of the paper's table.
func (r Regime) Table() int {
	if r.UnitTargets {
		return 1
	}
	return 2
}

func (r Regime) String() string { return fmt.Sprintf("Table %d, %v", r.Table(), r.Case) }

// RegimeOf picks the rows that are sure to cover a problem. It never picks
// Bounded, which can be said of a family but not of one matrix.
func RegimeOf(p *engine.Problem) Regime {
	d, n := p.Matrix().Dims()
	r := Regime{UnitTargets: d == n && math.Abs(SizeOf(p).H-float64(n)) < 1e-9, Case: General}
	if p.Matrix().Nonzeros() == d*n {
		r.Case = Positive
	}
	return r
}

// SizeOf measures a problem.
func SizeOf(p *engine.Problem) Size {
	r, c := p.Targets()
	least, total := math.Inf(1), 0.0
	for _, targets := range [][]float64{r, c} {
		for _, target := range targets {
			if target > 0 {
				least = min(least, target)
			}
			total += target / 2
		}
	}
	return Size{M: float64(p.Matrix().Nonzeros()), N: float64(max(len(r), len(c))), H: total / least}
}

// Bound is a solver's cost in the worst case, in each way of counting.
type Bound struct {
	Time, Passes, Rounds, Iterations Cost
}

// Headline is the paper's best known result, for unit targets and bounded factors.
func Headline() Cost {
	return Of(engine.Scaling3, engine.WarmScaling2, Regime{UnitTargets: true, Case: Bounded}).Time
}

// Of returns the paper's bound for a solver.
func Of(a engine.Algorithm, warm engine.WarmStart, r Regime) Bound {
	time, rounds := theorem(a, warm, r)
	b := Bound{Time: time.in(r), Passes: time.perNonzero().in(r), Rounds: rounds.in(r)}
	switch {
	case a == engine.RAS || a == engine.Scaling0:
		b.Iterations = b.Passes
	case time != nil:
		b.Iterations = Cost{{diameter: whole}}.in(r)
	}
	return b
}

func theorem(a engine.Algorithm, warm engine.WarmStart, r Regime) (time, rounds Cost) {
	perStep := term{m: whole, diameter: whole}
	full, fullRounds := term{n: whole + third, diameter: whole}, Cost{{n: third, diameter: whole}}
	switch {
	case a == engine.RAS && r.Case != General: // RAS's rows are earlier work, which the tables quote
		return Cost{{m: whole, h: half, inverseEps: whole}}, nil
	case a == engine.RAS && r.UnitTargets:
		return Cost{{m: whole, n: whole, inverseEps: 2 * whole}}, nil
	case a == engine.RAS:
		return Cost{{m: whole, h: 2 * whole, inverseEps: 2 * whole}}, nil
	case a == engine.Scaling0: // Theorem 4.12
		return Cost{{m: whole, diameter: 2 * third, h: third, inverseEps: 2 * third}}, nil
	case a == engine.Scaling1: // Theorem 6.2
		return Cost{perStep, {n: whole + half, diameter: whole}}, Cost{{n: half, diameter: whole}}
	case a == engine.Scaling2: // Theorem 7.2, with the T that leaves f within ε² of its least
		return Cost{perStep, {n: whole, h: half, diameter: whole + half, inverseEps: whole}}, nil
	case a == engine.Scaling3 && warm == engine.WarmScaling0: // Corollary 8.2
		return Cost{perStep, full, {m: whole, diameter: half, h: half, n: -1}}, fullRounds
	case a == engine.Scaling3 && warm == engine.WarmScaling2:
		return Cost{perStep, full, {n: whole - 1, h: half, diameter: whole}}, fullRounds
	}
	return nil, nil
}
