package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Status says why a run ended.
type Status uint8

// The ways a run can end.
const (
	Converged      Status = iota
	IterationLimit        // Options.MaxIterations was reached, or a user's own steps ran out
	Interrupted           // its context ended, or its watcher stopped
	Stalled               // rounding, or the diameter, allows no further progress
)

func (s Status) String() string {
	return nameOf(s, []string{"converged", "iteration limit", "interrupted", "stalled"})
}

// Result is the best scaling that a run found. Entry (i, j) of the scaled
// matrix is Aᵢⱼ·exp(LogRowFactors[i] + LogColFactors[j]), unless the problem is signed.
//
// A symmetric problem gets the same factors on both sides, unless that would
// raise the error above ε: when the run stopped short, or ε is near rounding.
type Result struct {
	// Status is Converged only if the sums of the whole scaled matrix are
	// within ε, on both sides.
	Status Status

	LogRowFactors, LogColFactors []float64

	Error            float64
	MaxRelativeError float64 // of any row's or column's sum
	Objective        float64
	Iterations       int
	Rounds           int // of MWU, those of recursions included
	Passes           float64
	Sparsifier       Sparsifier
	Warm             WarmProgress // its steps are not among the Iterations

	matrix   *Matrix // or the positive part
	negative *Matrix // nil unless the problem is signed
}

// Solve scales p. If it stops short of ε, the result is the best so far and
// its Status says why. An infeasible problem is an error: see Problem.Diagnose.
func Solve(ctx context.Context, p *Problem, o Options) (Result, error) {
	r, err := solve(ctx, p, o)
	if err != nil {
		return Result{}, err
	}
	return r.Result(), nil
}

// solve returns the finished run.
func solve(ctx context.Context, p *Problem, o Options) (*Run, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.Algorithm == Newton && p.plainlyExact() {
		r := newRun(p, o)
		r.execute(ctx, nil)
		return r, nil
	}
	if o.Algorithm == Newton && p.worthTrusting() {
		if r := p.solveOnTrust(ctx, o); r != nil {
			return r, nil
		}
	}
	d := p.diagnoseUntil(ctx)
	switch {
	case d == nil && (p.Signed() || p.proofs.atSight().hasEmptyLine()): // there may be no point to stand at
		return nil, ctx.Err()
	case d == nil:
		return newRun(p, Options{Epsilon: o.Epsilon}).interrupted(), nil
	case d.Verdict == Infeasible:
		return nil, fmt.Errorf("%w: no factors can meet the targets", ErrNotScalable)
	}
	r, err := NewRun(p, o)
	if err != nil {
		return nil, err
	}
	r.execute(ctx, nil)
	return r, nil
}

func (r *Run) interrupted() *Run {
	r.standAtOrigin()
	r.end(Interrupted)
	return r
}

// Result returns the outcome once Events has ended, or the best so far.
func (r *Run) Result() Result {
	p := r.problem
	obj := &objective{instance: r.obj.instance, byCol: r.obj.byCol, byRow: r.obj.byRow}
	at := r.at
	switch {
	case at == nil:
		at = obj.origin()
	case r.best.x != nil:
		at = obj.at(r.best.x)
	}
	result := Result{
		Status:     r.status,
		Objective:  obj.value(at),
		Iterations: r.completed,
		Rounds:     r.rounds,
		Passes:     r.passes(),
		Sparsifier: r.solver.describe(Vars{}).Sparsifier,
		Warm:       r.warm,
		matrix:     cmp.Or(p.positive, p.matrix),
		negative:   p.negative,
	}
	if !r.ended {
		result.Status = Interrupted
	}
	if r.ended && r.status == Converged {
		obj.passes = 0
		at = obj.mendLightLines(at, r.tolerance())
		result.Passes += obj.passes
	}
	s, found := r.symmetricAt(at)
	if !found {
		s = r.scalingAt(obj, at)
	}
	if !found && p.symmetric() {
		s = p.symmetrise(s, r.options.Epsilon)
	}
	result.Error, result.MaxRelativeError = s.miss()
	switch {
	case result.Error <= r.options.Epsilon:
		result.Status = Converged
	case result.Status == Converged: // the logarithms are too large to carry the digits
		result.Status = Stalled
	}
	if &s.rows[0] == &s.cols[0] { // the caller may change either
		s.cols = slices.Clone(s.cols)
	}
	result.LogRowFactors, result.LogColFactors = p.spreadFactors(s.rows, s.cols)
	return result
}

// scaling is the log factors of the lines that are on, in the caller's units.
type scaling struct {
	rows, cols []float64
	miss       func() (norm, worst float64) // computed once, if wanted
}

func (r *Run) scalingAt(obj *objective, at *point) scaling {
	p := r.problem
	s := scaling{rows: obj.logRowFactors(at), cols: slices.Clone(at.x)}
	if r.blocks != nil {
		s.cols, s.rows = r.blocks.offset(at, s.rows)
	}
	p.shareFactors(s.rows, s.cols)
	floats.AddConst(p.logUnit()/2, s.rows)
	floats.AddConst(p.logUnit()/2, s.cols)
	s.miss = sync.OnceValues(func() (norm, worst float64) {
		if at.frame.copied || r.blocks != nil || p.core.lifted() || p.Signed() {
			return p.miss(s.rows, s.cols)
		}
		return p.core.miss(p.core.r, at.sums) // the last sweep has already summed this very matrix
	})
	return s
}

// shareFactors uses the free constant of each independent block to give its
// rows and columns the same mean log factor.
func (p *Problem) shareFactors(rows, cols []float64) {
	d := p.known()
	if d == nil || d.Verdict != Exact {
		return
	}
	if d.Blocks == 1 {
		shift := (floats.Sum(rows)/float64(len(rows)) - floats.Sum(cols)/float64(len(cols))) / 2
		floats.AddConst(-shift, rows)
		floats.AddConst(shift, cols)
		return
	}
	type mean struct{ sum, count float64 }
	rowMean, colMean := make([]mean, d.Blocks), make([]mean, d.Blocks)
	for i, b := range d.rowBlock {
		rowMean[b] = mean{rowMean[b].sum + rows[i], rowMean[b].count + 1}
	}
	for j, b := range d.colBlock {
		colMean[b] = mean{colMean[b].sum + cols[j], colMean[b].count + 1}
	}
	shift := make([]float64, d.Blocks)
	for b := range shift {
		shift[b] = (rowMean[b].sum/rowMean[b].count - colMean[b].sum/colMean[b].count) / 2
	}
	for i, b := range d.rowBlock {
		rows[i] -= shift[b]
	}
	for j, b := range d.colBlock {
		cols[j] += shift[b]
	}
}
