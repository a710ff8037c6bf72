package panes

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// statement is a guarantee in plain words, and as it is checked.
type statement struct {
	lemma       engine.Lemma
	says, claim string
}

var statements = []statement{
	{engine.GradientGain, "a gradient step lowers f enough", "the fall that the gradient promises ≤ the fall in f"},
	{
		engine.CouplingStep, "the coupling keeps its progress",
		"f/τ plus z's squared distance from the new point, after the step ≤ before it " +
			"(practical adds a term for columns over twice their target)",
	},
	{
		engine.TaylorLower, "f bends no less than it must",
		"the least bend that the Hessian allows over this step ≤ f's height above its tangent",
	},
	{
		engine.TaylorUpper, "f bends no more than it may",
		"f's height above its tangent ≤ the most bend that the Hessian allows over this step",
	},
	{engine.BallValue, "the ball's step beats the box", "the model at this round's δ ≤ " + atRival},
	{engine.WeightsValid, "no weight falls below ½", "½ ≤ the least weight, and the weights add up to n"},
	{
		engine.Regret, "the weights follow the losses",
		"how far the new weights lag behind this round's losses ≤ what an exact update allows",
	},
	{engine.BasicAverage, "MWUbasic ends near the box", nearBox},
	{engine.BasicValue, "MWUbasic's step beats the box", "the model at the average δ ≤ " + atRival},
	{engine.FullAverage, "MWUfull ends near the box", nearBox + ", with what truncation left out"},
	{
		engine.FullValue, "MWUfull's step keeps its gain",
		"the model at the average δ ≤ " + atRival + ", with a cut counted as 0 and a recursion as measured",
	},
	{
		engine.CutValue, "the cuts' gains add up",
		"the model at the combined cuts ≤ what their own slopes and curvatures promise",
	},
}

const (
	atRival = "the model at a good point of the box"
	nearBox = "the average δ's distance from the box's centre ≤ what the final weights allow"
)

// tally counts checks by their outcome.
type tally [engine.Fails + 1]int

// record is how a guarantee has fared up to the cursor.
type record struct {
	statement
	tally
	now *engine.Check // nil unless it bears on this step
}

// records lists the guarantees that the run has met, and their total.
func records(s *scene.Scene) (met []record, total tally) {
	for _, st := range statements {
		r := record{statement: st}
		for outcome := range r.tally {
			r.tally[outcome] = s.History.Tally(st.lemma, engine.Outcome(outcome), s.Event.Step)
			total[outcome] += r.tally[outcome]
		}
		if k := slices.IndexFunc(s.Event.Checks, func(c engine.Check) bool { return c.Lemma == st.lemma }); k >= 0 {
			r.now = &s.Event.Checks[k]
		}
		if r.tally != (tally{}) {
			met = append(met, r)
		}
	}
	return met, total
}

// urgency decides which records a low pane keeps.
func (r record) urgency() int {
	switch {
	case r.now != nil:
		return 3
	case r.tally[engine.Fails] > 0:
		return 2
	}
	return min(r.tally[engine.Holds], 1)
}

// Guarantees shows the paper's lemmas that bear on this step, and a tally of the run so far.
var Guarantees = scene.NewPane("guarantees", needsRun("Guarantees", drawGuarantees))

func drawGuarantees(p *scene.Frame) {
	c := p.Open("Guarantees").Padded()
	met, total := records(p.Scene)
	switch {
	case p.Scene.Setup.Problem.Signed():
		message(c, "The paper's lemmas do not cover a signed table.")
		return
	case len(met) == 0 && p.Scene.Solver.FromPaper:
		message(c, "The paper's lemmas are checked on the run's own numbers. None has come up yet.")
		return
	case len(met) == 0:
		message(c, "The paper's lemmas are about its own solvers, Scaling0 to Scaling3. Press "+
			words.Key("a")+" to choose one.")
		return
	}
	sum := words.Count(total[engine.Holds]) + " held, " + words.Count(total[engine.Fails]) + " failed"
	p.Note("so far: "+sum, sum)
	if hidden := len(met) + 1 - c.H; hidden > 0 {
		slices.SortStableFunc(met, func(a, b record) int { return b.urgency() - a.urgency() })
		p.Footnote(fmt.Sprintf("%d more: press %s, then %s", hidden, words.Key("tab"), words.Key("z")))
	} else if total[engine.DoesNotApply] > 0 && showsSkipped(c, met) {
		p.Footnote("skipped: the step did not meet the lemma's conditions")
	}
	drawTallies(c, met)
	if rest := c.Below(len(met) + 2); rest.H >= 3 {
		stepPage(rest, met).Draw(rest, 0)
	}
}

// showsSkipped is false in a small pane, whose rows need the room for the two sides.
func showsSkipped(c canvas.Canvas, met []record) bool {
	return c.W >= 80 || c.W >= 60 && c.H >= len(met)+5
}

func drawTallies(c canvas.Canvas, met []record) {
	const nameWidth, countWidth = 17, 8
	columns := []struct {
		name    string
		outcome engine.Outcome
		style   canvas.Style
	}{
		{"held", engine.Holds, c.Green},
		{"failed", engine.Fails, c.Red.Bolder().Reversed()},
		{"skipped", engine.DoesNotApply, c.Yellow},
	}
	if !showsSkipped(c, met) {
		columns = columns[:2]
	}
	left := c.W - countWidth*len(columns)
	text := c.Sub(0, 0, left, c.H)
	text.Line(0, 0, "lemma", c.Dim)
	text.Line(nameWidth+1, 0, "what it says", c.Dim)
	for k, r := range met {
		name, says := c.Dim, c.Dim
		mark := "  "
		if r.now != nil {
			name = canvas.Style{Bold: true}
			mark, says = outcomeMark(c.Theme, r.now.Outcome)
		}
		text.Line(0, k+1, r.lemma.String(), name)
		text.Line(nameWidth-1, k+1, mark+r.says, says)
		if r.now != nil && r.now.Outcome != engine.DoesNotApply {
			x := nameWidth + 3 + c.Width(r.says)
			text.Text(x, k+1, c.First(left-x, sides(*r.now, 4), sides(*r.now, 2)), canvas.Style{})
		}
	}
	for k, column := range columns {
		right := left + (k+1)*countWidth
		c.Right(right, 0, column.name, c.Dim)
		for y, r := range met {
			count, style := r.tally[column.outcome], column.style
			if count == 0 {
				style = c.Dim
			}
			c.Right(right, y+1, c.First(countWidth-1, words.Count(count), words.Number(float64(count), 7)), style)
		}
	}
}

// stepPage spells out the checks of the event at the cursor.
func stepPage(c canvas.Canvas, met []record) (page canvas.Page) {
	page.Add(c, canvas.Row{Text: "On this step", Style: canvas.Style{Bold: true}})
	for _, r := range met {
		if r.now == nil {
			continue
		}
		mark, style := outcomeMark(c.Theme, r.now.Outcome)
		detail := "Here " + sides(*r.now, 4) + "."
		if r.now.Outcome == engine.DoesNotApply {
			detail = "Skipped: " + r.now.Why + "."
		}
		page.Add(c, canvas.Row{Indent: 2, Lead: mark, LeadStyle: style, Text: r.lemma.String() + ": " + r.claim})
		page.Add(c, canvas.Row{Indent: 2, Text: detail, Style: style})
	}
	if len(page) == 1 {
		page.Add(c, canvas.Row{Text: "Nothing is checked.", Style: c.Dim})
	}
	return page
}

func outcomeMark(t *canvas.Theme, o engine.Outcome) (string, canvas.Style) {
	return [...]string{"– ", "✓ ", "✗ "}[o], [...]canvas.Style{t.Yellow, t.Green.Bolder(), t.Red.Bolder()}[o]
}

func sides(c engine.Check, digits int) string {
	if c.Outcome == engine.Fails {
		left, right := words.Distinct(c.Left, c.Right)
		return left + " > " + right
	}
	return fmt.Sprintf("%.*g ≤ %.*g", digits, c.Left, digits, c.Right)
}
