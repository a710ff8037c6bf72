package panes

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/terrain"
	"github.com/matscale/matscale/internal/words"
)

// column writes blocks of text one under the other.
type column struct {
	c canvas.Canvas
	y int
}

func (w *column) say(text string, style canvas.Style) { w.y += w.c.Below(w.y).Paragraph(text, style) }

// pair puts a name at the left and its value at the right.
func (w *column) pair(name string, style canvas.Style, value string) {
	end := w.c.Right(w.c.W-1, w.y, value, canvas.Style{})
	w.c.Text(0, w.y, w.c.Fit(name, end-1), style)
	w.y++
}

func (w *column) space() {
	if w.c.H >= 15 && w.y > 0 {
		w.y++
	}
}

// drawLegend puts what the user has asked for first, as a low pane loses the rest.
func (l *landscape) drawLegend(c canvas.Canvas) {
	w := &column{c: c}
	switch {
	case c.W == 0:
		return
	case l.trial != nil:
		l.tellTrial(w)
	case len(l.s.Landscape.ShownRivals()) > 0:
		l.tellPaths(w)
	}
	for _, tell := range []func(*column){l.tellHeights, l.tellSlope, l.tellCoupling, l.tellFormula} {
		trial := &column{c: canvas.New(c.W, c.H, c.Theme), y: 1}
		tell(trial)
		if w.y+trial.y-1 <= c.H || w.y == 0 {
			tell(w)
		}
	}
}

func (l *landscape) tellHeights(w *column) {
	w.space()
	name, floor := "● f here", l.survey.Floor
	switch {
	case l.s.Landscape.Probe != nil:
		name = "◎ f at the probe"
	case l.survey.Columns == nil:
		w.pair("● f at the run", canvas.Style{Bold: true}, words.Number(l.s.Event.Objective, 5))
		name = "  f at its shadow"
	}
	w.pair(name, canvas.Style{Bold: true}, words.Number(l.model.Height, 5))
	switch {
	case l.survey.Minimum != nil:
		w.pair("✚ its minimum f*", canvas.Style{Bold: true}, words.Number(*floor, 5))
	case floor != nil:
		w.say("No minimum: further and further out, f nears its floor f* of "+words.Number(*floor, 4)+".", l.c.Yellow)
	case l.s.Diagnosis.Verdict == engine.Infeasible:
		w.say("No minimum: f falls for ever, and is never level.", l.c.Red)
	}
	switch {
	case l.halving():
		w.say("Each ring halves f − f*.", l.c.Dim)
	case len(l.levels) > 1:
		w.say("Contours are "+words.Brief(l.levels[1]-l.levels[0])+" apart.", l.c.Dim)
	}
}

// tellSlope lists the columns whose misses are the slope, or the three that miss most.
func (l *landscape) tellSlope(w *column) {
	w.space()
	title := "Slope = sum − target"
	if math.Abs(l.survey.Unit-1) > 1e-9 {
		title = "Slope = (sum − target)/" + chart.Squeeze(l.survey.Unit, 4)
	}
	w.say(title, canvas.Style{Bold: true})
	row := func(name, sum, target, slope string, style, slopeStyle canvas.Style) {
		c := w.c.Below(w.y)
		c.Text(0, 0, c.Fit(name, c.W-22), style)
		c.Right(c.W-16, 0, sum, style)
		c.Right(c.W-9, 0, target, style)
		c.Right(c.W-1, 0, slope, slopeStyle)
		w.y++
	}
	row("column", "sum", "target", "slope", l.c.Dim, l.c.Dim)
	_, targets := l.s.Setup.Problem.Targets()
	sums, columns := l.sums.ColSums, l.survey.Columns
	if columns == nil {
		columns = worstColumns(sums, targets)
	}
	for _, j := range columns {
		slope := (sums[j] - targets[j]) / l.survey.Unit
		text, style := fmt.Sprintf("%+.3f", slope), chart.SignStyle(l.c.Theme, slope).Bolder()
		switch {
		case math.Abs(slope) < 5e-4:
			text, style = "0.000", l.c.Green.Bolder()
		case math.Abs(slope) >= 10:
			text = fmt.Sprintf("%+.0f", slope)
		}
		row(l.s.Setup.Label(setup.Cols, j), chart.Squeeze(sums[j], 5), chart.Squeeze(targets[j], 5), text,
			canvas.Style{}, style)
	}
	if others := len(targets) - len(columns); others > 0 && l.survey.Columns == nil {
		w.say("and "+words.Count(others)+" that miss by less", l.c.Dim)
	}
}

func worstColumns(sums, targets []float64) (worst []int) {
	miss := func(j int) float64 { return math.Abs(sums[j] - targets[j]) }
	for j := range sums {
		worst = append(worst, j)
		for k := len(worst) - 1; k > 0 && miss(worst[k]) > miss(worst[k-1]); k-- {
			worst[k], worst[k-1] = worst[k-1], worst[k]
		}
		worst = worst[:min(len(worst), 3)]
	}
	return worst
}

func (l *landscape) tellPaths(w *column) {
	w.say("Passes to converge", canvas.Style{Bold: true})
	for _, t := range append(l.s.Landscape.ShownRivals(), l.survey.Trail) {
		passes := words.Count(int(math.Round(t.Passes)))
		if !t.Converged {
			passes = "over " + passes
		}
		w.pair("━ "+l.s.Race.Solver(t.Algorithm).Title, l.trailStyle(t).Bolder(), passes)
	}
	if slices.ContainsFunc(l.s.Landscape.ShownRivals(), func(t terrain.Trail) bool { return t.Bold != nil }) {
		w.say("╌ Scaling0's bold point z", l.c.Dim)
	}
	w.say("● each after "+words.Counted(int(l.s.Event.Passes), "pass", "passes"), l.c.Dim)
}

func (l *landscape) tellCoupling(w *column) {
	if l.s.Event.Routine() != engine.RoutineLC {
		return
	}
	w.space()
	own := l.trailStyle(l.survey.Trail)
	w.say("● y steps with care", own)
	w.say("◇ z runs ahead boldly", l.c.Sky)
	w.say("○ x is their mix", own)
}

func (l *landscape) tellFormula(w *column) {
	w.space()
	w.say("Column j is multiplied by exp xⱼ, and the rows are then made exact. "+
		"rᵢ and cⱼ are the targets. The arrow points downhill.", l.c.Dim)
}

func (l *landscape) tellTrial(w *column) {
	t, c := l.trial, l.c
	w.pair("Box", c.Green.Bolder(), "R = "+words.Number(l.s.Landscape.Radius, 4))
	if t.Promised < 1e-11*(1+math.Abs(l.model.Height)) { // both falls are only rounding
		w.say("There is no fall left.", c.Dim)
		return
	}
	scale := max(t.Promised, math.Abs(t.Real))
	bar := func(name string, fall float64, style canvas.Style) {
		w.pair(name, style.Bolder(), words.Brief(math.Abs(fall)))
		cells := int(math.Round(math.Abs(fall) / scale * float64(w.c.W-1)))
		w.c.Sub(0, w.y, max(cells, 1), 1).Fill("▇", style)
		w.y++
	}
	bar("model promises a fall", t.Promised, c.Yellow)
	if t.Real < 0 {
		bar("f really rises", t.Real, c.Red)
	} else {
		bar("f really falls", t.Real, c.Sky)
	}
	switch kept := t.Real / t.Promised; {
	case kept < 0:
		w.say("The model lies: its best step goes uphill.", c.Red.Bolder())
	case kept < 0.8:
		w.say(fmt.Sprintf("They part: f keeps only %.0f%% of the promise.", 100*kept), c.Orange.Bolder())
	case kept > 1.25:
		w.say("They part: f falls further than promised.", c.Orange.Bolder())
	default:
		w.say(fmt.Sprintf("They agree: f keeps %.0f%% of the promise.", 100*kept), c.Green.Bolder())
	}
	w.pair("── the model's contours", c.Yellow, "")
	w.pair("── f's contours", c.Contour, "")
}
