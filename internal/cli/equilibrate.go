package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// equilibrate is solve under --norm inf, which has a method of its own and needs no verdict.
func (a *app) equilibrate(ctx context.Context, s *setup.Setup, job solveJob, report *solveReport) error {
	began := time.Now()
	ctx, cancel := job.how.limit(ctx)
	defer cancel()
	result, err := s.Equilibrate(ctx, job.how.Options)
	took := time.Since(began)
	a.passNotes(s)
	report.Algorithm = "ruiz"
	report.record(s, took)
	if errors.Is(err, engine.ErrNotScalable) {
		report.obstacle = obstacleOf(s, err)
		return a.refuse(report.Explanation, job.out.json, report)
	} else if err != nil {
		return err
	}
	report.Verdict = engine.Exact.String()
	lines := []string{
		sizeOf(s) + ".",
		fmt.Sprintf("Ruiz's method %s (%s).", explain.Course(result.Status, result.Iterations, result.Warm),
			words.Duration(took)),
		fmt.Sprintf("The largest magnitude in each line is within %.2g of 1.", result.Error),
	}
	return a.deliver(s, job, report, result, withReading(s, lines))
}
