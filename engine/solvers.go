package engine

import (
	"slices"
	"strings"
)

// A solver has a file of its own, and its names and its row in this one.
// The constants' values are a promise, so new ones go at the ends of their lists.

// solver is one method with all that it carries from one iteration to the
// next. It moves the Run that it was made for, and emits that run's events.
type solver interface {
	// run iterates until the Run ends. A clone carries on where it was taken.
	run()

	// clone returns a copy that moves r instead and shares nothing that
	// changes, with the bytes that its vectors hold.
	clone(r *Run) (s solver, size int)

	// describe returns v with the scalars that all of its events show.
	describe(v Vars) Vars

	// work returns the nonzeros that it has touched outside of the objective.
	work() float64
}

// Algorithm names a solver.
type Algorithm uint8

// The solvers. Scaling0 to Scaling3 are the paper's.
const (
	Newton     Algorithm = iota // damped Newton: the fastest, and not in the paper
	RAS                         // alternate column and row scaling; also Sinkhorn, IPF
	Scaling0                    // linear coupling of gradient and mirror descent
	Scaling1                    // second-order steps found by MWUbasic
	Scaling2                    // second-order steps found by accelerated descent
	Scaling3                    // second-order steps found by MWUfull, after a warm start
	KnightRuiz                  // Knight and Ruiz's inexact Newton method
)

var solvers = [...]struct {
	name     string
	create   func(*Run) solver
	routine  Routine // the outermost
	phase    Phase   // the first
	lastLine int     // of the routine, where KindDone stands
	aliases  []string
}{
	Newton:     {"newton", newNewton, RoutineNewton, PhaseRAS, 9, nil},
	RAS:        {"ras", newRAS, RoutineRAS, PhaseRAS, 5, []string{"sinkhorn", "ipf"}},
	Scaling0:   {"scaling0", newScaling0, RoutineScaling0, PhaseCoupling, 8, nil},
	Scaling1:   {"scaling1", newScaling1, RoutineScaling1, PhaseMWUBasic, 8, nil},
	Scaling2:   {"scaling2", newScaling2, RoutineScaling2, PhaseBoxDescent, 7, nil},
	Scaling3:   {"scaling3", newScaling3, RoutineScaling3, PhaseMWUFull, 9, nil},
	KnightRuiz: {"knight-ruiz", newKnightRuiz, RoutineKnightRuiz, PhaseKnightRuiz, 6, nil},
}

func algorithmNames() []string {
	names := make([]string, len(solvers))
	for a, row := range solvers {
		names[a] = row.name
	}
	return names
}

func (a Algorithm) String() string { return nameOf(a, algorithmNames()) }

// ParseAlgorithm is the inverse of String. It also takes "sinkhorn" and "ipf".
func ParseAlgorithm(name string) (Algorithm, error) {
	for a, row := range solvers {
		if slices.ContainsFunc(row.aliases, func(alias string) bool { return strings.EqualFold(name, alias) }) {
			return Algorithm(a), nil
		}
	}
	return parseName[Algorithm]("algorithm", name, algorithmNames())
}

// Routine is a piece of pseudocode.
type Routine uint8

// The routines.
const (
	RoutineRAS      Routine = iota
	RoutineLC               // Algorithm 1
	RoutineScaling0         // Algorithm 2
	RoutineMWUBasic         // Algorithm 3
	RoutineScaling1         // Algorithm 4
	RoutineScaling2         // Algorithm 5
	RoutineScaling3         // Algorithm 6
	RoutineMWUFull          // Algorithm 7
	RoutineNewton
	RoutineKnightRuiz
	RoutineUser // the user's own solver, which has no lines: see stepper.Follow
)

var routineNames = []string{
	RoutineRAS:        "RAS",
	RoutineLC:         "LC",
	RoutineScaling0:   "Scaling0",
	RoutineMWUBasic:   "MWUbasic",
	RoutineScaling1:   "Scaling1",
	RoutineScaling2:   "Scaling2",
	RoutineScaling3:   "Scaling3",
	RoutineMWUFull:    "MWUfull",
	RoutineNewton:     "Newton",
	RoutineKnightRuiz: "Knight-Ruiz",
	RoutineUser:       "User",
}

func (r Routine) String() string { return nameOf(r, routineNames) }

// Phase is the stage that a run is in.
type Phase uint8

// The phases.
const (
	PhaseWarmStart Phase = iota
	PhaseMWUFull
	PhaseMWUBasic
	PhaseRAS
	PhaseCoupling   // Scaling0's linear coupling
	PhaseDescent    // Scaling0's closing gradient steps
	PhaseBoxDescent // Scaling2
	PhaseNewton
	PhaseKnightRuiz
	PhaseUser // the user's own solver
)

var phaseNames = []string{
	PhaseWarmStart:  "warm-start",
	PhaseMWUFull:    "mwu-full",
	PhaseMWUBasic:   "mwu-basic",
	PhaseRAS:        "ras",
	PhaseCoupling:   "coupling",
	PhaseDescent:    "descent",
	PhaseBoxDescent: "box-descent",
	PhaseNewton:     "newton",
	PhaseKnightRuiz: "knight-ruiz",
	PhaseUser:       "user",
}

func (p Phase) String() string { return nameOf(p, phaseNames) }

// ParsePhase is the inverse of String.
func ParsePhase(name string) (Phase, error) { return parseName[Phase]("phase", name, phaseNames) }
