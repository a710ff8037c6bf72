package engine

import (
	"errors"
	"math"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Measure returns f at the column factors, and the error of the matrix that
// both factors give, as Result.Objective and Result.Error would have them.
// A problem with an empty row or column has neither.
func (p *Problem) Measure(f Factors) (objective, residual float64, err error) {
	if err := p.checkNoEmptyLine(); err != nil {
		return 0, 0, err
	}
	x, err := p.cols.pickLogs("column", f.LogCols)
	if err != nil {
		return 0, 0, err
	}
	o := newObjective(p.core)
	at := o.at(x)
	objective = o.value(at)
	if math.IsNaN(objective) || math.IsInf(objective, 0) {
		return 0, 0, errors.New("the log factors are too large to add up")
	}
	if f.LogRows == nil {
		return objective, at.err, nil
	}
	logRows, err := p.rows.pickLogs("row", f.LogRows)
	if err != nil {
		return 0, 0, err
	}
	residual, _ = p.miss(logRows, x)
	return objective, residual, nil
}

// miss measures the matrix that the log factors of the lines that are on give, in the caller's units.
func (p *Problem) miss(logRows, logCols []float64) (norm, worst float64) {
	if p.Signed() {
		return p.missSigned(logRows, logCols)
	}
	norm, worst = p.core.miss(p.core.sums(logRows, logCols, p.logUnit()))
	if p.core.lifted() {
		worst = p.core.worstLiftedMiss(logRows, logCols, p.logUnit())
	}
	return norm, worst
}

// miss returns the error of the worse side, and the largest relative error of any line.
func (in *instance) miss(rowSums, colSums []float64) (norm, worst float64) {
	rowNorm, rowWorst := missOfSide(rowSums, in.r)
	colNorm, colWorst := missOfSide(colSums, in.c)
	return max(rowNorm, colNorm), max(rowWorst, colWorst)
}

func missOfSide(sums, targets []float64) (norm, worst float64) {
	squares := 0.0
	for k, target := range targets {
		relative := math.Abs(sums[k]-target) / target
		squares += relative * target * relative
		if !(relative <= worst) {
			worst = max(worst, relative)
		}
	}
	return math.Sqrt(min(squares, math.MaxFloat64)), min(worst, math.MaxFloat64)
}

// sums adds up the matrix that the factors give, entry by entry, in a unit.
func (in *instance) sums(logRows, logCols []float64, logUnit float64) (rows, cols []float64) {
	rows, cols = make([]float64, len(in.r)), make([]float64, len(in.c))
	in.a.stored.Accumulate(new(sparse.Work), cols, func(from, to, lo int, sums []float64) {
		for i := from; i < to; i++ {
			js, stored := in.a.stored.Row(i)
			for k, j := range js {
				entry := math.Exp(in.a.log(stored[k]) + (logRows[i] + logCols[j]) - logUnit)
				rows[i] += entry
				sums[int(j)-lo] += entry
			}
		}
	})
	return rows, cols
}
