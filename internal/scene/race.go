package scene

import (
	"slices"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/stepper"
)

// RaceBudget is each solver's time in the Race tab.
const RaceBudget = 2 * time.Second

// Race is the Race tab's state.
type Race struct {
	Racers   []*Solver // in the order in which they start
	Field    []stepper.Entrant
	Finished bool
	Refused  string // why there is no race

	Axis     Axis
	Semilog  bool
	Selected engine.Algorithm
	Benched  []engine.Algorithm
}

// Axis is what the race is run against.
type Axis uint8

// The axes.
const (
	Passes Axis = iota
	Time
	Iterations
	Axes // their number
)

func (a Axis) String() string { return [...]string{"passes", "seconds", "iterations"}[a] }

// Of returns a lap's place on the axis.
func (a Axis) Of(lap stepper.Lap) float64 {
	return [...]float64{lap.Passes, lap.Elapsed.Seconds(), float64(lap.Iteration)}[a]
}

// Places gives the places of entrants that are in the order of their standing on the axis.
func (a Axis) Places(order []stepper.Entrant) []string {
	if a == Time {
		return explain.Places(order, a.Of, explain.SameTime)
	}
	return explain.Places(order, a.Of, explain.SameCount)
}

// Order returns every solver by its standing, with those left out last.
func (r Race) Order() []stepper.Entrant {
	order := explain.Standings(r.Field, r.Axis.Of)
	if k := slices.IndexFunc(order, func(e stepper.Entrant) bool { return e.Algorithm == Yours }); k >= 0 &&
		r.Axis == Time {
		order = slices.Concat(order[:k], order[k+1:]) // it has no times
	}
	for _, s := range r.Racers {
		a := s.Algorithm
		if !slices.ContainsFunc(order, func(e stepper.Entrant) bool { return e.Algorithm == a }) {
			order = append(order, stepper.Entrant{Algorithm: a})
		}
	}
	return order
}

// Solver returns a racer's presentation.
func (r Race) Solver(a engine.Algorithm) *Solver {
	return r.Racers[slices.IndexFunc(r.Racers, func(s *Solver) bool { return s.Algorithm == a })]
}

// Cleared keeps the user's choices and drops the results.
func (r Race) Cleared() Race {
	r.Field = nil
	r.Finished = false
	r.Refused = ""
	return r
}
