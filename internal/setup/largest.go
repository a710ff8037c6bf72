package setup

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// ByLargest reports whether each line's largest magnitude is to become 1. That is no problem of sums.
func (s Spec) ByLargest() bool { return math.IsInf(s.Norm, 1) }

func parseNorm(text string) (float64, error) {
	if slices.Contains([]string{"inf", "Inf", "+Inf", "infinity", "max"}, text) {
		return math.Inf(1), nil
	}
	return words.ParsePositive(text)
}

// Equilibrate stands in for Pose and Solve under Spec.ByLargest. It divides every row and column at
// once by the square root of its largest magnitude (Ruiz, 2001). That halves the error each time, for
// any shape and pattern, and keeps a symmetric matrix so. The error is the worst miss of any line.
func (s *Setup) Equilibrate(ctx context.Context, o engine.Options) (engine.Result, error) {
	const mostUseful = 100 // halvings take any float64 to its rounding well before
	d := &draft{Setup: s}
	if err := d.apply(maskSteps); err != nil {
		return engine.Result{}, err
	}
	if err := d.checkNoneEmpty(); err != nil {
		return engine.Result{}, err
	}
	r := engine.Result{LogRowFactors: d.rows.logMask(), LogColFactors: d.cols.logMask()}
	for e := s.Matrix.Entries(); ; r.Iterations++ {
		rows, cols := largestLogs(e, r.LogRowFactors, r.LogColFactors)
		r.Passes++
		r.Error = 0
		for _, log := range slices.Concat(rows, cols) {
			r.Error = max(r.Error, min(math.Abs(math.Expm1(log)), math.MaxFloat64))
		}
		r.MaxRelativeError = r.Error
		switch {
		case r.Error <= cmp.Or(o.Epsilon, engine.DefaultEpsilon):
			r.Status = engine.Converged
		case ctx.Err() != nil:
			r.Status = engine.Interrupted
		case r.Iterations >= cmp.Or(o.MaxIterations, engine.DefaultMaxIterations):
			r.Status = engine.IterationLimit
		case r.Iterations >= mostUseful:
			r.Status = engine.Stalled
		default:
			for i, log := range rows {
				r.LogRowFactors[i] -= log / 2
			}
			for j, log := range cols {
				r.LogColFactors[j] -= log / 2
			}
			continue
		}
		return r, nil
	}
}

// largestLogs returns the logarithm of each line's largest entry, and 0 for a line that is off.
func largestLogs(logs engine.Entries, logRows, logCols []float64) (rows, cols []float64) {
	all := slices.Repeat([]float64{math.Inf(-1)}, logs.Rows+logs.Cols)
	rows, cols = all[:logs.Rows], all[logs.Rows:]
	for i := range rows {
		for j, log := range entriesOf(logs, i) {
			log += logRows[i] + logCols[j]
			rows[i] = max(rows[i], log)
			cols[j] = max(cols[j], log)
		}
	}
	for k, log := range all {
		if math.IsInf(log, -1) {
			all[k] = 0
		}
	}
	return rows, cols
}

func (s *draftSide) logMask() []float64 {
	logs := make([]float64, len(s.on))
	for k, on := range s.on {
		if !on {
			logs[k] = math.Inf(-1)
		}
	}
	return logs
}

func (d *draft) checkNoneEmpty() error {
	counts := d.countEntries()
	var names []string
	for _, side := range []Side{Rows, Cols} {
		var empty []int
		for k, on := range d.side(side).on {
			if on && counts[side][k] == 0 {
				empty = append(empty, k)
			}
		}
		if empty != nil {
			names = append(names, d.Lines(side, empty))
		}
	}
	if names == nil {
		return nil
	}
	return fmt.Errorf("%w: there are no entries in %s; leave empty lines out with %v",
		engine.ErrNotScalable, words.List(names), dropEmptyFlag)
}

func (s Spec) validateLargest() error {
	plain := Spec{Input: s.Input, Read: s.Read, Norm: s.Norm, DropEmpty: s.DropEmpty, MinNonzeros: s.MinNonzeros}
	plain.Read.Margins = false
	plain.Edits = slices.DeleteFunc(slices.Clone(s.Edits), func(e Edit) bool { return e.Target != Neither })
	allowed := plain.Args()
	for k, arg := range s.Args() {
		if k >= len(allowed) || arg != allowed[k] {
			return Usagef("%v inf makes the largest entry of every line 1, so %s cannot be used with it", NormFlag, arg)
		}
	}
	return nil
}
