package stepper_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/stepper"
)

// A table on which Sinkhorn is slow. The columns' targets average 20.
var (
	ownTable = [][]float64{{9, 0.1, 0.1}, {0.1, 5, 7}}
	ownRows  = []float64{20, 40}
	ownCols  = []float64{20, 10, 30}
)

func ownProblem() *engine.Problem {
	a := must(engine.NewMatrix(engine.Entries{Rows: 2, Cols: 3, Values: slices.Concat(ownTable...)}))
	return must(engine.NewProblem(a, ownRows, ownCols))
}

func ownSums(f engine.Factors) (rows, cols []float64) {
	rows, cols = make([]float64, 2), make([]float64, 3)
	for i, row := range ownTable {
		for j, a := range row {
			rows[i] += a * math.Exp(f.LogRows[i]+f.LogCols[j])
			cols[j] += a * math.Exp(f.LogRows[i]+f.LogCols[j])
		}
	}
	return rows, cols
}

// sinkhorn scales rows and columns by turns, for count steps. All of its passes
// write over one pair of slices.
func sinkhorn(count int) iter.Seq[engine.Factors] {
	f := engine.Factors{LogRows: make([]float64, 2), LogCols: make([]float64, 3)}
	return func(yield func(engine.Factors) bool) {
		clear(f.LogRows)
		clear(f.LogCols)
		for k := 0; k < count && yield(f); k++ {
			rows, cols := ownSums(f)
			logs, targets, sums := f.LogRows, ownRows, rows
			if k%2 == 1 {
				logs, targets, sums = f.LogCols, ownCols, cols
			}
			for line := range logs {
				logs[line] += math.Log(targets[line] / sums[line])
			}
		}
	}
}

func followed(t *testing.T, steps iter.Seq[engine.Factors], o engine.Options) *stepper.Stepper {
	t.Helper()
	s := must(stepper.FollowFrugally(t.Context(), ownProblem(), steps, o))
	t.Cleanup(s.Close)
	return s
}

func collect(t *testing.T, s *stepper.Stepper) (all []engine.Event) {
	t.Helper()
	for e, err := range s.All(t.Context()) {
		all = append(all, must(e, err))
	}
	return all
}

func TestFollowRecomputesTheTruth(t *testing.T) {
	const unit = 20
	norm := func(sums, targets []float64) (squares float64) {
		for k, target := range targets {
			squares += (sums[k] - target) * (sums[k] - target) / target / unit
		}
		return math.Sqrt(squares)
	}
	all := collect(t, followed(t, sinkhorn(10), engine.Options{Vectors: true}))
	step := 0
	for f := range sinkhorn(10) {
		e := all[step]
		rows, cols := ownSums(f)
		residual := max(norm(rows, ownRows), norm(cols, ownCols))
		objective := -floats.Dot(ownCols, f.LogCols) / unit
		for i, sum := range rows {
			objective += ownRows[i] / unit * (math.Log(sum) - f.LogRows[i])
		}
		if math.Abs(e.Error-residual) > 1e-12 || math.Abs(e.Objective-objective) > 1e-12 {
			t.Errorf("step %d has f = %g and error %g, want %g and %g", step, e.Objective, e.Error, objective, residual)
		}
		if !reflect.DeepEqual(*e.Factors, f) || !slices.Equal(e.X, f.LogCols) {
			t.Errorf("step %d kept the factors %v, want %v", step, e.Factors, f)
		}
		if step > 0 && !floats.EqualApprox(floats.AddTo(make([]float64, 3), all[step-1].X, e.Delta), e.X, 1e-12) {
			t.Errorf("step %d did not move by its Delta", step)
		}
		if e.Step != step || e.Routine() != engine.RoutineUser || e.Phase != engine.PhaseUser {
			t.Errorf("step %d is %+v", step, e)
		}
		step++
	}
}

func TestFollowingRASGivesItsOwnNumbers(t *testing.T) {
	a := must(engine.NewMatrix(engine.Entries{Rows: 2, Cols: 3, Values: []float64{1, 2, 3, 9, 5, 1}}))
	p := must(engine.NewProblem(a, []float64{3, 7}, []float64{4, 0, 6})) // one column is off
	o := engine.Options{Algorithm: engine.RAS, Vectors: true}
	want := slices.Collect(must(engine.NewRun(p, o)).Events(t.Context()))
	want = slices.DeleteFunc(want, func(e engine.Event) bool { return e.Kind == engine.KindColumns })
	s := must(stepper.Follow(t.Context(), p, func(yield func(engine.Factors) bool) {
		for _, e := range want {
			if !yield(engine.Factors{LogCols: []float64{e.X[0], math.NaN(), e.X[2]}}) {
				return
			}
		}
	}, o))
	defer s.Close()
	same := func(a, b engine.Event) bool {
		return a.Kind == b.Kind && a.Iteration == b.Iteration && a.Factors == nil && slices.Equal(a.X, b.X) &&
			a.Error == b.Error && a.Objective == b.Objective && a.Vars.Norm == b.Vars.Norm
	}
	if got := collect(t, s); !slices.EqualFunc(got, want, same) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestFollowEndsWithATrueStatus(t *testing.T) {
	for _, c := range []struct {
		count      int
		options    engine.Options
		status     engine.Status
		iterations int
	}{
		{math.MaxInt, engine.Options{Epsilon: 1e9}, engine.Converged, 0},
		{math.MaxInt, engine.Options{MaxIterations: 7}, engine.IterationLimit, 7},
		{5, engine.Options{}, engine.IterationLimit, 4},
	} {
		s := followed(t, sinkhorn(c.count), c.options)
		all := collect(t, s)
		if e := s.Event(); e.Kind != engine.KindDone || e.Iteration != c.iterations || s.Status() != c.status {
			t.Errorf("%+v ended %v with %+v", c, s.Status(), e)
		}
		if all[0].X != nil || all[0].Factors != nil {
			t.Error("an event has vectors that were not asked for")
		}
	}
	s := followed(t, sinkhorn(math.MaxInt), engine.Options{})
	all := collect(t, s)
	if last := len(all) - 1; s.Status() != engine.Converged || all[last].Error > 1e-8 || all[last-2].Error <= 1e-8 {
		t.Errorf("an endless iterator ended %v at %g", s.Status(), all[last].Error)
	}
}

func TestFollowSeeksAnywhere(t *testing.T) {
	o := engine.Options{Vectors: true}
	want := collect(t, followed(t, sinkhorn(200), o))
	var reported []int
	o.Progress = func(now engine.Progress) { reported = append(reported, now.Iteration) }
	s := followed(t, sinkhorn(200), o)
	random := rand.New(rand.NewPCG(3, 3))
	for reach := 1; reach < 400; reach++ { // back and forth while the frontier advances
		step := min(random.IntN(reach), len(want)-1)
		must(0, s.Seek(t.Context(), step))
		if !reflect.DeepEqual(s.Event(), want[step]) {
			t.Fatalf("step %d:\n got %+v\nwant %+v", step, s.Event(), want[step])
		}
	}
	if len(reported) != 199 || !slices.IsSorted(reported) {
		t.Errorf("the progress was %v", reported)
	}
}

func TestFollowKeepsTheStepsBeforeABadOne(t *testing.T) {
	for want, bad := range map[string]engine.Factors{
		"step 8: 2 log factors for 3 columns":     {LogCols: make([]float64, 2)},
		"step 8: row 1 has the log factor NaN":    {LogRows: []float64{0, math.NaN()}},
		"step 8: column 0 has the log factor -In": {LogCols: []float64{math.Inf(-1), 0, 0}},
	} {
		s := followed(t, func(yield func(engine.Factors) bool) {
			for f := range sinkhorn(8) {
				if !yield(f) {
					return
				}
			}
			yield(bad)
		}, engine.Options{})
		for range 2 {
			for range 2 {
				err := s.Seek(t.Context(), 100)
				if err == nil || !strings.Contains(err.Error(), want) || s.History().Len() != 8 {
					t.Fatalf("got %v after %d steps, want %q", err, s.History().Len(), want)
				}
			}
			if err := s.Seek(t.Context(), 1); err != nil || s.Event().Step != 1 {
				t.Fatalf("going back: %v", err)
			}
		}
	}
}

func TestFollowNoticesAnIteratorThatDoesNotReplay(t *testing.T) {
	for want, again := range map[string][]float64{
		"step 0: ": {},
		"step 2: ": {0, 1},
		"step 3: ": {0, 1, 2, 3.0000001, 4},
	} {
		values := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
		s := followed(t, func(yield func(engine.Factors) bool) {
			for _, v := range values {
				if !yield(engine.Factors{LogCols: []float64{v, 0, 0}}) {
					return
				}
			}
		}, engine.Options{})
		must(0, s.Seek(t.Context(), 8))
		values = again
		err := s.Seek(t.Context(), 4)
		if err == nil || !strings.HasPrefix(err.Error(), want+"the iterator did not repeat") || s.Event().Step != 8 {
			t.Errorf("got %v at step %d, want %q", err, s.Event().Step, want)
		}
	}
}

func TestFollowRefusesWhatCannotStart(t *testing.T) {
	for want, steps := range map[string]iter.Seq[engine.Factors]{
		"is nil":   nil,
		"no steps": sinkhorn(0),
		"step 0: ": slices.Values([]engine.Factors{{LogCols: []float64{1}}}),
	} {
		_, err := stepper.Follow(t.Context(), ownProblem(), steps, engine.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := stepper.Follow(t.Context(), ownProblem(), sinkhorn(3), engine.Options{Epsilon: -1})
	if _, ok := errors.AsType[*engine.OptionError](err); !ok {
		t.Errorf("a negative Epsilon gave %v", err)
	}
}

func TestClosingEndsTheIterator(t *testing.T) {
	running := 0
	s := followed(t, func(yield func(engine.Factors) bool) {
		running++
		sinkhorn(100)(yield)
		running--
	}, engine.Options{})
	must(0, s.Seek(t.Context(), 50))
	must(0, s.Seek(t.Context(), 20))
	s.Close()
	if err := s.Seek(t.Context(), 5); !errors.Is(err, stepper.ErrClosed) || running != 0 {
		t.Errorf("after Close, Seek returned %v with %d passes running", err, running)
	}
}

func TestAMoveGivesUpWhileAStepIsNotReady(t *testing.T) {
	m, _ := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 2, Values: []float64{1, 1, 1, 9}})
	p, _ := engine.NewProblem(m, nil, nil)
	written, errLater := 2, errors.New("later")
	s, err := stepper.Follow(t.Context(), p, func(yield func(engine.Factors) bool) {
		for step := 0; step < written && yield(engine.Factors{LogCols: []float64{0, float64(step)}}); {
			step++
		}
	}, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	s.Await(func(_ context.Context, step int) error {
		if step >= written {
			return errLater
		}
		return nil
	})
	for ; written < 5; written++ {
		if err := s.Seek(t.Context(), 9); !errors.Is(err, errLater) || s.Event().Step != written-1 {
			t.Errorf("with %d steps written, the move ends at %d with %v", written, s.Event().Step, err)
		}
	}
}
