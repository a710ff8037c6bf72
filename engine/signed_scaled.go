package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Sizes returns what each line's miss is measured against. That is its target,
// unless the problem is signed: then it is the sum of the magnitudes in the
// line, or the target's magnitude if that is more. A line that is off has size 0.
func (s *Scaled) Sizes() (rows, cols []float64) {
	if s.problem.Signed() {
		return s.rowSizes, s.colSizes
	}
	return s.problem.Targets()
}

// scaleSigned is Scale, on the columns that are on.
func (p *Problem) scaleSigned(x []float64) *Scaled {
	logRows := newObjective(p.core).at(x).signed.logRows
	exact := true
	for i, log := range logRows {
		if math.IsInf(log, 0) { // no entry has the target's sign
			logRows[i] = 0
			exact = false
		}
	}
	s := p.applySigned(logRows, x)
	if exact {
		s.RowSums = p.r
	}
	return s
}

// applySigned is apply.
func (p *Problem) applySigned(logRows, logCols []float64) *Scaled {
	plus, minus := scaleParts(p.core.signed.parts, logRows, logCols)
	s := &Scaled{problem: p, k: combine(plus, minus, -1), rows: ones(len(logRows)), cols: ones(len(logCols)), unit: 1}
	s.LogRowFactors, s.LogColFactors = p.spreadFactors(logRows, logCols)
	s.addUp()
	s.rowSizes, s.colSizes = make([]float64, len(p.r)), make([]float64, len(p.c))
	for _, part := range []*sparse.Matrix{plus, minus} {
		for k, i := range p.rows.index {
			js, values := part.Row(k)
			for at, j := range js {
				s.rowSizes[i] += values[at]
				s.colSizes[p.cols.index[j]] += values[at]
			}
		}
	}
	for _, i := range p.rows.index {
		s.rowSizes[i] = max(s.rowSizes[i], math.Abs(p.r[i]), math.SmallestNonzeroFloat64)
	}
	for _, j := range p.cols.index {
		s.colSizes[j] = max(s.colSizes[j], math.Abs(p.c[j]), math.SmallestNonzeroFloat64)
	}
	return s
}

// scaleParts multiplies the positive part by the factors, and divides the negative one.
func scaleParts(parts [2]*Matrix, logRows, logCols []float64) (plus, minus *sparse.Matrix) {
	negated := func(logs []float64) []float64 { return floats.ScaleTo(make([]float64, len(logs)), -1, logs) }
	return parts[0].scale(logRows, logCols), parts[1].scale(negated(logRows), negated(logCols))
}

// missSigned is miss.
func (p *Problem) missSigned(logRows, logCols []float64) (norm, worst float64) {
	s := p.applySigned(logRows, logCols)
	rowNorm, rowWorst := signedMiss(p.rows.pick(s.RowSums), p.rows.pick(p.r), p.rows.pick(s.rowSizes))
	colNorm, colWorst := signedMiss(p.cols.pick(s.ColSums), p.cols.pick(p.c), p.cols.pick(s.colSizes))
	return max(rowNorm, colNorm), max(rowWorst, colWorst)
}

// spreadFactors hands over log factors in the caller's numbering, with an infinite one for each line that is off.
func (p *Problem) spreadFactors(logRows, logCols []float64) (rows, cols []float64) {
	if !p.Signed() {
		return p.rows.handOver(logRows, math.Inf(-1)), p.cols.handOver(logCols, math.Inf(-1))
	}
	rows, cols = p.rows.spread(logRows, 0), p.cols.spread(logCols, 0)
	floats.Add(rows, p.core.signed.offRows)
	floats.Add(cols, p.core.signed.offCols)
	return rows, cols
}

// scaled returns the result's entries, in the caller's numbering.
func (r Result) scaled() *sparse.Matrix {
	logRows, logCols := r.LogRowFactors, r.LogColFactors
	if r.negative == nil {
		return r.matrix.scale(logRows, logCols)
	}
	plus, minus := scaleParts([2]*Matrix{r.matrix, r.negative}, logRows, logCols)
	return combine(plus, minus, -1).Select(nil, nil, func(i, j int32, _ float64) bool {
		return !math.IsInf(logRows[i], 0) && !math.IsInf(logCols[j], 0)
	})
}
