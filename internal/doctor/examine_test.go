package doctor

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
)

var seeds = flag.Int("seeds", 8, "random problems for each fault")

const eps = 1e-9

type steps = []transcript.Step

// plant is a fault. Its run may change the problem that matscale is told about.
type plant struct {
	name   string
	kind   Kind
	says   string
	by     int // the latest step at which it may be said to begin
	square bool
	kernel bool
	lone   bool // the last step alone shows it
	run    func(rng *rand.Rand, p *problem, l loop) steps
}

// looping plants a fault in the loop alone.
func looping(change func(l *loop)) func(*rand.Rand, *problem, loop) steps {
	return func(_ *rand.Rand, _ *problem, l loop) steps {
		change(&l)
		return l.run()
	}
}

var plants = []plant{
	{name: "swapped", kind: WrongFixedPoint, says: "swapped", by: 1, square: true, lone: true,
		run: looping(func(l *loop) { l.r, l.c = l.c, l.r })},
	{name: "swapped in float32", kind: WrongFixedPoint, says: "swapped", by: 1, square: true, lone: true,
		run: looping(func(l *loop) {
			l.r, l.c = l.c, l.r
			l.round = toSingle
		})},
	{name: "transposed", kind: WrongFixedPoint, says: "transposed", by: 1, square: true, lone: true,
		run: looping(func(l *loop) { l.a = transposed(l.a) })},
	{name: "exchanged", kind: WrongFixedPoint, says: "exchanged", by: 1, square: true, lone: true,
		run: looping(func(l *loop) { l.a, l.r, l.c = transposed(l.a), l.c, l.r })},
	{name: "guard", kind: WrongFixedPoint, says: "constant of about 0.001", by: 1, lone: true,
		run: looping(func(l *loop) { l.guard = 1e-3 })},
	{name: "small guard", kind: WrongFixedPoint, says: "added to the denominators", by: 1, lone: true,
		run: looping(func(l *loop) { l.guard = 1e-6 })},
	{name: "padded", kind: WrongFixedPoint, says: "0.001 is added to the", by: 1, lone: true,
		run: looping(func(l *loop) {
			l.a = slices.Clone(l.a)
			for i, row := range l.a {
				l.a[i] = mapped(row, func(v float64) float64 { return v + 1e-3 })
			}
		})},
	{name: "normalised", kind: WrongFixedPoint, says: "different total: 1 ", by: 1, lone: true,
		run: looping(func(l *loop) { l.r, l.c = times(l.r, 1/floats.Sum(l.r)), times(l.c, 1/floats.Sum(l.c)) })},
	{name: "unequal totals", kind: WrongFixedPoint, says: "different total", by: 1, lone: true,
		run: looping(func(l *loop) { l.c = times(l.c, 1.01) })},
	{name: "drift to overflow", kind: WrongFixedPoint, says: "total", by: 1,
		run: looping(func(l *loop) { l.r = times(l.r, 1e3) })},
	{name: "uniform", kind: WrongFixedPoint, says: "uniform", by: 1, lone: true,
		run: looping(func(l *loop) { l.r, l.c = ones(len(l.r)), ones(len(l.c)) })},
	{name: "regularisation", kind: WrongFixedPoint, says: "regularisation of 0.7,", by: 1, kernel: true, lone: true,
		run: looping(func(l *loop) { l.problem = l.regularised(0.7) })},
	{name: "regularisation of potentials", kind: WrongFixedPoint, says: "of 0.1,", by: 1, kernel: true, lone: true,
		run: func(_ *rand.Rand, _ *problem, l loop) steps {
			l.problem = l.regularised(0.1)
			return rewritten(l.run(), transcript.Potentials, func(v float64) float64 { return 0.1 * math.Log(v) })
		}},
	{name: "relative potentials", kind: WrongFixedPoint, says: "a⊗b", by: 1, kernel: true, lone: true,
		run: func(_ *rand.Rand, _ *problem, l loop) steps {
			run := l.run()
			for _, st := range run {
				floats.Div(st.Rows, l.r)
				floats.Div(st.Cols, l.c)
			}
			return rewritten(run, transcript.Potentials, func(v float64) float64 { return l.kernel * math.Log(v) })
		}},
	{name: "another matrix", kind: WrongFixedPoint, says: "cause is unknown", by: 20,
		run: looping(func(l *loop) {
			l.a = append([][]float64{mapped(l.a[0], math.Sqrt), mapped(l.a[1], math.Cbrt)}, l.a[2:]...)
		})},
	{name: "together", kind: Oscillating, says: "at once", by: 1, run: looping(func(l *loop) { l.together = true })},
	{name: "relaxed", kind: Oscillating, says: "ω is about 2.1.", by: 1, run: looping(func(l *loop) { l.omega = 2.1 })},
	{name: "wild", kind: Oscillating, says: "ω is about 2.6.", by: 1, run: looping(func(l *loop) { l.omega = 2.6 })},
	{name: "float32", kind: PrecisionFloor, says: "float32", by: 150, lone: true,
		run: looping(func(l *loop) { l.round = toSingle })},
	{name: "float16", kind: PrecisionFloor, says: " float16", by: 100, lone: true,
		run: looping(func(l *loop) { l.round = toBits(11) })},
	{name: "bfloat16", kind: PrecisionFloor, says: "bfloat16", by: 100, lone: true,
		run: looping(func(l *loop) { l.round = toBits(8) })},
	{name: "short float32", kind: PrecisionFloor, says: "float32", by: 150, lone: true,
		run: func(_ *rand.Rand, _ *problem, l loop) steps {
			l.round = toSingle
			return rewritten(l.run(), transcript.Plain, printed(-1, 32))
		}},
	{name: "five digits", kind: PrecisionFloor, says: "5 digits", by: 150, lone: true,
		run: func(_ *rand.Rand, _ *problem, l loop) steps {
			return rewritten(l.run(), transcript.Plain, printed(5, 64))
		}},
	{name: "float32 logs", kind: PrecisionFloor, says: "float32", by: 150, lone: true,
		run: func(_ *rand.Rand, _ *problem, l loop) steps {
			return rewritten(l.run(), transcript.Logs, func(v float64) float64 { return toSingle(math.Log(v)) })
		}},
	{name: "false claim", kind: FalseClaim, says: "fits the columns", lone: true,
		run: func(rng *rand.Rand, _ *problem, l loop) steps {
			l.steps = 1 + rng.IntN(3)
			l.claim = func(_, misses []float64) float64 { return floats.Norm(misses, 1) }
			return l.run()
		}},
	{name: "lost row", kind: NonFinite, says: "row 2 is", kernel: true,
		run: func(_ *rand.Rand, p *problem, l loop) steps {
			floats.AddConst(800*p.kernel, p.costs[1])
			l.problem = p.regularised(p.kernel)
			return l.run()
		}},
	{name: "lost column in float32", kind: NonFinite, says: "column of the kernel underflows to 0 in float32",
		kernel: true,
		run: func(_ *rand.Rand, p *problem, l loop) steps {
			for _, row := range p.costs {
				row[2] += 110 * p.kernel
			}
			l.problem = p.regularised(p.kernel)
			l.round = toSingle
			return l.run()
		}},
	{name: "lost entries", kind: NonFinite, says: "underflow in float32", by: 1, kernel: true, lone: true,
		run: func(_ *rand.Rand, p *problem, l loop) steps {
			for i, row := range p.costs {
				for j := range row {
					if i == 0 {
						row[j] += 55 * p.kernel
					}
					if j == 0 {
						row[j] += 55 * p.kernel
					}
				}
			}
			l.problem = p.regularised(p.kernel)
			l.round = toSingle
			return l.run()
		}},
	{name: "infeasible", kind: NotScalable, says: "total", lone: true,
		run: func(_ *rand.Rand, p *problem, l loop) steps {
			floats.Scale(100, p.c)
			return l.run()
		}},
	{name: "limit", kind: Limit, says: "must vanish", square: true, lone: true,
		run: func(_ *rand.Rand, p *problem, l loop) steps {
			p.kernel = 0
			for i, row := range p.a {
				clear(row[:i])
				row[i] = 1
			}
			copy(p.c, p.r)
			return l.run()
		}},
}

func TestPlantedFaultsAreFound(t *testing.T) {
	for _, pl := range plants {
		t.Run(pl.name, func(t *testing.T) {
			for seed := range *seeds {
				rng := rand.New(rand.NewPCG(uint64(seed), 1))
				kind := family(seed % 3)
				if pl.kernel {
					kind = kernel
				}
				p := randomProblem(rng, kind, pl.square)
				run := pl.run(rng, &p, loop{problem: p, steps: 200 + rng.IntN(100)})
				s := p.load(t)
				check := func(how string, run steps, ended bool) {
					found := examine(t, s, run, eps, ended).Findings
					if len(found) == 0 || found[0].Kind != pl.kind || found[0].Step > pl.by ||
						!strings.Contains(found[0].Explanation(), pl.says) {
						t.Errorf("seed %d, %s: %+v", seed, how, found)
					}
				}
				check("whole", run, seed%2 == 0)
				if pl.lone {
					check("alone", run[len(run)-1:], true)
				}
			}
		})
	}
}

func TestCorrectRunsRaiseNoAlarm(t *testing.T) {
	claiming := func(measure func([]float64) float64) func(loop) steps {
		return func(l loop) steps {
			l.claim = func(misses, _ []float64) float64 { return measure(misses) }
			return l.run()
		}
	}
	relaxed := func(omega float64) func(loop) steps {
		return func(l loop) steps {
			l.omega = omega
			return l.run()
		}
	}
	for name, run := range map[string]func(loop) steps{
		"plain":        loop.run,
		"damped":       relaxed(0.5),
		"over-relaxed": relaxed(1.4),
		"largest miss": claiming(largest),
		"squared miss": claiming(func(misses []float64) float64 { return floats.Dot(misses, misses) }),
		"last alone":   func(l loop) steps { return l.run()[l.steps-1:] },
		"logs":         func(l loop) steps { return rewritten(l.run(), transcript.Logs, math.Log) },
		"from ones": func(l loop) steps {
			return append(steps{{Rows: ones(len(l.r)), Cols: ones(len(l.c))}}, l.run()...)
		},
		"half-steps": func(l loop) steps {
			l.halves = true
			return l.run()
		},
		"every tenth": func(l loop) (kept steps) {
			l.steps *= 10
			for ten := range slices.Chunk(l.run(), 10) {
				kept = append(kept, ten[0])
			}
			return kept
		},
		"columns only": func(l loop) steps {
			run := l.run()
			for k := range run {
				run[k].Rows = nil
			}
			return run
		},
		"normalised u": func(l loop) steps {
			run := l.run()
			for _, st := range run {
				floats.Scale(st.Rows[0], st.Cols)
				floats.Scale(1/st.Rows[0], st.Rows)
			}
			return run
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range *seeds {
				rng := rand.New(rand.NewPCG(uint64(seed), 2))
				p := randomProblem(rng, family(seed%4), false)
				checkCorrect(t, seed, p.load(t), run(loop{problem: p, steps: 2 + rng.IntN(1<<rng.IntN(9))}))
			}
		})
	}
}

func checkCorrect(t *testing.T, seed int, s *setup.Setup, run steps) {
	t.Helper()
	report := examine(t, s, run, eps, true)
	if report.Error <= eps && len(report.Findings) > 0 ||
		report.Error > eps && (len(report.Findings) != 1 || report.Findings[0].Kind != StoppedEarly) {
		t.Errorf("seed %d, %d steps, ended: %+v", seed, len(run), report)
	}
	if report := examine(t, s, run, eps, false); len(report.Findings) > 0 {
		t.Errorf("seed %d, %d steps, live: %+v", seed, len(run), report)
	}
}

func TestOwnSolversHaveNoFault(t *testing.T) {
	for _, algorithm := range []engine.Algorithm{engine.Newton, engine.KnightRuiz, engine.Scaling0, engine.Scaling2} {
		for seed := range *seeds {
			rng := rand.New(rand.NewPCG(uint64(seed), 3))
			s := randomProblem(rng, family(seed%4), false).load(t)
			solver, err := engine.NewRun(s.Problem,
				engine.Options{Algorithm: algorithm, Epsilon: eps / 2, MaxIterations: 2 + rng.IntN(20), Vectors: true})
			if err != nil {
				t.Fatal(err)
			}
			var run steps
			for event := range solver.Events(t.Context()) {
				if event.Kind == engine.KindIterate {
					run = append(run, transcript.Step{Form: transcript.Logs, Cols: event.X})
				}
			}
			for _, f := range examine(t, s, run, eps, true).Findings {
				if f.Kind != StoppedEarly && f.Kind != Unknown {
					t.Errorf("seed %d, %v: %+v", seed, algorithm, f)
				}
			}
		}
	}
}

func TestTheStepsStillNeededAreCounted(t *testing.T) {
	for seed := range *seeds {
		p := randomProblem(rand.New(rand.NewPCG(uint64(seed), 4)), family(seed%3), false)
		s := p.load(t)
		run := loop{problem: p, steps: 500}.run()
		enough := slices.IndexFunc(run, func(st transcript.Step) bool {
			_, residual, err := s.Problem.Measure(st.Factors(s))
			return err == nil && residual <= eps
		})
		found := examine(t, s, run[:3], eps, true).Findings
		if want := fmt.Sprintf("about %d more", enough-2); len(found) != 1 ||
			!strings.Contains(found[0].Headline, want) {
			t.Errorf("seed %d: want %q in %+v", seed, want, found)
		}
	}
}

func TestFloat64HasAFloorToo(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(1, 5)), dense, false)
	found := examine(t, p.load(t), loop{problem: p, steps: 200}.run(), 1e-20, true).Findings
	if len(found) != 1 || found[0].Kind != PrecisionFloor || !strings.Contains(found[0].Headline, "float64") {
		t.Errorf("%+v", found)
	}
}

// examine itself checks that each finding is readable.
func TestAnyNumbersGiveReadableFindings(t *testing.T) {
	odd := []float64{0, -1, 1, 2, 0.5, 1e-320, 1e308, -1e308, 1e95, 700, math.NaN(), math.Inf(1), math.Inf(-1)}
	for seed := range 40 * *seeds {
		rng := rand.New(rand.NewPCG(uint64(seed), 6))
		p := randomProblem(rng, family(seed%3), seed%2 == 0)
		norm := 0.0
		switch rng.IntN(6) {
		case 0:
			p = problem{a: [][]float64{{2}}, r: []float64{3}, c: []float64{3}}
		case 1:
			clear(p.a[1])
		case 2:
			p.r[0], p.r[1] = p.r[0]+p.r[1], 0
		case 3:
			p = problem{a: [][]float64{{1, 2}, {3, 4}}, r: []float64{3, 4}, c: []float64{4, 3}}
			norm = 2
		}
		s := p.load(t, func(spec *setup.Spec) { spec.Norm = norm })
		run := loop{problem: p, steps: rng.IntN(6)}.run()
		form := transcript.Form(rng.IntN(2))
		for k := range run {
			run[k].Form = form
			run[k].Claim = odd[rng.IntN(len(odd))]
			run[k].Claimed = true
			for _, values := range (pair{run[k].Rows, run[k].Cols}) {
				if rng.IntN(3) == 0 {
					values[rng.IntN(len(values))] = odd[rng.IntN(len(odd))]
				}
			}
			if rng.IntN(5) == 0 {
				run[k].Rows = nil
			}
		}
		if report := examine(t, s, run, eps, true); (report.Error <= eps) != (len(report.Findings) == 0) {
			t.Errorf("seed %d: %+v", seed, report)
		}
	}
}

func TestExamineObeysItsContext(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(1, 7)), dense, false)
	log := transcript.NewLog("run", len(p.r), len(p.c))
	defer func() { _ = log.Close() }()
	if err := log.Add(loop{problem: p, steps: 1}.run()[0]); err != nil {
		t.Fatal(err)
	}
	log.End(nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if report, err := Examine(ctx, p.load(t), log, eps); !errors.Is(err, context.Canceled) || report.Findings != nil {
		t.Errorf("%+v, %v", report, err)
	}
}
