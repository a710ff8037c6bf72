package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/internal/safelog"
)

// For a signed table, with bᵢⱼ = Pᵢⱼ·exp(uᵢ + xⱼ) − Nᵢⱼ·exp(−uᵢ − xⱼ),
//
//	f(x) = min over u of Σ|bᵢⱼ| − ⟨r, u⟩ − ⟨c, x⟩.
//
// It is convex. The least u makes the rows exact, and ∇f is the column sums less c.

// signedPoint is what a point of a signed table adds. It never changes. The
// point's own sums are those of the magnitudes.
type signedPoint struct {
	parts   [2]scaledPart
	logRows []float64 // u
	sizes   []float64 // of the columns
}

// scaledPart is the magnitudes of one sign. Entry (i, j) is weightsᵢ·Kᵢⱼ·vⱼ.
type scaledPart struct {
	frame            *frame
	v, dots          []float64 // as in a point; an empty row's dot is 1
	logDots          []float64 // of the rows before u scales them
	weights          []float64
	rowSums, colSums []float64
}

// grasRoot returns the t for which exp(logPlus + t) − exp(logMinus − t) is the
// target: the quadratic formula of GRAS, in logarithms and without cancellation.
// It is infinite for a line with no entry of its target's sign.
func grasRoot(logPlus, logMinus, target float64) float64 {
	if target == 0 {
		return (logMinus - logPlus) / 2
	}
	logTarget, logMean := safelog.Of(math.Abs(target)), (logPlus+logMinus)/2
	top := max(logTarget, logMean)
	half := math.Exp(logTarget-top) / 2
	larger := top + math.Log(half+math.Hypot(half, math.Exp(logMean-top)))
	if target > 0 {
		return larger - logPlus
	}
	return logMinus - larger
}

// evaluateSigned fills in p from p.x, in the frames of near where those are safe. Near may be nil.
func (o *objective) evaluateSigned(p *point, near *signedPoint) *point {
	s := &signedPoint{logRows: make([]float64, len(o.r))}
	for k, a := range o.signed.parts {
		f := plainFrame(a)
		if near != nil {
			f = near.parts[k].frame
		}
		x := floats.ScaleTo(make([]float64, len(p.x)), signs[k], p.x)
		if !f.serves(x) || !s.parts[k].sweep(f, x) {
			s.parts[k].sweep(newFrame(a, x, nil), x)
			o.passes++
		}
		floats.AddConst(-o.signed.logUnit, s.parts[k].logDots)
	}
	plus, minus := &s.parts[0], &s.parts[1]
	for i, target := range o.r {
		s.logRows[i] = grasRoot(plus.logDots[i], minus.logDots[i], target)
	}
	plus.scaleRows(&o.work, s.logRows, 1)
	minus.scaleRows(&o.work, s.logRows, -1)
	o.passes += 2

	floats.AddTo(p.sums, plus.colSums, minus.colSums)
	floats.SubTo(p.grad, plus.colSums, minus.colSums)
	s.sizes = sizesOf(p.sums, o.c)
	p.err, _ = signedMiss(p.grad, o.c, s.sizes)
	floats.Sub(p.grad, o.c)
	p.f = floats.Sum(p.sums) - floats.Dot(o.r, s.logRows) - floats.Dot(o.c, p.x)
	p.frame = plus.frame
	p.signed = s
	return p
}

func (s *scaledPart) sweep(f *frame, x []float64) (safe bool) {
	s.frame = f
	s.v = make([]float64, len(x))
	for j := range x {
		s.v[j] = math.Exp(x[j] - f.center.of(j))
	}
	s.dots, s.logDots = make([]float64, f.k.Rows), make([]float64, f.k.Rows)
	f.k.MulVec(s.dots, s.v)
	for i, dot := range s.dots {
		s.logDots[i] = math.Log(dot) + f.rowShift.of(i)
		if f.k.Start[i] == f.k.Start[i+1] {
			s.dots[i] = 1
		}
	}
	return inRange(s.dots)
}

func (s *scaledPart) scaleRows(work *sparse.Work, logRows []float64, sign float64) {
	s.rowSums = make([]float64, len(logRows))
	for i, logRow := range logRows {
		s.rowSums[i] = math.Exp(s.logDots[i] + sign*logRow)
	}
	s.weights = floats.DivTo(make([]float64, len(logRows)), s.rowSums, s.dots)
	s.colSums = make([]float64, len(s.v))
	s.frame.k.MulTransVec(work, s.colSums, s.weights)
	floats.Mul(s.colSums, s.v)
}

// sizesOf returns each line's sum of magnitudes, or its target's magnitude if that is more.
func sizesOf(magnitudes, targets []float64) []float64 {
	sizes := make([]float64, len(targets))
	for k, target := range targets {
		sizes[k] = max(magnitudes[k], math.Abs(target), leastTarget)
	}
	return sizes
}

// signedMiss is missOfSide for a signed table. All lines weigh the same, or a
// few whose huge cells cancel would hide the rest.
func signedMiss(sums, targets, sizes []float64) (norm, worst float64) {
	squares := 0.0
	for k, size := range sizes {
		relative := math.Abs(sums[k]-targets[k]) / size
		squares += relative * relative
		worst = max(worst, relative)
	}
	if math.IsNaN(squares) { // some sum is beyond a float64
		return math.Sqrt(math.MaxFloat64), math.MaxFloat64
	}
	return math.Sqrt(squares), worst
}

// sizes returns what the columns' misses at p are measured against.
func (o *objective) sizes(p *point) []float64 {
	if p.signed != nil {
		return p.signed.sizes
	}
	return o.c
}

// signedColumnStep is columnStep: half an iteration of GRAS.
func (o *objective) signedColumnStep(delta []float64, p *point) {
	plus, minus := o.logColumnSums(p, 0), o.logColumnSums(p, 1)
	for j, target := range o.c {
		delta[j] = grasRoot(plus[j], minus[j], target)
	}
}

// logColumnSums adds up one part's columns, as logarithms where their entries may have underflowed.
func (o *objective) logColumnSums(p *point, part int) []float64 {
	a, sums := o.signed.parts[part], p.signed.parts[part].colSums
	logs := make([]float64, len(sums))
	doubtful := false
	for j, sum := range sums {
		logs[j] = math.Log(sum)
		doubtful = doubtful || sum < tinySum && o.signed.inColumn[part][j]
	}
	if !doubtful {
		return logs
	}
	exact := emptyLogSums(len(sums))
	for i, logRow := range p.signed.logRows {
		js, stored := a.stored.Row(i)
		for k, j := range js {
			if sums[j] < tinySum {
				exact[j].add(a.log(stored[k]) + signs[part]*(logRow+p.x[j]) - o.signed.logUnit)
			}
		}
	}
	o.passes++
	for j, sum := range sums {
		if sum < tinySum {
			logs[j] = exact[j].log()
		}
	}
	return logs
}

// signedChange is change within a frame. Each row's two parts grow apart, and the row then meets its target again.
func (o *objective) signedChange(p *point, t float64, delta []float64) (change, noise float64) {
	const rounding = 4e-16
	s := p.signed
	plus, minus := &s.parts[0], &s.parts[1]
	up, down := plus.logGrowth(t, delta), minus.logGrowth(-t, delta)
	o.passes++
	for i, target := range o.r {
		u := s.logRows[i]
		w := grasRoot(plus.logDots[i]+u+up[i], minus.logDots[i]-u+down[i], target)
		change -= target * w
		for k, log := range [2]float64{up[i] + w, down[i] - w} {
			if sum := s.parts[k].rowSums[i]; sum > 0 {
				change += sum * math.Expm1(log)
				noise += rounding * sum * (math.Abs(log) + math.Abs(w))
			}
		}
	}
	for j, d := range delta {
		change -= o.c[j] * t * d
		noise += rounding * s.sizes[j] * math.Abs(t*d)
	}
	return change, min(noise, math.MaxFloat64/2)
}

// logGrowth returns the logarithm of the factor by which each row grows when the columns take exp(t·δ).
func (s *scaledPart) logGrowth(t float64, delta []float64) []float64 {
	mean := func(grow func(float64) float64) []float64 {
		byCol, byRow := make([]float64, len(delta)), make([]float64, len(s.dots))
		for j, d := range delta {
			byCol[j] = s.v[j] * grow(t*d)
		}
		s.frame.k.MulVec(byRow, byCol)
		return floats.DivTo(byRow, byRow, s.dots)
	}
	logs := mean(math.Expm1)
	var whole []float64
	if slices.Min(logs) < -0.999 { // 1 + growth would have lost its digits
		whole = mean(math.Exp)
	}
	for i, growth := range logs {
		logs[i] = math.Log1p(growth)
		if growth < -0.999 {
			logs[i] = math.Log(whole[i])
		}
	}
	return logs
}
