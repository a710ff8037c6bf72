package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/vector"
)

// ras scales the columns to their targets, then the rows, and repeats:
//
//	xⱼ ← xⱼ + log(cⱼ / column sum j).
//
// Each iteration is one sweep. The error shrinks by σ₂² each time, where σ₂ is
// the scaled matrix's second singular value, so choose it for a well-connected
// matrix. It is the method of the paper's Section 1, also known as Sinkhorn's.
type ras struct{ *Run }

func newRAS(r *Run) solver { return ras{r} }

func (s ras) clone(r *Run) (solver, int) { return ras{r}, 0 }

func (s ras) describe(v Vars) Vars { return v }

func (s ras) work() float64 { return 0 }

func (s ras) run() {
	delta := make([]float64, len(s.at.x))
	for s.next() { // line 2
		s.obj.columnStep(delta, s.at) // line 3
		s.emit(Event{Kind: KindColumns, Line: 3, Delta: delta, Factors: s.halfStep(delta)})
		s.moveBy(1, delta) // line 4: every point has exact rows
		s.finish(Event{Kind: KindIterate, Line: 4, Delta: delta, Vars: Vars{StepLength: 1}}, true)
	}
}

// halfStep returns the factors once the columns have moved by δ and the rows
// have not, if they are wanted.
func (s ras) halfStep(delta []float64) *Factors {
	if !s.watched() || !s.options.Vectors {
		return nil
	}
	p := s.problem
	logRows := s.obj.logRowFactors(s.at)
	floats.AddConst(p.logUnit(), logRows)
	logCols := floats.AddTo(make([]float64, len(delta)), s.at.x, delta)
	return &Factors{LogRows: p.rows.spread(logRows, math.Inf(-1)), LogCols: p.cols.spread(logCols, math.Inf(-1))}
}

// columnStep sets delta to the change in x that makes the columns exact.
func (o *objective) columnStep(delta []float64, p *point) {
	if p.signed != nil {
		o.signedColumnStep(delta, p)
		return
	}
	cores.Ranges(len(delta), func(from, to int) {
		vector.Log(floats.DivTo(delta[from:to], o.c[from:to], p.sums[from:to]))
	})
	if o.colLift != nil {
		floats.Sub(delta, o.colLift)
	}
	if !slices.ContainsFunc(p.sums, func(sum float64) bool { return sum < tinySum }) {
		return
	}
	// Such a column's entries may have underflowed: add them up as logarithms.
	logRows := o.logRowFactors(p)
	logSums := emptyLogSums(len(delta))
	for i, logRow := range logRows {
		js, stored := o.a.stored.Row(i)
		for k, j := range js {
			if p.sums[j] < tinySum {
				logSums[j].add(o.a.log(stored[k]) + logRow + p.x[j])
			}
		}
	}
	o.passes++
	for j, sum := range p.sums {
		if sum < tinySum {
			delta[j] = o.logColTarget(j) - logSums[j].log()
		}
	}
}
