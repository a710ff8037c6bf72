package scene

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/stepper"
)

// Solver is how a solver is presented. Package solvers has one for each.
type Solver struct {
	Algorithm engine.Algorithm
	Title     string // its name in running text
	About     string // its line in the menu

	// FromPaper says that the profiles and the paper's settings apply.
	FromPaper bool

	// Listings has every routine that it may call, and its own.
	Listings []Listing

	// Stages gives the words of the phase bar. Preludes are the phases that
	// only prepare for the main one.
	Stages   func(*Scene) []Stage
	Preludes []engine.Phase

	// Inside chooses the pane that shows its state at this moment.
	Inside func(*Scene) Pane

	// While the run plays, one sentence covers a stretch of events. These three may be nil. Apart picks the
	// events that deserve their own sentence. Tell words any other stretch, with no full stop, or returns "" to
	// have the error's course told. Spotlight chooses presenter mode's pane, or returns nil for the usual one.
	Apart     stepper.Condition
	Tell      func(Stretch) string
	Spotlight func(Stretch) Pane

	// Ending, unless nil, words the last event.
	Ending func(*Scene) string

	// Hue is its curve's colour. Racers start in the order of Seeding, the
	// usually quick ones first.
	Hue     canvas.Hue
	Seeding int
}

// Listing is a routine's pseudocode and narration.
type Listing struct {
	Routine engine.Routine
	Source  string   // "Algorithm 7"; empty if the paper has no listing of it
	Aside   string   // stands in for a missing Source
	Lines   []string // line k is at index k-1, so the paper's algorithms keep its numbers

	// Practical holds, by number, the lines that read otherwise under the practical profile.
	Practical map[int]string

	// Narrate says what an event of this routine did, from its own numbers,
	// with no full stop. The start and the end of a run do not come here.
	Narrate func(*Scene) string
}

// Cite names the listing as the paper does.
func (l Listing) Cite() string {
	if l.Source == "" {
		return l.Routine.String()
	}
	return l.Source
}

// Line returns a line as a profile runs it, and whether that departs from the paper.
func (l Listing) Line(number int, profile engine.Profile) (text string, departs bool) {
	if text, ok := l.Practical[number]; ok && profile == engine.Practical {
		return text, true
	}
	return l.Lines[number-1], false
}

// Stage is a word in the phase bar.
type Stage struct {
	Name   string
	Hue    canvas.Hue
	Active bool
}

// Listing returns the listing of one of the solver's routines.
func (s *Solver) Listing(r engine.Routine) Listing {
	return s.Listings[slices.IndexFunc(s.Listings, func(l Listing) bool { return l.Routine == r })]
}

// Sentence says what the event at the cursor did.
func (s *Scene) Sentence() string {
	switch e := s.Event; {
	case e.Kind == engine.KindStart && !s.Following():
		return explain.Goal
	case e.Kind == engine.KindDone && s.Solver.Ending != nil:
		return s.Solver.Ending(s)
	case e.Kind == engine.KindDone:
		return explain.Ending(e, s.Status)
	default:
		return s.Solver.Listing(e.Routine()).Narrate(s) + "."
	}
}

// Narration is the Sentence, with its place in the paper if it has one.
func (s *Scene) Narration() string {
	e := s.Event
	source := s.Solver.Listing(e.Routine()).Source
	if source == "" || e.Kind == engine.KindStart || e.Kind == engine.KindDone {
		return s.Sentence()
	}
	return fmt.Sprintf("%s (%s, line %d)", s.Sentence(), source, e.Line)
}

// PhaseHue is a phase's colour in every pane.
func PhaseHue(phase engine.Phase) canvas.Hue {
	switch phase {
	case engine.PhaseWarmStart, engine.PhaseRAS:
		return canvas.Orange
	case engine.PhaseMWUBasic, engine.PhaseDescent:
		return canvas.Green
	case engine.PhaseCoupling, engine.PhaseKnightRuiz:
		return canvas.Pink
	default:
		return canvas.Sky
	}
}
