package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
	"github.com/matscale/matscale/internal/safelog"
)

// ErrNotScalable is wrapped by every error that says the targets cannot be met.
var ErrNotScalable = errors.New("not scalable")

// Problem is a matrix with its targets. Goroutines may share it.
//
// A line whose target is 0 is switched off: it takes no part in any run, and
// its log factor is -Inf.
type Problem struct {
	matrix             *Matrix
	positive, negative *Matrix   // nil unless the problem is signed
	r, c               []float64 // as given
	rowTotal, colTotal float64

	core       *instance // the lines that are on, in units where c averages 1
	rows, cols lines
	unit       float64 // what 1 in core is to the caller

	proofs   proofs
	symmetry func() sparse.Symmetry
}

// instance is what a solver sees: positive targets and the matrix between them.
type instance struct {
	a        *Matrix
	r, c     []float64
	inverseC []float64

	rowLift, colLift lifts

	signed *signedTable // if set, a holds magnitudes and the targets have any sign
}

// with returns the same targets around another matrix.
func (in *instance) with(a *Matrix) *instance {
	other := *in
	other.a = a
	return &other
}

func (in *instance) logRowTarget(i int) float64 { return math.Log(in.r[i]) - in.rowLift.of(i) }
func (in *instance) logColTarget(j int) float64 { return math.Log(in.c[j]) - in.colLift.of(j) }

func newInstance(a *Matrix, r, c []float64) *instance {
	in := &instance{a: a, r: r, c: c, inverseC: c}
	if least, most := vector.Bounds(c); least != 1 || most != 1 {
		in.inverseC = ones(len(c))
		vector.Div(in.inverseC, in.inverseC, c)
	}
	return in
}

// NewProblem asks for row sums r and column sums c. A nil r means ones, and a
// nil c spreads the rows' total evenly. With only r nil, the rows share c's total.
func NewProblem(a *Matrix, r, c []float64) (*Problem, error) {
	d, n := a.Dims()
	if err := errors.Join(checkTargets("row", r, d), checkTargets("column", c, n)); err != nil {
		return nil, err
	}
	r, c = ownTargets(r, c, d, n)
	p := &Problem{matrix: a, r: r, c: c, colTotal: flow.Total(c), cols: linesOn(c)}
	p.rowTotal, p.rows = p.colTotal, p.cols
	if !sameValues(r, c) {
		p.rowTotal, p.rows = flow.Total(r), linesOn(r)
	}
	switch {
	case p.rowTotal == 0 && p.colTotal == 0:
		return nil, fmt.Errorf("%w: every target is 0", ErrNotScalable)
	case p.rowTotal == 0:
		return nil, fmt.Errorf("%w: every row target is 0", ErrNotScalable)
	case p.colTotal == 0:
		return nil, fmt.Errorf("%w: every column target is 0", ErrNotScalable)
	case !(p.rowTotal+p.colTotal <= math.MaxFloat64):
		return nil, errors.New("the targets are too large to add up")
	}
	p.prepareProofs()
	p.symmetry = sync.OnceValue(func() sparse.Symmetry { return p.core.symmetry() })
	return p, p.buildCore()
}

// ownTargets copies the targets and fills in the defaults. Equal sides share their memory.
func ownTargets(r, c []float64, d, n int) (rows, cols []float64) {
	switch {
	case r != nil:
		rows = slices.Clone(r)
	case c != nil:
		rows = slices.Repeat([]float64{flow.Total(c) / float64(d)}, d)
	default:
		rows = ones(d)
	}
	switch {
	case r == nil && c == nil && d == n, slices.Equal(rows, c):
		return rows, rows
	case c == nil:
		return rows, slices.Repeat([]float64{flow.Total(rows) / float64(n)}, n)
	}
	return rows, slices.Clone(c)
}

func checkTargets(side string, targets []float64, want int) error {
	if targets != nil && len(targets) != want {
		return fmt.Errorf("%d %s targets for %d %ss", len(targets), side, want, side)
	}
	if least, most := vector.Bounds(targets); least >= 0 && most <= math.MaxFloat64 {
		return nil
	}
	for k, t := range targets {
		if !(t >= 0 && t <= math.MaxFloat64) {
			return fmt.Errorf("%s target %d is %g; targets must be finite and not negative", side, k, t)
		}
	}
	return nil
}

func (p *Problem) buildCore() error {
	a := p.matrix
	if !p.rows.all() || !p.cols.all() {
		a = a.filter(p.rows.index, p.cols.index, func(_, _ int32) bool { return true })
	}
	rows, cols := a.stored.LocalOrder()
	if rows != nil {
		a = &Matrix{a.stored.Permute(rows, cols), a.logs}
		p.rows, p.cols = p.rows.reordered(rows), p.cols.reordered(cols)
	}
	n := float64(len(p.cols.index))
	p.unit = p.colTotal / n
	rowUnit := p.unit
	if p.totalsAgree() { // exactly, or f would fall for ever along (1, …, 1)
		rowUnit = p.rowTotal / n
	}
	c, colLift := p.cols.inUnits(p.c, p.unit)
	r, rowLift := c, colLift
	if &p.r[0] != &p.c[0] || !slices.Equal(rows, cols) { // equal targets are held once
		r, rowLift = p.rows.inUnits(p.r, rowUnit)
	}
	if maxAbs(r) > 1e50 {
		return errors.New("the row targets are too many orders of magnitude above the column targets")
	}
	p.core = newInstance(a, r, c)
	p.core.rowLift, p.core.colLift = rowLift, colLift
	return nil
}

func (p *Problem) logUnit() float64 { return safelog.Of(p.unit) }

func (p *Problem) totalsAgree() bool {
	return math.Abs(p.rowTotal-p.colTotal) <= flow.Tolerance*max(p.rowTotal, p.colTotal)
}

// Matrix returns the matrix that the problem was made from.
func (p *Problem) Matrix() *Matrix { return p.matrix }

// Targets returns the row and column targets, which the caller must not change.
func (p *Problem) Targets() (r, c []float64) { return p.r, p.c }
