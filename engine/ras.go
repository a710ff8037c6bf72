package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// runRAS scales the columns to their targets, then the rows, and repeats:
//
//	xⱼ ← xⱼ + log(cⱼ / column sum j).
//
// Each iteration is one sweep. The error shrinks by σ₂² each time, where σ₂ is
// the scaled matrix's second singular value, so it suits well-connected matrices.
func (r *Run) runRAS() {
	delta := make([]float64, len(r.at.x))
	for r.next() {
		r.stepRAS(delta)
		r.finish(Event{Kind: KindIterate, Line: 4, Delta: delta, Vars: Vars{StepLength: 1}}, true)
	}
}

func (r *Run) stepRAS(delta []float64) {
	r.obj.columnStep(delta, r.at)
	r.emit(Event{Kind: KindColumns, Line: 3, Delta: delta, Factors: r.halfStep(delta)})
	r.moveTo(r.obj.step(r.at, 1, delta)) // every point has exact rows
}

// halfStep returns the factors once the columns have moved by δ and the rows
// have not, if they are wanted.
func (r *Run) halfStep(delta []float64) *Factors {
	if !r.watched() || !r.options.Vectors {
		return nil
	}
	p := r.problem
	logRows := r.obj.logRowFactors(r.at)
	floats.AddConst(math.Log(p.unit), logRows)
	logCols := floats.AddTo(make([]float64, len(delta)), r.at.x, delta)
	return &Factors{LogRows: p.rows.spread(logRows, math.Inf(-1)), LogCols: p.cols.spread(logCols, math.Inf(-1))}
}

// columnStep sets delta to the change in x that makes the columns exact.
func (o *objective) columnStep(delta []float64, p *point) {
	sparse.Ranges(len(delta), func(from, to int) {
		for j := from; j < to; j++ {
			delta[j] = math.Log(o.c[j] / p.sums[j])
		}
	})
	if !slices.ContainsFunc(p.sums, func(sum float64) bool { return sum < tinySum }) {
		return
	}
	// Such a column's entries may have underflowed: add them up as logarithms.
	logRows, logSums := o.logRowFactors(p), slices.Repeat([]float64{math.Inf(-1)}, len(delta))
	for i, logRow := range logRows {
		js, stored := o.a.stored.Row(i)
		for k, j := range js {
			if p.sums[j] < tinySum {
				logSums[j] = logAdd(logSums[j], o.a.log(stored[k])+logRow+p.x[j])
			}
		}
	}
	o.passes++
	for j, sum := range p.sums {
		if sum < tinySum {
			delta[j] = math.Log(o.c[j]) - logSums[j]
		}
	}
}

// logAdd returns log(eᵃ + eᵇ), for a finite b.
func logAdd(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }
