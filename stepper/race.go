package stepper

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/matscale/matscale/engine"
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

func (e *Entrant) run(ctx context.Context, p *engine.Problem, o engine.Options, budget time.Duration, publish func()) error {
	if budget > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, budget)
		defer cancel()
	}
	start := time.Now()
	var published time.Duration
	o.Algorithm, o.Progress = e.Algorithm, func(now engine.Progress) {
		if now.Passes < 1.005*e.Laps[len(e.Laps)-1].Passes {
			return
		}
		lap := Lap{now, time.Since(start)}
		if e.Laps = append(e.Laps, lap); lap.Elapsed > published+200*time.Millisecond {
			published = lap.Elapsed
			publish()
		}
	}
	result, err := engine.Solve(ctx, p, o)
	if err != nil {
		return err
	}
	final := engine.Progress{Iteration: result.Iterations, Error: result.Error, Passes: result.Passes}
	e.Laps, e.Finished, e.Status = append(e.Laps, Lap{final, time.Since(start)}), true, result.Status
	return nil
}

// Rate is a law fitted to the later part of a curve: error ∝ Factorᵏ, or, if
// that fits better, error ∝ k^Power. The other field is 0.
type Rate struct{ Factor, Power float64 }

// Rate fits the last three quarters of the iterations. It reports false if
// there are too few to fit.
func (e Entrant) Rate() (Rate, bool) {
	var ks, logKs, logErrors []float64
	for k, lap := range e.Laps {
		last := e.Laps[len(e.Laps)-1].Iteration
		repeated := k > 0 && e.Laps[k-1].Iteration == lap.Iteration
		if !repeated && lap.Iteration >= max(last/4, 1) && lap.Error > 0 {
			ks, logKs = append(ks, float64(lap.Iteration)), append(logKs, math.Log(float64(lap.Iteration)))
			logErrors = append(logErrors, math.Log(lap.Error))
		}
	}
	if len(ks) < 2 {
		return Rate{}, false
	}
	if len(ks) > 20 && stat.Correlation(logKs, logErrors, nil) < stat.Correlation(ks, logErrors, nil) {
		_, slope := stat.LinearRegression(logKs, logErrors, nil, false)
		return Rate{Power: slope}, true
	}
	_, slope := stat.LinearRegression(ks, logErrors, nil, false)
	return Rate{Factor: math.Exp(slope)}, true
}
