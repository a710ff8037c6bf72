package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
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
// matrix is Aᵢⱼ·exp(LogRowFactors[i] + LogColFactors[j]).
type Result struct {
	// Status is Converged only if the sums of the whole scaled matrix are
	// within ε, on both sides.
	Status Status

	LogRowFactors, LogColFactors []float64

	Error            float64
	MaxRelativeError float64 // of any row's or column's sum
	Objective        float64
	Iterations       int
	Passes           float64
	Sparsifier       Sparsifier

	matrix *Matrix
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
	if p.Diagnose().Verdict == Infeasible {
		return nil, fmt.Errorf("%w: no factors can meet the targets", ErrNotScalable)
	}
	r, err := NewRun(p, o)
	if err != nil {
		return nil, err
	}
	r.execute(ctx, nil)
	return r, nil
}

// Result returns the outcome once Events has ended, or the best so far.
func (r *Run) Result() Result {
	p := r.problem
	obj := newObjective(r.obj.instance)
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
		Passes:     r.passes(),
		Sparsifier: r.solver.describe(Vars{}).Sparsifier,
		matrix:     p.matrix,
	}
	if !r.ended {
		result.Status = Interrupted
	}
	x, rows := slices.Clone(at.x), obj.logRowFactors(at)
	if r.blocks != nil {
		x, rows = r.blocks.offset(x, rows)
	}
	p.shareFactors(rows, x)

	// In the plain frame the last sweep has already summed this very matrix.
	rowSums, colSums := p.core.r, at.sums
	if at.frame.copied || r.blocks != nil {
		rowSums, colSums = p.core.sums(rows, x)
	}
	result.Error, result.MaxRelativeError = p.core.miss(rowSums, colSums)
	switch {
	case result.Error <= r.options.Epsilon:
		result.Status = Converged
	case result.Status == Converged: // the logarithms are too large to carry the digits
		result.Status = Stalled
	}

	half := math.Log(p.unit) / 2
	for _, logs := range [][]float64{rows, x} {
		for k := range logs {
			logs[k] += half
		}
	}
	result.LogRowFactors = p.rows.spread(rows, math.Inf(-1))
	result.LogColFactors = p.cols.spread(x, math.Inf(-1))
	return result
}

// shareFactors uses the free constant of each independent block to give its
// rows and columns the same mean log factor. A symmetric problem then has X = Y.
func (p *Problem) shareFactors(rows, cols []float64) {
	d := p.diagnosis()
	if d.Verdict != Exact {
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
