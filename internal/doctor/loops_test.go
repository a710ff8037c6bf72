package doctor

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
)

// problem is what a user's loop sees. It shares no arithmetic with the package.
type problem struct {
	a      [][]float64
	costs  [][]float64 // if a is their kernel
	r, c   []float64
	kernel float64
}

type family uint8

const (
	dense family = iota
	sparse
	kernel
	slow // two blocks that little joins, with mass to carry between them
)

func randomProblem(rng *rand.Rand, kind family, square bool) problem {
	m := 4 + rng.IntN(9)
	n := m
	if !square {
		n = 4 + rng.IntN(9)
	}
	p := problem{r: make([]float64, m), c: make([]float64, n)}
	unit := math.Pow(10, 2*rng.Float64()-1)
	link := math.Pow(10, -3-9*rng.Float64())
	for i := range m {
		row, costs := make([]float64, n), make([]float64, n)
		for j := range n {
			if kind == sparse && rng.Float64() < 0.4 && j != 0 && i != 0 && i%n != j && j%m != i {
				continue
			}
			row[j] = math.Exp(rng.NormFloat64())
			costs[j] = rng.Float64()
			mass := unit * math.Exp(rng.NormFloat64()) // a plan with this pattern makes the targets feasible
			if kind == slow && (i < m/2) != (j < n/2) {
				row[j] *= link
				mass *= math.Sqrt(link)
			}
			p.r[i] += mass
			p.c[j] += mass
		}
		p.a = append(p.a, row)
		p.costs = append(p.costs, costs)
	}
	if kind == kernel {
		return p.regularised(0.15 + 0.3*rng.Float64())
	}
	return p
}

func (p problem) regularised(reg float64) problem {
	p.kernel = reg
	p.a = nil
	for _, costs := range p.costs {
		p.a = append(p.a, mapped(costs, func(cost float64) float64 { return math.Exp(-cost / reg) }))
	}
	return p
}

func (p problem) load(t *testing.T, changes ...func(*setup.Spec)) *setup.Setup {
	t.Helper()
	list := func(values []float64) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
	}
	table := p.a
	if p.kernel != 0 {
		table = p.costs
	}
	text := ""
	for _, row := range table {
		text += list(row) + "\n"
	}
	spec := setup.Spec{Input: "a.csv", Rows: list(p.r), Cols: list(p.c), Kernel: p.kernel}
	for _, change := range changes {
		change(&spec)
	}
	s, err := setup.LoadText(t.Context(), spec, "a.csv", text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func transposed(a [][]float64) [][]float64 {
	at := make([][]float64, len(a[0]))
	for _, row := range a {
		for j, v := range row {
			at[j] = append(at[j], v)
		}
	}
	return at
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func times(values []float64, by float64) []float64 {
	return mapped(values, func(v float64) float64 { return v * by })
}

// loop is a user's Sinkhorn, with the faults that can be planted in it.
type loop struct {
	problem
	steps    int
	omega    float64
	guard    float64
	together bool
	halves   bool
	round    func(float64) float64
	claim    func(rowMisses, colMisses []float64) float64
}

func (l loop) scale(a [][]float64, old, other, targets []float64) (next, misses []float64) {
	for i, row := range a {
		sum := 0.0
		for j, v := range row {
			sum += l.round(v) * other[j]
		}
		sum = l.round(sum)
		factor := l.round(targets[i]) / (sum + l.guard)
		if l.omega != 0 {
			factor = old[i] * math.Pow(factor/old[i], l.omega)
		}
		next = append(next, l.round(factor))
		misses = append(misses, old[i]*sum-targets[i])
	}
	return next, misses
}

func (l loop) run() (steps []transcript.Step) {
	if l.round == nil {
		l.round = same
	}
	at := transposed(l.a)
	u, v := ones(len(l.r)), ones(len(l.c))
	for range l.steps {
		old := u
		u, _ = l.scale(l.a, u, v, l.r)
		if l.halves {
			steps = append(steps, transcript.Step{Rows: u, Cols: v})
		}
		if !l.together {
			old = u
		}
		v, _ = l.scale(at, v, old, l.c)
		st := transcript.Step{Rows: u, Cols: v, Claimed: l.claim != nil}
		if st.Claimed {
			_, rowMisses := l.scale(l.a, u, v, l.r)
			_, colMisses := l.scale(at, v, u, l.c)
			st.Claim = l.claim(rowMisses, colMisses)
		}
		steps = append(steps, st)
	}
	return steps
}

func toSingle(v float64) float64 { return float64(float32(v)) }

func toBits(bits int) func(float64) float64 {
	return func(v float64) float64 {
		fraction, exp := math.Frexp(v)
		return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exp-bits)
	}
}

// printed passes a number through its decimal form.
func printed(digits, size int) func(float64) float64 {
	return func(v float64) float64 {
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, size), 64)
		return v
	}
}

func rewritten(steps []transcript.Step, form transcript.Form, f func(float64) float64) []transcript.Step {
	for k, st := range steps {
		steps[k].Form = form
		steps[k].Rows = mapped(st.Rows, f)
		steps[k].Cols = mapped(st.Cols, f)
	}
	return steps
}

func examine(t *testing.T, s *setup.Setup, steps []transcript.Step, eps float64, ended bool) Report {
	t.Helper()
	log := transcript.NewLog("run", s.Table.Rows, s.Table.Cols)
	defer func() { _ = log.Close() }()
	for _, st := range steps {
		if err := log.Add(st); err != nil {
			t.Fatal(err)
		}
	}
	if ended {
		log.End(nil)
	}
	report, err := Examine(t.Context(), s, log, eps)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range report.Findings {
		text := f.Explanation()
		if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "%!") {
			t.Errorf("unreadable: %s", text)
		}
		if f.Step < 0 || f.Step >= max(len(steps), 1) || len([]rune(f.Headline)) > 80 || f.Cure == "" {
			t.Errorf("malformed, of %d steps: %+v", len(steps), f)
		}
	}
	return report
}
