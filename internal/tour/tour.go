// Package tour reads lessons, which are Markdown files, and holds the built-in
// ones. A lesson drives a real solver, and takes the numbers that it quotes
// from that run. The format is described in docs/lessons.md.
package tour

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// Version is that of the format that this program writes. It reads all up to this.
const Version = 1

// Lesson is a title and its stops.
type Lesson struct {
	Name, Title string
	Source      string
	Stops       []Stop
}

// Stop is one page: a moment of a run, the panes that show it, and some words.
type Stop struct {
	Heading string
	Stage
	Paragraphs []Text

	// A stop may end in an experiment or a question. The stop that follows a question is its answer.
	Experiment Text
	Choices    []Choice

	// ByHand lets the reader type the factors.
	ByHand bool

	// Breakpoints halt the run when the reader plays it.
	Breakpoints []stepper.Breakpoint

	at place
}

// Stage is what a stop hands on to the next.
type Stage struct {
	Matrix    *Matrix
	Options   engine.Options
	recording *recording // in place of a solver
	route     []leg

	Panes   []scene.Pane
	View    scene.Viewport
	Map     scene.LandscapeView
	Lab     study.Question
	Display scene.Display
}

// Choice is an answer that a question offers.
type Choice struct {
	Text  Text
	Right bool
}

// place is a line of a lesson's file.
type place struct {
	file string
	line int
}

// wrap keeps only the error's words: whatever its kind, here it is a fault of the file.
func (p place) wrap(err error) error {
	if err == nil {
		return nil
	}
	return p.errorf("%s", err)
}

func (p place) errorf(format string, args ...any) error {
	return &mistake{p, words.Printable(fmt.Sprintf(format, args...))}
}

type mistake struct {
	place
	text string
}

func (m *mistake) Error() string {
	return fmt.Sprintf("%s, line %d: %s", words.Printable(m.file), m.line, m.text)
}

func (s Stage) shows(panes ...scene.Pane) bool {
	return slices.ContainsFunc(s.Panes, func(p scene.Pane) bool { return slices.Contains(panes, p) })
}
