package transcript

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// ErrNothingToShow says that even the first step cannot be measured.
var ErrNothingToShow = errors.New("the run's first step cannot be measured")

// Replay returns a stepper on the log. Its run goes on past any tolerance, as the user's did, and ends where the
// log does or at the first step that cannot be measured. A move waits for steps that are yet to be written.
func (l *Log) Replay(ctx context.Context, s *setup.Setup) (*stepper.Stepper, error) {
	factors := func(step int) (f engine.Factors, ok bool) {
		st, err := l.At(step)
		if err != nil || len(st.Cols) != s.Table.Cols || st.Rows != nil && len(st.Rows) != s.Table.Rows {
			return f, false
		}
		f = st.Factors(s)
		return f, Usable(s.Problem, f)
	}
	if _, err := l.Await(ctx, 1); err != nil {
		return nil, err
	}
	if _, ok := factors(0); !ok {
		return nil, ErrNothingToShow
	}
	steps := func(yield func(engine.Factors) bool) {
		for step := 0; ; step++ {
			if f, ok := factors(step); !ok || !yield(f) {
				return
			}
		}
	}
	o := engine.Options{Epsilon: 1e-300, MaxIterations: math.MaxInt, Vectors: true}
	run, err := stepper.Follow(ctx, s.Problem, steps, o)
	if err != nil {
		return nil, err
	}
	run.Await(func(ctx context.Context, step int) error {
		_, err := l.Await(ctx, step+1)
		return err
	})
	return run, nil
}

// ExactRAS returns a stepper on RAS in the log domain, from the log's first step until the error is within eps.
func (l *Log) ExactRAS(ctx context.Context, s *setup.Setup, eps float64) (*stepper.Stepper, error) {
	first, err := l.At(0)
	if err != nil {
		return nil, err
	}
	_, targets := s.Problem.Targets()
	ras := func(yield func(engine.Factors) bool) {
		for f := first.Factors(s); Usable(s.Problem, f) && yield(f); {
			scaled, err := s.Problem.Scale(f.LogCols)
			if err != nil {
				return
			}
			f = engine.Factors{LogCols: slices.Clone(f.LogCols)}
			for j, target := range targets {
				f.LogCols[j] += math.Log(target / max(scaled.ColSums[j], 1e-100*target)) // a smaller sum reads as 0
			}
		}
	}
	return stepper.Follow(ctx, s.Problem, ras, engine.Options{Epsilon: eps, MaxIterations: math.MaxInt})
}
