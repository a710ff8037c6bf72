package views

import (
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
)

func (p *pane) code() {
	e := p.s.Event
	names := make([]string, len(e.Stack))
	for k, routine := range e.Stack {
		names[k] = routine.String()
	}
	c := p.open(strings.Join(names, " › "))
	if source := explain.Source(e.Routine()); source != e.Routine().String() {
		p.note(source)
	} else if e.Routine() != engine.RoutineRAS {
		p.note("not in the paper")
	}
	used := listing(c, e.Routine(), e.Line, phaseStyle(p.Theme, e.Phase))

	// The callers follow where there is room, each at its call.
	for depth := len(e.Stack) - 2; depth >= 0 && c.H-used >= 5; depth-- {
		caller := e.Stack[depth]
		c.Line(1, used+1, "called from "+caller.String()+", "+explain.Source(caller), c.Dim.Bolder())
		used += 2 + listing(c.Below(used+2), caller, callLine(caller, e), c.Dim)
	}
}

// callLine returns the line at which a routine has called the next.
func callLine(caller engine.Routine, e engine.Event) int {
	switch {
	case caller == engine.RoutineMWUFull:
		return 11
	case caller == engine.RoutineScaling0:
		return 0 // line 3 or 4; the event does not say
	case e.Phase == engine.PhaseWarmStart:
		return 1
	}
	return 5
}

// listing keeps the active line in view, and returns the rows it used.
func listing(c canvas.Canvas, routine engine.Routine, active int, highlight canvas.Style) int {
	lines := pseudocode[routine]
	first := clamp(active-1-c.H/2, 0, max(len(lines)-c.H, 0))
	for y, line := range lines[first:] {
		number, style, numberStyle := first+y+1, canvas.Style{}, c.Dim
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
		c.Line(4, y, line, style)
	}
	return min(len(lines), c.H)
}
