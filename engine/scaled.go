package engine

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
)

// Factors are the logarithms of both sides' factors: entry (i, j) of their
// matrix is Aᵢⱼ·exp(LogRows[i] + LogCols[j]). A nil LogCols means zeros, and a
// nil LogRows means the factors that make the rows exact. The value of a line
// that is off is ignored.
type Factors struct {
	LogRows, LogCols []float64
}

// Scaled is the matrix that some factors give, in the caller's units and
// numbering. Its slices must not be changed.
type Scaled struct {
	LogRowFactors, LogColFactors []float64
	RowSums, ColSums             []float64

	// An entry is rows[i]·Kᵢⱼ·cols[j]·unit, in the core's numbering.
	problem    *Problem
	k          *sparse.Matrix
	rows, cols []float64
	unit       float64

	rowSizes, colSizes []float64 // of a signed problem
}

// Scale returns the matrix at x, such as an Event's X, with the row factors
// that make its rows exact. A nil x means zeros. An empty row gets the factor 1.
func (p *Problem) Scale(x []float64) (*Scaled, error) {
	x, err := p.cols.pickLogs("column", x)
	if err != nil {
		return nil, err
	}
	if p.Signed() {
		return p.scaleSigned(x), nil
	}
	o := newObjective(p.core)
	at := o.at(x)
	s := &Scaled{problem: p, k: at.frame.k, rows: make([]float64, len(o.r)), cols: at.v, unit: p.unit}
	logRows := o.logRowFactors(at)
	for i, dot := range at.dots {
		if dot == 0 {
			logRows[i] = 0
			continue
		}
		logRows[i] += p.logUnit()
		s.rows[i] = o.r[i] / dot * math.Exp(-o.rowLift.of(i))
	}
	s.setFactors(logRows, x)
	if slices.Contains(at.dots, 0) { // an empty row spoils the sweep's own sums
		s.addUp()
	} else {
		s.RowSums = p.r
		s.ColSums = p.cols.spread(floats.ScaleTo(at.sums, p.unit, at.sums), 0)
	}
	return s, nil
}

// Apply returns the matrix that both factors give, with its sums as they fall.
// The factors may lie far outside the range of a float64. An entry or a sum
// that does so itself reads as 0 or +Inf.
func (p *Problem) Apply(f Factors) (*Scaled, error) {
	if f.LogRows == nil {
		return p.Scale(f.LogCols)
	}
	logRows, err := p.rows.pickLogs("row", f.LogRows)
	if err != nil {
		return nil, err
	}
	logCols, err := p.cols.pickLogs("column", f.LogCols)
	if err != nil {
		return nil, err
	}
	return p.apply(logRows, logCols), nil
}

// apply takes the factors of the lines that are on.
func (p *Problem) apply(logRows, logCols []float64) *Scaled {
	if p.Signed() {
		return p.applySigned(logRows, logCols)
	}
	s := &Scaled{
		problem: p,
		k:       p.core.a.scale(logRows, logCols),
		rows:    ones(len(logRows)),
		cols:    ones(len(logCols)),
		unit:    1,
	}
	s.setFactors(logRows, logCols)
	s.addUp()
	return s
}

// ScaleColumns returns the matrix with column j multiplied by exp(delta[j]) and
// the rows left as they fall: what RAS holds at a KindColumns event.
func (s *Scaled) ScaleColumns(delta []float64) *Scaled {
	p := s.problem
	logCols := slices.Clone(s.LogColFactors)
	for j := range min(len(delta), len(logCols)) {
		logCols[j] += delta[j]
	}
	return p.apply(p.rows.pick(s.LogRowFactors), p.cols.pick(logCols))
}

func (s *Scaled) setFactors(logRows, logCols []float64) {
	s.LogRowFactors = s.problem.rows.spread(logRows, math.Inf(-1))
	s.LogColFactors = s.problem.cols.spread(logCols, math.Inf(-1))
}

func (s *Scaled) addUp() {
	rowSums, colSums := make([]float64, len(s.rows)), make([]float64, len(s.cols))
	s.k.MulVec(rowSums, s.cols)
	s.k.MulTransVec(new(sparse.Work), colSums, s.rows)
	for i, factor := range s.rows {
		rowSums[i] = rowSums[i] * factor * s.unit
	}
	for j, factor := range s.cols {
		colSums[j] = colSums[j] * factor * s.unit
	}
	s.RowSums = s.problem.rows.spread(rowSums, 0)
	s.ColSums = s.problem.cols.spread(colSums, 0)
}

// Row yields the column and value of each entry of row i's pattern. An entry
// below about 1e-100 of its row's sum may read as 0.
func (s *Scaled) Row(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		row, on := s.problem.rows.find(i)
		if !on {
			return
		}
		js, ks := s.k.Row(row)
		factor := s.rows[row]
		cols := s.problem.cols
		for k, j := range js {
			value := ks[k] * s.cols[j] * factor * s.unit
			if !cols.all() {
				j = cols.index[j]
			}
			if !yield(int(j), value) {
				return
			}
		}
	}
}
