// Package scene is the data that the views draw. The interface fills it in,
// and the views and the tour only read it.
package scene

import (
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/stepper"
)

// Scene is one moment of the visualizer. What it points to never changes, so a
// copy may be drawn on another goroutine.
type Scene struct {
	Subject
	Moment
	Options engine.Options
	Solver  *Solver
	Own     Own

	// Ghost is the run before the last change of settings, or exact RAS beside the user's own, or empty.
	Ghost stepper.History

	// These arrive from the background, and are nil until then.
	Optimum     *float64 // f*
	Convergence *engine.Convergence
	Unexplained string // why there will be no Convergence

	Display   Display
	Viewport  Viewport
	Race      Race
	Landscape Landscape
	Lab       Lab
	Scroll    int // of the verdict's text
}

// Subject is what stays fixed while a problem is on screen.
type Subject struct {
	Setup     *setup.Setup
	Diagnosis engine.Diagnosis
	Report    explain.Report
	Diameters engine.Diameters
	Start     *engine.Scaled // at x = 0

	// Low and High are the heatmap's ends, as powers of ten.
	Low, High float64
}

// Moment is the state at the cursor.
type Moment struct {
	Event   engine.Event
	History stepper.History // empty when no solver can start
	Status  engine.Status   // valid at the last event
	Scaled  *engine.Scaled

	// MWU is the latest event with weights, or nil before the first round.
	MWU *engine.Event

	// Call is the call that MWU belongs to, with its rounds.
	Call *Call

	// WhatIf is a weight that the reader tries for the ball's across column, or 0. It is no part of the run.
	WhatIf float64
}

// Running reports whether there is a run to show.
func (m Moment) Running() bool { return m.History.Len() > 0 }

// Done reports whether the cursor is on the run's last event.
func (m Moment) Done() bool { return m.Running() && m.Event.Kind == engine.KindDone }

// Count returns the events of a kind, up to the cursor.
func (m Moment) Count(kind engine.Kind) (count int) {
	for step := range min(m.Event.Step+1, m.History.Len()) {
		if m.History.Mark(step).Kind == kind {
			count++
		}
	}
	return count
}

// NewSubject diagnoses a problem and chooses its colour scale.
func NewSubject(s *setup.Setup, eps float64) (Subject, error) {
	start, err := s.Problem.Scale(nil)
	if err != nil {
		return Subject{}, err
	}
	subject := Subject{
		Setup:     s,
		Diagnosis: s.Problem.Diagnose(),
		Report:    explain.Verdict(s),
		Diameters: s.Problem.Diameters(eps),
		Start:     start,
	}
	subject.Low, subject.High = colourScale(s, start)
	return subject, nil
}

// colourScale spans the bulk of the entries. Stretching it to reach a few tiny
// ones would make all the others look alike.
func colourScale(s *setup.Setup, start *engine.Scaled) (low, high float64) {
	stride := 1 + s.Matrix.Nonzeros()/5000
	seen, top := 0, 0.0
	var some []float64
	for i := range s.Table.Rows {
		for _, v := range start.Row(i) {
			v = math.Abs(v)
			top = max(top, v)
			seen++
			if seen%stride == 0 {
				some = append(some, v)
			}
		}
	}
	if top == 0 || len(some) == 0 {
		return -3, 0
	}
	slices.Sort(some)
	high = math.Ceil(math.Log10(top) - 1e-9)
	return min(max(math.Floor(math.Log10(some[len(some)/5])), high-6), high-3), high
}

// Epsilon returns the tolerance in force.
func (s *Scene) Epsilon() float64 {
	if s.Options.Epsilon == 0 {
		return engine.DefaultEpsilon
	}
	return s.Options.Epsilon
}

// Factors returns the factors at the cursor, for the user's own entries.
func (s *Scene) Factors() setup.Factors {
	return s.Setup.Factors(s.Scaled.LogRowFactors, s.Scaled.LogColFactors)
}

// WorstColumn returns the column that adds the most to the error.
func (s *Scene) WorstColumn() (worst int) {
	_, targets := s.Setup.Problem.Targets()
	_, sizes := s.Scaled.Sizes()
	most := -1.0
	for j, size := range sizes {
		if !s.Setup.Problem.Signed() {
			size = math.Sqrt(size)
		}
		if share := math.Abs(s.Scaled.ColSums[j]-targets[j]) / size; size > 0 && share > most {
			worst, most = j, share
		}
	}
	return worst
}
