package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// sharpening leads Newton to the solution for a sharp kernel, where f is all
// but piecewise linear and a quadratic model sees only as far as the next
// corner. It solves for the entries raised to a small power, and raises the
// power by stages, each of which starts near its solution.
type sharpening struct {
	begun bool
	power float64   // of the next stage; 0 when none is due
	start []float64 // that stage's x; never written over
}

const (
	sharpSpread = 2000 // of the entries' logarithms, below which Newton needs no help
	bluntSpread = 100  // the most that is left of it at the first stage
	sharpenBy   = 4    // the ratio of two stages' powers

	stageIterations = 200
)

// sharpeningPays reports whether a stage is due. Many a sharp kernel is easy,
// so the stages begin only once Newton has proved slow.
func (s *newton) sharpeningPays() bool {
	slow := s.completed >= 8 && s.at.err > 1e-2 || s.completed >= 32
	if slow && !s.sharp.begun && !s.problem.Signed() {
		s.beginSharpening()
	}
	return s.sharp.power > 0
}

func (s *newton) beginSharpening() {
	s.sharp.begun = true
	a := s.obj.a
	if !a.logs { // plain values span less
		return
	}
	spread := floats.Max(a.stored.Val) - floats.Min(a.stored.Val)
	if spread > sharpSpread {
		s.sharp.power = math.Pow(sharpenBy, -math.Ceil(math.Log(spread/bluntSpread)/math.Log(sharpenBy)))
		s.sharp.start = make([]float64, len(s.at.x))
	}
}

// stepSharpen solves one stage, and moves to what that predicts for the matrix itself.
func (s *newton) stepSharpen(delta []float64) {
	power := s.sharp.power
	x := s.solveStage()
	if !s.live() {
		return
	}
	s.sharp.start = s.obj.sharpened(x, sharpenBy)
	s.sharp.power *= sharpenBy
	if s.sharp.power >= 1 {
		s.sharp.power = 0
	}
	next := s.obj.at(s.obj.sharpened(x, 1/power))
	floats.SubTo(delta, next.x, s.at.x)
	s.moveTo(next)

	s.phase = PhaseNewton
	s.damped = damped{}
	s.asymmetric = true
	s.finish(Event{Kind: KindIterate, Line: 3, Delta: delta, Vars: Vars{StepLength: 1}}, true)
}

// solveStage runs Newton, unwatched, on the blunter matrix.
func (s *newton) solveStage() (x []float64) {
	// What a loose stage leaves out of place has further to travel in every later one.
	eps := clamp(s.options.Epsilon, DefaultEpsilon, 1e-4)
	stage := &Run{
		problem:  s.problem,
		options:  Options{Epsilon: eps, MaxIterations: stageIterations, Seed: s.options.Seed},
		obj:      newObjective(s.obj.with(s.obj.a.power(s.sharp.power))),
		position: position{phase: PhaseNewton},
		ctx:      s.ctx,
	}
	stage.at = stage.obj.at(s.sharp.start)
	stage.best = record{err: stage.at.err}
	inner := &newton{Run: stage, sharp: sharpening{begun: true}}
	inner.linear.Seed = s.options.Seed
	stage.solver = inner
	inner.iterate()
	s.obj.passes += stage.passes() + 1
	return stage.at.x
}

// sharpened predicts x for the entries raised to a power. The part of x that
// answers to the targets stays, and the part that answers to the entries grows.
func (in *instance) sharpened(x []float64, power float64) []float64 {
	grown := make([]float64, len(x))
	for j, c := range in.c {
		grown[j] = x[j] - (math.Log(c) - in.colLift.of(j))
	}
	middle := floats.Dot(grown, in.c) / floats.Sum(in.c) // smaller logarithms keep more digits
	for j, c := range in.c {
		grown[j] = power*(grown[j]-middle) + math.Log(c) - in.colLift.of(j)
	}
	return grown
}

// power returns the matrix with each entry raised to t.
func (m *Matrix) power(t float64) *Matrix {
	logs := make([]float64, m.Nonzeros())
	for k, v := range m.stored.Val {
		logs[k] = t * m.log(v)
	}
	return &Matrix{m.stored.With(logs), true}
}
