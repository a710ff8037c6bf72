package stepper

import (
	"context"
	"slices"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/laps"
)

// Lap is one point of a solver's curve.
type Lap struct {
	engine.Progress
	Elapsed time.Duration
}

// Entrant is one solver's part in a race.
type Entrant struct {
	Algorithm engine.Algorithm

	// Laps is the curve so far, thinned to a few hundred points per tenfold
	// of iterations. Once Finished, its last lap is the result.
	Laps     []Lap
	Finished bool
	Status   engine.Status
}

// Race runs the algorithms on p one after another, so that none slows another,
// each for at most budget (0 for no limit). Report, if not nil, gets the
// standings a few times a second and after each finish, and may keep them.
// An infeasible problem is an error.
func Race(ctx context.Context, p *engine.Problem, o engine.Options, algorithms []engine.Algorithm,
	budget time.Duration, report func([]Entrant),
) ([]Entrant, error) {
	origin, err := startingError(p, o)
	if err != nil {
		return nil, err
	}
	field := make([]Entrant, len(algorithms))
	for k, a := range algorithms {
		field[k].Algorithm = a
	}
	publish := func() {
		if report != nil {
			report(slices.Clone(field)) // laps are only ever appended
		}
	}
	for k := range field {
		field[k].Laps = []Lap{{Progress: engine.Progress{Error: origin}}}
		if err := field[k].run(ctx, p, o, budget, publish); err != nil {
			return nil, err
		}
		publish()
	}
	return field, nil
}

func startingError(p *engine.Problem, o engine.Options) (float64, error) {
	run, err := engine.NewRun(p, o)
	if err != nil {
		return 0, err
	}
	return run.Result().Error, nil
}

func (e *Entrant) run(
	ctx context.Context, p *engine.Problem, o engine.Options, budget time.Duration, publish func(),
) error {
	if budget > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, budget)
		defer cancel()
	}
	start := time.Now()
	var published time.Duration
	o.Algorithm = e.Algorithm
	o.Progress = func(now engine.Progress) {
		if !laps.Due(e.Laps[len(e.Laps)-1].Passes, now.Passes) {
			return
		}
		lap := Lap{now, time.Since(start)}
		e.Laps = append(e.Laps, lap)
		if lap.Elapsed > published+200*time.Millisecond {
			published = lap.Elapsed
			publish()
		}
	}
	result, err := engine.Solve(ctx, p, o)
	if err != nil {
		return err
	}
	final := engine.Progress{
		Iteration: result.Iterations,
		Error:     result.Error,
		Passes:    result.Passes,
		Warm:      result.Warm,
	}
	e.Laps = append(e.Laps, Lap{final, time.Since(start)})
	e.Finished = true
	e.Status = result.Status
	return nil
}
