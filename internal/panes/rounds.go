package panes

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// What Weights, Steps and Ball share. In all three the box is green, a round's
// step is pink, and the average is a bold ✚.

const averageGlyph = "✚"

var averageStyle = canvas.Style{Bold: true}

// needsRounds says what to do, under a title, while there is no round to draw.
func needsRounds(title string, draw func(*scene.Frame)) func(*scene.Frame) {
	return needsRun(title, func(p *scene.Frame) {
		s := p.Scene
		weighs := func(l scene.Listing) bool { return l.Routine == engine.RoutineMWUBasic }
		switch {
		case s.Call != nil:
			draw(p)
		case s.Setup.Problem.Signed():
			message(p.Open(title), "The weights belong to the paper's solvers, which do not scale a signed table.")
		case !slices.ContainsFunc(s.Solver.Listings, weighs):
			message(p.Open(title), s.Solver.Title+words.Keyed(" has no weights. Press `a`, and choose scaling1 "+
				"or scaling3."))
		case s.History.Done() && !s.History.Span(0, s.History.Len()).HasKind(engine.KindRound):
			message(p.Open(title), words.Keyed("This run needs no weights. Press `m`, and choose the sample stray."))
		default:
			message(p.Open(title), words.Keyed("The weights come with MWU's first round. Press `enter` to run to it."))
		}
	})
}

// roundMark is a mark of the timeline, for a round.
type roundMark struct {
	mark        scene.Marks
	glyph, name string
	hue         canvas.Hue
}

var roundMarks = []roundMark{
	{scene.Cut, "×", "cut", canvas.Yellow},
	{scene.Recursed, "◆", "recursion", canvas.Green},
	{scene.Truncated, "▲", "truncated", canvas.Red},
}

// stepMark returns the glyph of a round's step.
func stepMark(t *canvas.Theme, r scene.Round) (string, canvas.Style) {
	for _, m := range roundMarks[:2] {
		if r.Marks.Has(m.mark) {
			return m.glyph, t.Tint(m.hue)
		}
	}
	return "•", t.Pink
}

// fine reports whether lines are drawn in braille.
func fine(c canvas.Canvas) bool { return !c.NoBraille && !c.ASCII }

// inBoxes writes a length that is in units of R.
func inBoxes(length float64) string {
	if length < 0.005 {
		return "0R"
	}
	return words.Number(length, 3-min(int(1/length), 1)) + "R"
}

func columnName(s *scene.Scene, j int) string { return "column " + s.Setup.Label(setup.Cols, j) }

// noteRound says in the top border which round of which call is on show.
func noteRound(p *scene.Frame, call *scene.Call) {
	round := "round " + words.Count(call.Round.Number)
	switch {
	case call.Outer != nil:
		group := explain.Group(p.Scene.Setup, *call.Solved)
		p.Note(fmt.Sprintf("recursion on %s · %s", group, round), "recursion · "+round, "recursion")
	case call != p.Scene.Call: // it waits for a recursion, which has rounds of its own
		p.Note("MWUfull's "+round, round)
	case p.Scene.Call.Latest.Step != p.Scene.Event.Step:
		p.Note(fmt.Sprintf("as iteration %d's last round left it", call.Solved.Iteration), "ended at "+round, round)
	default:
		p.Note(round)
	}
}

// stopsAt returns the average's reach at which the rounds end early, or 0 if they never do.
func stopsAt(s *scene.Scene) float64 {
	if s.Options.Profile == engine.Paper {
		return 0
	}
	return 2
}
