package engine_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
)

// signedCase is a dense table in two parts, with its targets.
type signedCase struct {
	plus, minus []float64
	r, c        []float64
}

func newSignedCase(d, n int) signedCase {
	return signedCase{make([]float64, d*n), make([]float64, d*n), make([]float64, d), make([]float64, n)}
}

func (s signedCase) pose(t *testing.T) (*engine.Problem, error) {
	t.Helper()
	part := func(values []float64) *engine.Matrix {
		a, err := engine.NewMatrix(engine.Entries{Rows: len(s.r), Cols: len(s.c), Values: values})
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	return engine.NewSignedProblem(part(s.plus), part(s.minus), s.r, s.c)
}

func (s signedCase) problem(t *testing.T) *engine.Problem {
	t.Helper()
	p, err := s.pose(t)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// randomSigned takes its targets from another table with the same signs, so that they can be met exactly.
// The cells span e^±cells, and the answer's lines e^±lines.
func randomSigned(rng *rand.Rand, d, n int, density, cells, lines float64) signedCase {
	s := newSignedCase(d, n)
	within := func(spread float64) float64 { return math.Exp(spread * (2*rng.Float64() - 1)) }
	for i := range d {
		weight := within(lines)
		for j := range n {
			if rng.Float64() > density && i%n != j && j%d != i {
				continue
			}
			kind := rng.IntN(10)
			cell := 0.0
			if kind < 7 {
				s.plus[i*n+j] = within(cells)
				cell += weight * within(1)
			}
			if kind > 5 || i+j == 0 {
				s.minus[i*n+j] = within(cells)
				cell -= weight * within(1)
			}
			s.r[i] += cell
			s.c[j] += cell
		}
	}
	return s
}

// gras is the method as it is printed, with no care for range or rounding.
func (s signedCase) gras() []float64 {
	n := len(s.c)
	x, y := slices.Repeat([]float64{1}, len(s.r)), slices.Repeat([]float64{1}, n)
	root := func(p, m, target float64) float64 {
		if p == 0 {
			return -m / target
		}
		return (target + math.Sqrt(target*target+4*p*m)) / (2 * p)
	}
	for range 20000 {
		for j := range y {
			var p, m float64
			for i := range x {
				p += s.plus[i*n+j] * x[i]
				m += s.minus[i*n+j] / x[i]
			}
			y[j] = root(p, m, s.c[j])
		}
		for i := range x {
			var p, m float64
			for j := range y {
				p += s.plus[i*n+j] * y[j]
				m += s.minus[i*n+j] / y[j]
			}
			x[i] = root(p, m, s.r[i])
		}
	}
	b := make([]float64, len(s.plus))
	for k := range b {
		b[k] = s.plus[k]*x[k/n]*y[k%n] - s.minus[k]/x[k/n]/y[k%n]
	}
	return b
}

func TestSignedAgreesWithGRAS(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 16))
	for trial := range 60 {
		s := randomSigned(rng, 1+rng.IntN(6), 1+rng.IntN(6), 0.6, 1, 1)
		want := s.gras()
		for _, a := range []engine.Algorithm{engine.Newton, engine.RAS} {
			o := engine.Options{Algorithm: a, Epsilon: 1e-11, MaxIterations: 20000}
			result, err := engine.Solve(t.Context(), s.problem(t), o)
			if err != nil || result.Status != engine.Converged {
				t.Fatalf("trial %d, %v: %v, %v", trial, a, result.Status, err)
			}
			if got := result.Dense().RawMatrix().Data; !floats.EqualApprox(got, want, 1e-7) {
				t.Fatalf("trial %d, %v: got %v, want %v", trial, a, got, want)
			}
		}
	}
}

// worstMiss adds the result up afresh, and measures each line against its magnitudes.
func (s signedCase) worstMiss(result engine.Result) (worst float64) {
	d, n := len(s.r), len(s.c)
	sums, sizes := make([]float64, d+n), make([]float64, d+n)
	for k := range s.plus {
		log := result.LogRowFactors[k/n] + result.LogColFactors[k%n]
		if math.IsInf(log, 0) || math.IsNaN(log) {
			continue
		}
		plus, minus := math.Exp(math.Log(s.plus[k])+log), math.Exp(math.Log(s.minus[k])-log)
		for _, line := range []int{k / n, d + k%n} {
			sums[line] += plus - minus
			sizes[line] += plus + minus
		}
	}
	for line, target := range slices.Concat(s.r, s.c) {
		if sizes[line] > 0 || target != 0 { // else it is off
			worst = max(worst, math.Abs(sums[line]-target)/sizes[line])
		}
	}
	return worst
}

func TestSignedNewtonSolvesHardTables(t *testing.T) {
	for _, c := range []struct {
		name                  string
		size, trials          int
		density, cells, lines float64
		unit                  float64 // of the targets
	}{
		{"wide cells", 12, 40, 0.3, 30, 1, 1},
		{"wild cells", 8, 40, 0.3, 70, 1, 1},
		{"wide lines", 12, 40, 0.3, 3, 12, 1},
		{"huge targets", 8, 20, 0.5, 3, 1, 1e200},
		{"tiny targets", 8, 20, 0.5, 3, 1, 1e-60},
		{"zero targets", 12, 20, 1, 3, 1, 0},
		{"large and sparse", 1000, 1, 0.002, 5, 3, 1},
	} {
		rng := rand.New(rand.NewPCG(2, 16))
		for trial := range c.trials {
			s := randomSigned(rng, c.size, c.size+1, c.density, c.cells, c.lines)
			floats.Scale(c.unit, s.r)
			floats.Scale(c.unit, s.c)
			result, err := engine.Solve(t.Context(), s.problem(t), engine.Options{MaxIterations: 1000})
			if err != nil || result.Status != engine.Converged {
				t.Errorf("%s %d: %v after %d with error %g, %v",
					c.name, trial, result.Status, result.Iterations, result.Error, err)
			} else if miss := s.worstMiss(result); !(miss < 2e-8) {
				t.Errorf("%s %d: a line misses by %g of its size", c.name, trial, miss)
			}
		}
	}
}

// bruteVerdict tries every set of lines that no entry leads out of. Such a set
// cannot have a surplus, and if it has no deficit either, nothing can enter it.
func (s signedCase) bruteVerdict() (feasible bool, vanishes []bool) {
	d, n := len(s.r), len(s.c)
	vanishes = make([]bool, d*n)
	for set := range 1 << (d + n) {
		inside := func(line int) bool { return set>>line&1 == 1 }
		surplus, closed := 0.0, true
		for k := range s.plus {
			row, col := inside(k/n), inside(d+k%n)
			closed = closed && (row == col || row && s.plus[k] == 0 || col && s.minus[k] == 0)
		}
		for line, target := range slices.Concat(s.r, s.c) {
			if inside(line) {
				surplus += target * math.Copysign(1, float64(d-line)-0.5)
			}
		}
		if closed && surplus > 0 {
			return false, nil
		}
		for k := range s.plus {
			crosses := inside(k/n) != inside(d+k%n) && s.plus[k]+s.minus[k] > 0
			vanishes[k] = vanishes[k] || closed && surplus == 0 && crosses
		}
	}
	return true, vanishes
}

// smallSigned has whole targets with equal totals, which are often tight or out of reach.
func smallSigned(rng *rand.Rand) signedCase {
	d, n := 1+rng.IntN(4), 1+rng.IntN(4)
	s := newSignedCase(d, n)
	for k := range s.plus {
		cell := float64(rng.IntN(3))
		switch rng.IntN(5) {
		case 0, 1:
			s.plus[k] = 1 + rng.Float64()
		case 2:
			s.minus[k] = 1 + rng.Float64()
			cell = -cell
		default:
			cell *= float64(rng.IntN(8) / 7)
		}
		s.r[k/n] += cell
		s.c[k%n] += cell
	}
	return s
}

func (s signedCase) checkCertificate(c *engine.Certificate, sign float64) error {
	for k := range s.plus {
		row, col := slices.Contains(c.Rows, k/len(s.c)), slices.Contains(c.Cols, k%len(s.c))
		if on := s.r[k/len(s.c)] != 0 && s.c[k%len(s.c)] != 0; on && row != col {
			if leaves := row == (s.plus[k] > 0); s.plus[k]+s.minus[k] > 0 && leaves == (sign > 0) {
				return fmt.Errorf("cell %d breaks %+v", k, c)
			}
		}
	}
	if !(sign*(c.RowTotal-c.ColTotal) > 0) {
		return fmt.Errorf("%+v is not short", c)
	}
	return nil
}

func TestSignedVerdictAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 16))
	seen := map[engine.Verdict]int{}
	for range 4000 {
		s := smallSigned(rng)
		feasible, vanishes := s.bruteVerdict()
		floats.Scale(0.1, s.r) // whose sums round
		floats.Scale(0.1, s.c)
		p, err := s.pose(t)
		if errors.Is(err, engine.ErrNotScalable) { // every line of a side is off
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		d := p.Diagnose()
		seen[d.Verdict]++
		if feasible != (d.Verdict != engine.Infeasible) {
			t.Fatalf("%+v: %v", s, d.Verdict)
		}
		if !feasible {
			if err := errors.Join(s.checkCertificate(d.ShortRows, 1), s.checkCertificate(d.ShortCols, -1)); err != nil {
				t.Fatalf("%+v: %v", s, err)
			}
			continue
		}
		result, err := engine.Solve(t.Context(), p, engine.Options{MaxIterations: 200})
		if err != nil || result.Status != engine.Converged {
			t.Fatalf("%+v: %v, %v", s, result.Status, err)
		}
		for k, cell := range result.Dense().RawMatrix().Data {
			row, col := d.RowBlock[k/len(s.c)], d.ColBlock[k%len(s.c)]
			gone := s.plus[k]+s.minus[k] > 0 && (row != col || row < 0)
			if gone != vanishes[k] || gone && !(math.Abs(cell) < 1e-6) {
				t.Fatalf("%+v: cell %d is %g between blocks %d and %d", s, k, cell, row, col)
			}
		}
	}
	if len(seen) != 3 || seen[engine.Limit] < 50 {
		t.Errorf("the verdicts tried were %v", seen)
	}
}

func TestSignedVerdictSeesASmallShortfallBesideLargeLines(t *testing.T) {
	// Row 2 can get its negative sum only from column 2, which row 3 fills too slowly.
	s := signedCase{
		plus:  []float64{1, 1, 0, 0, 0, 0, 0, 1, 1},
		minus: []float64{0, 0, 0, 0, 0, 1, 0, 0, 0},
		r:     []float64{1e15, -2, 1},
		c:     []float64{5e14, 5e14 - 1.5, 0.5},
	}
	if got := s.problem(t).Diagnose().Verdict; got != engine.Infeasible {
		t.Errorf("the verdict is %v", got)
	}
}

func TestSignedZeroTargetsCascade(t *testing.T) {
	s := signedCase{
		plus:  []float64{2, 0, 0, 0, 3, 1, 0, 0, 0},
		minus: []float64{0, 0, 0, 1, 0, 0, 0, 1, 0},
		r:     []float64{0, 5, -1},
		c:     []float64{0, 0, 4},
	}
	result, err := engine.Solve(t.Context(), s.problem(t), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !math.IsInf(result.LogRowFactors[0], -1) || !math.IsInf(result.LogColFactors[0], 1) {
		t.Errorf("the factors are %v and %v", result.LogRowFactors, result.LogColFactors)
	}
	want := []float64{0, 0, 0, 0, 1, 4, 0, -1, 0}
	if got := result.Dense().RawMatrix().Data; !floats.EqualApprox(got, want, 1e-7) {
		t.Errorf("got %v", got)
	}
}

func TestSignedEventsAreTrue(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 16))
	for trial := range 400 {
		s := smallSigned(rng)
		p, err := s.pose(t)
		if err != nil || !p.Signed() {
			continue
		}
		o := engine.Options{Algorithm: engine.Algorithm(trial % 2), MaxIterations: 60, Vectors: true, Checks: true}
		run, err := engine.NewRun(p, o)
		if errors.Is(err, engine.ErrNotScalable) {
			continue
		}
		last := math.Inf(1)
		for e := range run.Events(t.Context()) {
			slack := 1e-9 * (1 + math.Abs(e.Objective) + e.Vars.Norm)
			change := e.Vars.Change
			if !(e.Objective <= last+slack) || change != 0 && !(math.Abs(e.Objective-last-change) <= slack) {
				t.Fatalf("%+v: f goes from %g to %g, by %g", s, last, e.Objective, change)
			}
			last = e.Objective
			scaled, _ := p.Scale(e.X)
			if e.Factors != nil {
				scaled, _ = p.Apply(*e.Factors)
			}
			if e.Factors != nil && !floats.EqualApprox(scaled.ColSums, s.c, 1e-9) || floats.HasNaN(scaled.ColSums) {
				t.Fatalf("%+v: the columns add up to %v at %v", s, scaled.ColSums, e.Kind)
			}
		}
	}
}

func TestSignedWithNothingNegativeIsPlain(t *testing.T) {
	s := signedCase{[]float64{1, 2, 3, 4}, make([]float64, 4), []float64{1, 2}, []float64{2, 1}}
	if s.problem(t).Signed() {
		t.Error("the problem is signed")
	}
	s.minus[0] = 2
	if _, err := engine.Solve(t.Context(), s.problem(t), engine.Options{Algorithm: engine.Scaling3}); err == nil {
		t.Error("scaling3 took a signed table")
	}
}

func TestSignedRunsFork(t *testing.T) {
	p := randomSigned(rand.New(rand.NewPCG(5, 16)), 9, 8, 0.2, 4, 2).problem(t)
	run, err := engine.NewRun(p, engine.Options{Vectors: true})
	if err != nil {
		t.Fatal(err)
	}
	var events []engine.Event
	forks := map[int]*engine.Run{}
	for e := range run.Events(t.Context()) {
		events = append(events, e)
		if fork, _ := run.Fork(); fork != nil {
			forks[len(events)] = fork
		}
	}
	for next, fork := range forks {
		if !reflect.DeepEqual(slices.Collect(fork.Events(t.Context())), events[next:]) {
			t.Errorf("the fork before step %d differs", next)
		}
	}
	if len(forks) < 5 {
		t.Errorf("only %d forks", len(forks))
	}
}
