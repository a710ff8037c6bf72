package panes

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
)

// Code shows the pseudocode of the calls under way.
var Code = scene.NewPane("code", needsRun("Pseudocode", drawCode))

func drawCode(p *scene.Frame) {
	e := p.Scene.Event
	c := p.Open(codeTitle(p.Scene))
	inner := p.Scene.Solver.Listing(e.Routine())
	p.Note(cmp.Or(inner.Source, inner.Aside))
	used := listing(p, c, inner, e.Line, phaseStyle(p.Theme, e.Phase))

	// The callers follow where there is room, each at its call.
	for depth := len(e.Stack) - 2; depth >= 0 && c.H-used >= 5; depth-- {
		caller := p.Scene.Solver.Listing(e.Stack[depth])
		c.Line(1, used+1, "called from "+caller.Routine.String()+", "+caller.Cite(), c.Dim.Bolder())
		used += 2 + listing(p, c.Below(used+2), caller, e.Calls[depth], c.Dim)
	}
	if inner.Practical != nil && p.Scene.Options.Profile == engine.Practical {
		p.Footnote("* the practical profile departs from the paper", "* not as in the paper")
	}
}

func codeTitle(s *scene.Scene) string {
	if s.Following() {
		return s.Solver.Title
	}
	names := make([]string, len(s.Event.Stack))
	for k, routine := range s.Event.Stack {
		names[k] = routine.String()
	}
	return strings.Join(names, " › ")
}

// listing keeps the active line in view, and returns the rows it used.
func listing(p *scene.Frame, c canvas.Canvas, l scene.Listing, active int, highlight canvas.Style) int {
	first := chart.Clamp(active-1-c.H/2, 0, max(len(l.Lines)-c.H, 0))
	for y := range len(l.Lines) - first {
		number := first + y + 1
		style, numberStyle := canvas.Style{}, c.Dim
		if highlight == c.Dim {
			style = c.Dim
		}
		if number == active {
			style = highlight.Bolder().Reversed()
			numberStyle = style
			c.Sub(0, y, c.W, 1).Fill(" ", style)
			c.Set(0, y, "▶", style)
		}
		c.Right(3, y, strconv.Itoa(number), numberStyle)
		line, departs := l.Line(number, p.Scene.Options.Profile)
		if departs {
			c.Set(3, y, "*", numberStyle)
		}
		c.Line(5, y, line, style)
	}
	return min(len(l.Lines), c.H)
}
