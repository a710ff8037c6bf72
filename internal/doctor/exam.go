package doctor

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/safelog"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

// side indexes a pair.
type side int

const (
	rows side = iota
	cols
)

var sides = [...]side{rows, cols}

func (s side) other() side       { return 1 - s }
func (s side) named() setup.Side { return setup.Rows + setup.Side(s) }
func (s side) noun() string      { return s.named().Noun() }

// pair has a number for each row and for each column.
type pair [2][]float64

// with returns the pair with one side replaced.
func (p pair) with(s side, values []float64) pair {
	p[s] = values
	return p
}

// exam is one examination. Its arithmetic is in logarithms, where a line that is off has the factor -Inf.
type exam struct {
	ctx   context.Context
	s     *setup.Setup
	log   *transcript.Log
	state transcript.State
	last  int
	eps   float64
	err   error // the first failure to read a step

	matrix              engine.Entries // as logarithms
	targets, logTargets pair
	points              map[int]*point
}

func newExam(ctx context.Context, s *setup.Setup, log *transcript.Log, eps float64) *exam {
	e := &exam{ctx: ctx, s: s, log: log, state: log.State(), eps: eps, points: map[int]*point{}}
	e.last = e.state.Steps - 1
	e.matrix = s.Problem.Matrix().Entries()
	if !e.matrix.Log {
		e.matrix.Values = mapped(e.matrix.Values, safelog.Of)
	}
	e.targets[rows], e.targets[cols] = s.Problem.Targets()
	e.logTargets = pair{mapped(e.targets[rows], safelog.Of), mapped(e.targets[cols], safelog.Of)}
	return e
}

// point is a step that can be measured.
type point struct {
	step int
	x    pair    // the log factors
	off  pair    // log(sum/target)
	err  float64 // the true error
}

// miss is about the largest relative error of any line.
func (p *point) miss() float64 { return max(largest(p.off[rows]), largest(p.off[cols])) }

// scaled returns the side that is nearer to its targets, and whether it is so near that it has just been scaled.
func (p *point) scaled() (s side, exact bool) {
	if largest(p.off[cols]) < largest(p.off[rows]) {
		s = cols
	}
	return s, largest(p.off[s]) < tolerance*p.miss()
}

// tolerance is the share of a discrepancy that an explanation may leave unexplained.
const tolerance = 0.03

func (e *exam) written(step int) transcript.Step {
	st, err := e.log.At(step)
	e.err = cmp.Or(e.err, err)
	return st
}

func (e *exam) usable(step int) bool {
	if step < 0 || step > e.last {
		return false
	}
	st := e.written(step)
	return e.err == nil && transcript.Usable(e.s.Problem, st.Factors(e.s))
}

// at returns nil if there is no such step, or it cannot be measured.
func (e *exam) at(step int) *point {
	if p, seen := e.points[step]; seen {
		return p
	}
	if !e.usable(step) {
		return nil
	}
	f := e.written(step).Factors(e.s)
	x := pair{f.LogRows, e.masked(cols, f.LogCols, math.Inf(-1))}
	if f.LogRows == nil {
		x[rows] = make([]float64, e.matrix.Rows)
		floats.Sub(x[rows], e.truth(rows, x))
	}
	e.masked(rows, x[rows], math.Inf(-1))
	p := &point{step: step, x: x, off: pair{e.truth(rows, x), e.truth(cols, x)}}
	p.err = max(e.norm(rows, p.off[rows]), e.norm(cols, p.off[cols]))
	e.points[step] = p
	return p
}

// onset bisects for the step from which something holds until p.
func (e *exam) onset(p *point, holds func(*point) bool) int {
	return sort.Search(p.step, func(step int) bool {
		q := e.at(step)
		return q != nil && holds(q)
	})
}

// levelFrom is the step from which the error stays near p's.
func (e *exam) levelFrom(p *point) int {
	return e.onset(p, func(q *point) bool { return q.err <= 2*p.err })
}

// masked overwrites the values of the lines that are off.
func (e *exam) masked(s side, values []float64, with float64) []float64 {
	for k, target := range e.targets[s] {
		if target == 0 {
			values[k] = with
		}
	}
	return values
}

// each visits the entries of the matrix, or as many as it can before the context ends.
func (e *exam) each(visit func(line [2]int, log float64)) {
	m := e.matrix
	for i := range m.Rows {
		if i%256 == 0 && e.ctx.Err() != nil {
			return
		}
		if m.RowStart == nil {
			for j, log := range m.Values[i*m.Cols : (i+1)*m.Cols] {
				visit([2]int{i, j}, log)
			}
			continue
		}
		for k := m.RowStart[i]; k < m.RowStart[i+1]; k++ {
			visit([2]int{i, int(m.Col[k])}, m.Values[k])
		}
	}
}

// product returns the logarithm of A·eˣ for the rows, or of Aᵀ·eˣ for the columns, with each log entry changed first.
func (e *exam) product(s side, x []float64, change func(float64) float64) []float64 {
	tops := slices.Repeat([]float64{math.Inf(-1)}, len(e.targets[s]))
	sums := make([]float64, len(tops))
	e.each(func(line [2]int, log float64) {
		k := line[s]
		switch term := change(log) + x[line[s.other()]]; {
		case term > tops[k]:
			sums[k] = sums[k]*math.Exp(tops[k]-term) + 1
			tops[k] = term
		case term > tops[k]-50:
			sums[k] += math.Exp(term - tops[k])
		}
	})
	floats.Add(tops, mapped(sums, math.Log))
	return tops
}

// offBy returns log(factor·product/target) for each line of a side, and 0 where that is off.
func (e *exam) offBy(s side, factors, products, logTargets []float64) []float64 {
	off := floats.AddTo(make([]float64, len(factors)), factors, products)
	floats.Sub(off, logTargets)
	return e.masked(s, off, 0)
}

// truth returns log(sum/target) for each line of a side.
func (e *exam) truth(s side, x pair) []float64 {
	return e.offBy(s, x[s], e.product(s, x[s.other()], same), e.logTargets[s])
}

// norm is the error of one side, as the engine has it.
func (e *exam) norm(s side, off []float64) float64 {
	unit := floats.Sum(e.targets[cols]) / float64(e.countOn(cols))
	squares := 0.0
	for k, log := range off {
		squares += e.targets[s][k] / unit * math.Expm1(log) * math.Expm1(log)
	}
	return math.Sqrt(squares)
}

func (e *exam) countOn(s side) int {
	return floats.Count(func(target float64) bool { return target > 0 }, e.targets[s])
}

// move returns the change in one side's log factors.
func (e *exam) move(s side, from, to *point) []float64 {
	return e.masked(s, floats.SubTo(make([]float64, len(to.x[s])), to.x[s], from.x[s]), 0)
}

// travel is the largest change in the logarithm of a scaled entry. It ignores what u gains and v loses.
func (e *exam) travel(from, to *point) (most float64) {
	u, v := e.move(rows, from, to), e.move(cols, from, to)
	e.each(func(line [2]int, log float64) {
		if log+to.x[rows][line[rows]]+to.x[cols][line[cols]] > math.Inf(-1) {
			most = max(most, math.Abs(u[line[rows]]+v[line[cols]]))
		}
	})
	return most
}

// moving reports whether the step to p was of a size that could mend its error.
func (e *exam) moving(p *point) bool {
	before := e.at(p.step - 1)
	return before != nil && e.travel(before, p) > 0.1*p.miss()
}

// worstLine names the line that is farthest from its target.
func (e *exam) worstLine(p *point) string {
	s, _ := p.scaled()
	s = s.other()
	k := floats.MaxIdx(mapped(p.off[s], math.Abs))
	name := words.Capital(e.lines(s, k))
	if p.miss() < 1e-3 {
		return fmt.Sprintf("%s is farthest from its target, by a share of %s.", name, number(p.miss()))
	}
	sum, target := (p.off[s][k]+e.logTargets[s][k])/e.s.Power(), e.logTargets[s][k]/e.s.Power()
	if !(math.Abs(sum) < 1e6) {
		return name + " is beyond all range."
	}
	return fmt.Sprintf("%s comes to %s, and its target is %s.", name, words.Exp(sum, 5), words.Exp(target, 5))
}

func (e *exam) lines(s side, lines ...int) string { return e.s.Lines(s.named(), lines) }

// number writes any value briefly.
func number(v float64) string {
	if !(math.Abs(v) < 1e150) {
		return "more than 1e150"
	}
	return words.Number(v, 3)
}

// largest returns the largest magnitude, which is NaN if any value is. floats.Norm would let an infinity hide it.
func largest(values []float64) (most float64) {
	for _, v := range values {
		most = max(most, math.Abs(v))
	}
	return most
}

func mapped(values []float64, f func(float64) float64) []float64 {
	out := make([]float64, len(values))
	for k, v := range values {
		out[k] = f(v)
	}
	return out
}

func same(v float64) float64 { return v }
