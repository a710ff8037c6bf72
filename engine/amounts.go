package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sdd"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
)

// Newton's model takes an entry to grow by 1 + Δ where it truly grows by exp(Δ). On a weak link
// that must carry much more, the model is right about the amount, and so asks for far too large a
// Δ. A line search then shortens the step everywhere, and a long chain always has such a link.
// So here each entry takes the amount that the model gave it, and the factors catch up
// in the solves that follow. This is a primal-dual Newton method.

const (
	leastGrowth  = 0.2 // of an amount in one round, which keeps it positive
	amountRounds = 30
	idleRounds   = 12 // that may pass without halving the miss

	// Where a link is far too weak, the model asks for a move whose rounding swamps all the others.
	// The first such move is dropped, and every amount is raised to this share of an even one.
	leastAmount = 3e-4

	// Such rounds can also leave a constant in their sum, which would cost x digits that it needs.
	largeMove    = 1e4
	hopelessMove = 1e9 // even without that constant
)

// amounts are entries that no factors need give.
type amounts struct {
	*hessian // with the amounts as its matrix
	w        *sparse.Matrix
	lag      []float64 // by entry: the logarithm of what the factors give, over the amount
}

// amountsPay holds on a long chain, after a long step. Where there are many
// cycles, other links take over from a weak one.
func (s *newton) amountsPay() bool {
	if s.amountsFailed || s.radius == 0 || s.near || s.problem.Signed() || s.linear.FactorSize() == 0 {
		return false
	}
	shape := shapeOf(s.at.frame.k)
	return shape.Size > 2500 && (shape.FewCycles() || shape.Width < 64)
}

// stepAmounts stands for lines 5 to 8. It reports false, having moved nothing, if f would not fall.
func (s *newton) stepAmounts(delta []float64) bool {
	o, p := s.obj, s.at
	f, err, frame := o.value(p), p.err, p.frame
	vars := Vars{StepLength: 1, Factored: true, InnerSteps: s.settleAmounts(delta)}
	s.linear.Release()
	if maxAbs(delta) > largeMove {
		levelApart(delta, frame.k)
	}
	vars.Radius = maxAbs(delta)
	if !(vars.Radius < hopelessMove) {
		clear(delta)
	}
	was := o.move(p, 1, delta)
	o.spareValues = nil
	vars.Change = o.value(p) - f
	s.amountsFailed = !(vars.Change < 0 && p.err < err/10)
	if !(vars.Change < 0) {
		copy(p.x, was)
		o.evaluate(p, frame)
		return false
	}
	s.arrive(was)
	s.phase = PhaseNewton
	s.damped = damped{radius: max(s.radius, vars.Radius), lastErr: err, near: p.err < 1e-3}
	s.finish(Event{Kind: KindIterate, Line: 6, Delta: delta, Vars: vars}, true)
	return true
}

// settleAmounts sets delta to the move after which the factors give the amounts, and returns the
// CG iterations. To save memory it works in the point's own vectors, and leaves only x as it was.
func (s *newton) settleAmounts(delta []float64) (steps int) {
	o := s.obj
	a := o.amountsOver(s.at)
	system := sdd.System{Shift: o.scratch(&o.shift), B: o.byCol, Tolerance: 0.01, Metric: o.inverseC}
	move := s.at.grad
	clear(delta)
	least, idle := math.Inf(1), 0
	raised := false
	for round := 0; round < amountRounds && s.ctx.Err() == nil; round++ {
		miss := a.measure(system.B)
		idle++
		if miss < least/2 {
			least = miss
			idle = 0
		}
		if miss < s.tolerance()/2 || idle == idleRounds {
			break
		}
		o.forgetWeights() // the amounts have changed
		floats.ScaleTo(system.Shift, ridge, a.at.sums)
		clear(move)
		s.linear.Use(a.hessian)
		steps += s.linear.Solve(s.ctx, move, system)
		level(move, system.Shift, 0)
		if !raised && maxAbs(move) > largeMove {
			a.raise()
			raised = true
			least = math.Inf(1)
			continue
		}
		floats.Add(delta, move)
		a.follow(move)
	}
	o.spareValues = a.w.Val
	o.forgetWeights() // which would hold on to the amounts
	return steps
}

// amountsOver starts from the scaled matrix at p, and writes over p's vectors.
func (o *objective) amountsOver(p *point) *amounts {
	k := p.frame.k
	w := k.With(make([]float64, len(k.Val)))
	k.RowRanges(func(from, to int) {
		for i := from; i < to; i++ {
			js, ks := k.Row(i)
			_, row := w.Row(i)
			for at, j := range js {
				row[at] = ks[at] * p.v[j] / p.dots[i] * o.r[i]
			}
		}
	})
	o.passes++
	copy(p.dots, o.r)
	for j := range p.v {
		p.v[j] = 1
	}
	own := &point{frame: &frame{k: w}, v: p.v, dots: p.dots, sums: p.sums}
	return &amounts{&hessian{o: o, at: own, rowSums: own.dots}, w, make([]float64, len(k.Val))}
}

// raise lifts the smallest amounts, whose factors then lag further.
func (a *amounts) raise() {
	a.w.RowRanges(func(from, to int) {
		for i := from; i < to; i++ {
			js, row := a.w.Row(i)
			lag := a.lag[a.w.Start[i]:]
			even := a.o.r[i] / float64(len(js))
			for at, j := range js {
				if least := leastAmount * min(even, a.o.c[j]); row[at] < least && row[at] > 0 {
					lag[at] += math.Log(row[at] / least)
					row[at] = least
				}
			}
			a.mendRow(i)
		}
	})
	a.o.passes++
}

// measure adds up the amounts, sets b to what the columns lack in the model, and returns its norm.
func (a *amounts) measure(b []float64) float64 {
	o := a.o
	a.w.ColumnSums(&o.work, a.at.sums)
	a.w.Accumulate(&o.work, b, func(from, to, lo int, lagging []float64) {
		for i := from; i < to; i++ {
			js, row := a.w.Row(i)
			for at, lag := range a.lag[a.w.Start[i]:][:len(js)] {
				lagging[int(js[at])-lo] += row[at] * lag
			}
		}
	})
	o.passes += 2
	return math.Sqrt(cores.Sum(len(b), func(from, to int) (squares float64) {
		for j := from; j < to; j++ {
			b[j] = o.c[j] - a.at.sums[j] - b[j]
			squares += b[j] * o.inverseC[j] * b[j]
		}
		return squares
	}))
}

// follow moves the columns' log factors, and gives each entry the amount that the model then has for it.
func (a *amounts) follow(move []float64) {
	const rowsAtOnce = 512
	a.w.RowRanges(func(from, end int) {
		var logs []float64
		for ; from < end; from += rowsAtOnce {
			to := min(from+rowsAtOnce, end)
			for i := from; i < to; i++ {
				js, _ := a.w.Row(i)
				lag := a.lag[a.w.Start[i]:][:len(js)]
				for at, j := range js {
					lag[at] += move[j] - move[js[0]]
				}
				a.mendRow(i)
			}
			first, last := a.w.Start[from], a.w.Start[to]
			logs = slices.Grow(logs[:0], int(last-first))[:last-first]
			for at, lag := range a.lag[first:last] {
				logs[at] = leastGrowth
				if 1+lag > leastGrowth {
					logs[at] = 1 + lag
				}
			}
			floats.Mul(a.w.Val[first:last], logs)
			vector.Log(logs)
			floats.Sub(a.lag[first:last], logs)
			for i := from; i < to; i++ {
				a.mendRow(i)
			}
		}
	})
	a.o.passes += 3
}

// mendRow moves a row's own factor, so that the model meets its target.
func (a *amounts) mendRow(i int) {
	_, row := a.w.Row(i)
	lag := a.lag[a.w.Start[i]:][:len(row)]
	sum, lagging := 0.0, 0.0
	for at, w := range row {
		sum += w
		lagging += w * lag[at]
	}
	a.rowSums[i] = sum
	move := (a.o.r[i] - sum - lagging) / sum
	for at := range lag {
		lag[at] += move
	}
}
