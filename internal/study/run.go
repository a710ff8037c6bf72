package study

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/bounds"
)

// Status is how far a point has come.
type Status uint8

// The statuses. Only a converged point is fitted.
const (
	Waiting Status = iota
	Converged
	OutOfTime
	NotConverged // it stalled, or reached the limit on iterations
)

func (s Status) String() string {
	return [...]string{"waiting", "converged", "out_of_time", "not_converged"}[s]
}

// Point is one run.
type Point struct {
	Value  float64 // of the variable
	Status Status
	Eps    float64
	Size   bounds.Size
	Rows   int
	Costs  [Counts]float64 // so far, if it did not converge
}

// Series is an entrant's points, in the order of the plan's values.
type Series struct {
	Entrant
	Points []Point
}

// Findings are a study's points so far. They do not change.
type Findings struct {
	Plan
	Series   []Series
	Finished bool
}

// Run measures every point within the budget, if that is above 0, and on all
// cores unless it counts seconds. Report, unless nil, gets the findings before
// the first point and after each, one call at a time.
func (p Plan) Run(ctx context.Context, budget time.Duration, report func(Findings)) (Findings, error) {
	b := &bench{Plan: p, report: report, workers: runtime.GOMAXPROCS(0)}
	if p.Count == Seconds {
		b.workers = 1
	}
	if budget > 0 {
		b.deadline = time.Now().Add(budget)
	}
	for _, value := range p.Values {
		b.problems = append(b.problems, sync.OnceValues(func() (*engine.Problem, error) { return p.problemAt(value) }))
	}
	for _, e := range p.Entrants {
		series := Series{Entrant: e}
		for _, value := range p.Values {
			series.Points = append(series.Points, p.blankPoint(e, value))
		}
		b.series = append(b.series, series)
	}
	b.publish()

	var jobs []job
	for point := range p.Values {
		for series := range p.Entrants {
			jobs = append(jobs, job{series, point})
		}
	}
	b.work(ctx, jobs)
	b.work(ctx, b.secondChances())
	return Findings{Plan: p, Series: b.series, Finished: true}, b.err
}

func (b *bench) work(ctx context.Context, jobs []job) {
	queue := make(chan job, len(jobs))
	for _, j := range jobs {
		queue <- j
	}
	close(queue)
	var workers sync.WaitGroup
	for range b.workers {
		workers.Go(func() {
			for j := range queue {
				b.do(ctx, j)
			}
		})
	}
	workers.Wait()
}

// secondChances gives the time that is left to the points without which a series has no law.
func (b *bench) secondChances() (jobs []job) {
	for point := range min(leastPoints, len(b.Values)) {
		for series, s := range b.series {
			if s.Points[point].Status == OutOfTime {
				s.Points[point].Status = Waiting
				jobs = append(jobs, job{series, point})
			}
		}
	}
	return jobs
}

func (p Plan) blankPoint(e Entrant, value float64) Point {
	point := Point{Value: value, Eps: p.options(e, value, 1).Epsilon, Rows: int(value)}
	if p.Vary != Size {
		point.Rows, _ = p.problem.Matrix().Dims()
	}
	return point
}

type job struct{ series, point int }

// bench is a study under way.
type bench struct {
	Plan
	report   func(Findings)
	workers  int
	deadline time.Time
	problems []func() (*engine.Problem, error)

	mu     sync.Mutex
	series []Series
	err    error
}

func (b *bench) publish() {
	if b.report == nil {
		return
	}
	series := slices.Clone(b.series)
	for k := range series {
		series[k].Points = slices.Clone(series[k].Points)
	}
	b.report(Findings{Plan: b.Plan, Series: series})
}

// allowance shares the time left among the entrants that have points to come,
// so that a slow one cannot take it all. A point that is harder than one that
// ran out of time gets none.
func (b *bench) allowance(j job) (limit time.Duration, hopeless bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	late := func(p Point) bool { return p.Status == OutOfTime }
	beaten := func(s Series, before int) bool {
		return (b.Vary == Eps || b.Vary == Size) && slices.ContainsFunc(s.Points[:before], late)
	}
	busy := 0
	for _, s := range b.series {
		next := slices.IndexFunc(s.Points, func(p Point) bool { return p.Status == Waiting })
		if next >= 0 && !beaten(s, next) {
			busy++
		}
	}
	if b.Vary != Eps && b.Vary != Size { // any point may be the slow one
		busy = len(b.Values) * len(b.series) / (j.point + 1)
	}
	share := min(float64(b.workers)/float64(max(busy, 1)), 1)
	limit = time.Duration(share * float64(time.Until(b.deadline)))
	return limit, beaten(b.series[j.series], j.point) || limit <= 0
}

func (b *bench) do(ctx context.Context, j job) {
	entrant := b.Entrants[j.series]
	point := b.blankPoint(entrant, b.Values[j.point])
	point.Status = OutOfTime
	limit, hopeless := b.allowance(j)
	var err error
	switch {
	case ctx.Err() != nil:
	case b.deadline.IsZero():
		err = b.measure(ctx, entrant, j, &point)
	case !hopeless:
		limited, cancel := context.WithTimeout(ctx, limit)
		err = b.measure(limited, entrant, j, &point)
		cancel()
	}

	b.mu.Lock()
	defer b.mu.Unlock()
	if b.err == nil {
		b.err = err
	}
	b.series[j.series].Points[j.point] = point
	b.publish()
}

func (b *bench) measure(ctx context.Context, e Entrant, j job, point *Point) error {
	problem, err := b.problems[j.point]()
	if err != nil {
		return err
	}
	point.Size = bounds.SizeOf(problem)
	problem.Diagnose() // which is done once, and is no solver's cost
	_, n := problem.Matrix().Dims()
	o := b.options(e, point.Value, n)
	result, took, err := timed(ctx, problem, o)
	// A short time is mostly noise, so the best of a few is taken.
	for spent := took; b.Count == Seconds && err == nil && spent < 30*time.Millisecond && ctx.Err() == nil; {
		again, next, _ := timed(ctx, problem, o)
		if again.Status == result.Status {
			took = min(took, next)
		}
		spent += next
	}
	point.Costs = [Counts]float64{
		Passes:     result.Passes,
		Rounds:     float64(result.Rounds),
		Iterations: float64(result.Iterations),
		Seconds:    took.Seconds(),
	}
	switch {
	case errors.Is(err, engine.ErrNotScalable):
		point.Status = NotConverged
		return nil
	case result.Status == engine.Converged:
		point.Status = Converged
	case result.Status != engine.Interrupted:
		point.Status = NotConverged
	}
	return err
}

func timed(ctx context.Context, p *engine.Problem, o engine.Options) (engine.Result, time.Duration, error) {
	began := time.Now()
	result, err := engine.Solve(ctx, p, o)
	return result, max(time.Since(began), time.Microsecond), err
}
