package scene

import (
	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/stepper"
)

// Opening is how the visualizer starts.
type Opening struct {
	Setup   *setup.Setup // unused by a lesson or the demo
	Options engine.Options
	Look    canvas.Look

	// Run is the user's own, which takes the place of a solver. It is nil if there is none.
	Run     *transcript.Log
	RunPath string

	Tab         Tab
	View        Viewport // from ParseViewport
	Map         LandscapeView
	Lab         study.Question
	Display     Display
	Present     bool
	Paused      bool
	At          int
	Breakpoints []stepper.Breakpoint

	Lesson     int    // from 1; 0 for none
	LessonFile string // in place of a built-in one
	Demo       bool
}
