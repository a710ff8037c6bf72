// Package tour holds the guided lessons. Each drives a real solver to the
// moments that matter, and takes every number that it quotes from that run.
package tour

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

// Lesson is a few stops in one run, and an experiment.
type Lesson struct {
	Name, Title string
	Sample      string
	Options     engine.Options
	Stops       []Stop
	Try         string
}

// Stop is a moment of the run, a pane to look at, and what to see there.
type Stop struct {
	Until string // a breakpoint, sought from the last stop; "" stays there
	Tab   scene.Tab
	Look  scene.Pane
	Say   func(*scene.Scene) string
}

// Lessons returns the tour in order.
func Lessons() []Lesson {
	return []Lesson{byHand, halfSteps, impossible, crawling, coupling, boxAndBall, mwuBasic, mwuFull, race}
}

// Find returns the number, from 1, of the lesson with that name or number.
func Find(name string) (int, error) {
	var names []string
	for k, l := range Lessons() {
		if strings.EqualFold(name, l.Name) || name == strconv.Itoa(k+1) {
			return k + 1, nil
		}
		names = append(names, l.Name)
	}
	return 0, fmt.Errorf("unknown lesson %q; choose 1 to %d, or %s", name, len(names), strings.Join(names, ", "))
}

// Arrive returns the move from the start of the run to a stop.
func (l Lesson) Arrive(stop int) func(context.Context, *stepper.Stepper) error {
	return func(ctx context.Context, s *stepper.Stepper) error {
		for _, passed := range l.Stops[:stop+1] {
			if passed.Until == "" {
				continue
			}
			b, err := stepper.ParseBreakpoint(passed.Until)
			if err != nil {
				return err
			}
			if found, err := s.Forward(ctx, b.Hit); err != nil {
				return err
			} else if !found {
				return fmt.Errorf("the run of lesson %q never reached %s", l.Name, passed.Until)
			}
		}
		return nil
	}
}
