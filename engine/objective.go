package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine/internal/cores"
	"github.com/matscale/matscale/engine/internal/sparse"
	"github.com/matscale/matscale/engine/internal/vector"
)

// point is x with what one sweep finds there. Entry (i, j) of the scaled
// matrix is rᵢ·Kᵢⱼ·vⱼ/dotsᵢ.
type point struct {
	frame *frame
	x, v  []float64 // v = exp(x − frame.center)
	dots  []float64 // K·v
	sums  []float64 // of the scaled matrix's columns
	grad  []float64 // sums − c (Proposition 2.3)
	err   float64
	f     float64 // NaN until asked for: it costs a logarithm per row

	signed *signedPoint // if set, v and dots are unused
}

func (p *point) clone() *point {
	q := *p
	for _, v := range []*[]float64{&q.x, &q.v, &q.dots, &q.sums, &q.grad} {
		*v = slices.Clone(*v)
	}
	return &q
}

// objective evaluates f on one goroutine, and counts the passes.
type objective struct {
	*instance
	passes float64

	work        sparse.Work
	spare       []*point
	spareValues []float64 // one for each entry, which the next frame may take
	byCol       []float64 // products write over it, but a Hessian's diagonal and network do not
	byRow       []float64

	forward, backward []float64 // for the first-order steps
	newtonScratch
}

// newtonScratch is allocated as it is needed.
type newtonScratch struct {
	metric, shift []float64
	unmet         []float64 // of the symmetric step
	weight        []float64 // by row, for products with the Hessian that is weighed
	weighed       *hessian
}

func newObjective(in *instance) *objective {
	return &objective{instance: in, byCol: make([]float64, len(in.c)), byRow: make([]float64, len(in.r))}
}

// scratch allocates a vector of columns when it is first needed.
func (o *objective) scratch(v *[]float64) []float64 {
	if *v == nil {
		*v = make([]float64, len(o.c))
	}
	return *v
}

// origin evaluates x = 0.
func (o *objective) origin() *point { return o.at(nil) }

// at evaluates x with no earlier point to borrow a frame from.
func (o *objective) at(x []float64) *point {
	p := o.blank()
	clear(p.x[copy(p.x, x):])
	if o.signed != nil {
		return o.evaluateSigned(p, nil)
	}
	return o.evaluate(p, plainFrame(o.a))
}

// step evaluates from.x + t·δ.
func (o *objective) step(from *point, t float64, delta []float64) *point {
	return o.stepInto(o.blank(), from, t, delta)
}

// move is step in place. It returns the x that was, which lasts until the next product.
func (o *objective) move(p *point, t float64, delta []float64) (was []float64) {
	from := *p
	p.x, o.byCol = o.byCol, p.x
	o.stepInto(p, &from, t, delta)
	return from.x
}

func (o *objective) stepInto(p, from *point, t float64, delta []float64) *point {
	cores.Ranges(len(delta), func(lo, hi int) { floats.AddScaledTo(p.x[lo:hi], from.x[lo:hi], t, delta[lo:hi]) })
	if o.signed != nil {
		return o.evaluateSigned(p, from.signed)
	}
	return o.evaluate(p, from.frame)
}

// blank returns a point whose x is to be filled in, reusing a released one.
func (o *objective) blank() *point {
	if last := len(o.spare) - 1; last >= 0 {
		p := o.spare[last]
		o.spare = o.spare[:last]
		return p
	}
	n := len(o.c)
	return &point{
		x:    make([]float64, n),
		v:    make([]float64, n),
		sums: make([]float64, n),
		grad: make([]float64, n),
		dots: make([]float64, len(o.r)),
	}
}

func (o *objective) release(p *point) { o.spare = append(o.spare, p) }

// evaluate fills in p from p.x, in the frame near if that one is safe there.
func (o *objective) evaluate(p *point, near *frame) *point {
	if !near.serves(p.x) || !o.sweep(p, near) {
		o.sweep(p, newFrame(o.a, p.x, o.spareValues))
		o.spareValues = nil
		o.passes++
	}
	squares := cores.Sum(len(p.v), func(from, to int) float64 {
		sums := vector.Mul(p.sums[from:to], p.sums[from:to], p.v[from:to])
		grad := floats.AddScaledTo(p.grad[from:to], sums, -1, o.c[from:to])
		return vector.Squares(grad, o.inverseC[from:to])
	})
	p.err = math.Sqrt(min(squares, math.MaxFloat64))
	p.f = math.NaN()
	return p
}

func (o *objective) sweep(p *point, f *frame) (safe bool) {
	cores.Ranges(len(p.x), func(from, to int) {
		if f.copied {
			floats.AddScaledTo(p.v[from:to], p.x[from:to], -1, f.center[from:to])
		} else {
			copy(p.v[from:to], p.x[from:to])
		}
		vector.Exp(p.v[from:to])
	})
	p.frame = f
	f.k.Sweep(&o.work, p.sums, p.dots, p.v, o.r, sparse.Divide)
	o.passes += 2
	return inRange(p.dots)
}

// value returns f at p: equation (1.1).
func (o *objective) value(p *point) float64 {
	if math.IsNaN(p.f) {
		p.f = cores.Sum(len(o.r), func(from, to int) float64 {
			logs := o.byRow[from:to]
			copy(logs, p.dots[from:to])
			vector.Log(logs)
			p.frame.unshift(logs, from, 1)
			return floats.Dot(o.r[from:to], logs)
		}) - floats.Dot(o.c, p.x)
	}
	return p.f
}

// change returns f(x + t·δ) − f(x), and how much of that could be rounding.
// Near the optimum the difference of two values of f would be all rounding.
func (o *objective) change(p *point, t float64, delta []float64) (change, noise float64) {
	const rounding = 4e-16
	if t*maxAbs(delta) > maxDrift {
		far := o.step(p, t, delta)
		defer o.release(far)
		return o.value(far) - o.value(p), 0
	}
	if p.signed != nil {
		return o.signedChange(p, t, delta)
	}
	o.growth(o.byRow, p, t, delta, vector.Expm1)
	var whole []float64
	if least, _ := vector.Bounds(o.byRow); least < -0.999 { // 1 + growth would have lost its digits
		whole = o.growth(make([]float64, len(o.r)), p, t, delta, vector.Exp)
	}
	change = cores.Sum(len(o.r), func(from, to int) float64 {
		logs := o.byRow[from:to]
		vector.Log1p(logs)
		for i := from; i < to && whole != nil; i++ {
			if whole[i] < 0.001 {
				o.byRow[i] = math.Log(whole[i])
			}
		}
		return floats.Dot(o.r[from:to], logs)
	})
	moved := cores.Sum(len(delta), func(from, to int) (moved float64) {
		for j := from; j < to; j++ {
			moved += (o.c[j] + p.sums[j]) * math.Abs(delta[j])
		}
		return moved
	})
	return change - t*floats.Dot(o.c, delta), rounding * math.Abs(t) * moved
}

// growth sets dst = B·grow(t·δ), for the row-normalised matrix B at p.
func (o *objective) growth(
	dst []float64, p *point, t float64, delta []float64, grow func([]float64),
) []float64 {
	cores.Ranges(len(delta), func(from, to int) {
		grown := floats.ScaleTo(o.byCol[from:to], t, delta[from:to])
		grow(grown)
		vector.Mul(grown, grown, p.v[from:to])
	})
	p.frame.k.MulVec(dst, o.byCol)
	o.passes++
	return vector.Div(dst, dst, p.dots)
}

// logRowFactors returns the logarithms that make the rows exact at p.
func (o *objective) logRowFactors(p *point) []float64 {
	if p.signed != nil {
		return slices.Clone(p.signed.logRows)
	}
	logs := make([]float64, len(o.r))
	o.setLogRowFactors(logs, p)
	return logs
}

func (o *objective) setLogRowFactors(logs []float64, p *point) {
	cores.Ranges(len(logs), func(from, to int) {
		vector.Log(vector.Div(logs[from:to], o.r[from:to], p.dots[from:to]))
		for k, log := range logs[from:to] {
			if !(log > -600 && log < 600) { // the quotient may have lost digits
				logs[from+k] = math.Log(o.r[from+k]) - math.Log(p.dots[from+k])
			}
		}
		p.frame.unshift(logs[from:to], from, -1)
	})
	if o.rowLift != nil {
		floats.Sub(logs, o.rowLift)
	}
}
