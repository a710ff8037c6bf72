package views

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// statements gives each guarantee as it is checked, and the steps it is about.
var statements = [...]struct{ claim, about string }{
	engine.GradientGain: {"3/32·‖∇ˢ‖² + ¼‖∇ˡ‖₁ ≤ f(x) − f(x′)", "a gradient step"},
	engine.CouplingStep: {"LC's potential after the step ≤ before it", "the end of an LC iteration"},
	engine.TaylorLower:  {"δᵀ∇²f δ/6 ≤ f(x+δ) − f(x) − ⟨∇f,δ⟩", "a second-order move"},
	engine.TaylorUpper:  {"f(x+δ) − f(x) − ⟨∇f,δ⟩ ≤ δᵀ∇²f δ", "a second-order move"},
	engine.WeightsValid: {"½ ≤ min w, and Σw = n", "an MWU round"},
	engine.InsideBall:   {"Σ w(δ−α)² ≤ nR²", "a ball solve"},
	engine.Regret:       {"regret ≤ n·ln(2n²)/η + 2η·Σ‖ℓ‖²", "a weight update"},
	engine.BasicAverage: {"‖mean δ − α‖∞ ≤ 2(1/32 + η/512 + ln(2n²)/ηT)", "MWUbasic's return"},
	engine.FullAverage:  {"‖mean δ − α‖∞ ≤ 2(1/32 + 2/K)", "MWUfull's return"},
}

// Guarantees shows the paper's lemmas, evaluated on this step.
var Guarantees = scene.NewPane("guarantees", needsRun("Guarantees", drawGuarantees))

func drawGuarantees(p *scene.Frame) {
	c, checks := p.Open("Guarantees on this step").Padded(), p.Scene.Event.Checks
	const nameWidth = 16
	roomy := c.H >= 2*len(statements)

	// With too few rows, those that bear on this step come first.
	lemmas := make([]engine.Lemma, len(statements))
	for k := range lemmas {
		lemmas[k] = engine.Lemma(k)
	}
	find := func(l engine.Lemma) int {
		return slices.IndexFunc(checks, func(c engine.Check) bool { return c.Lemma == l })
	}
	if c.H < len(lemmas) {
		slices.SortStableFunc(lemmas, func(a, b engine.Lemma) int { return min(find(b), 0) - min(find(a), 0) })
		p.Footnote(fmt.Sprintf("%d more below: zoom with tab and z", len(lemmas)-c.H))
	}

	y := 0
	for _, lemma := range lemmas {
		check, idle := engine.Check{Why: "this is not " + statements[lemma].about}, true
		if k := find(lemma); k >= 0 {
			check, idle = checks[k], false
		}
		name := canvas.Style{Bold: true}
		outcome, mark := p.Yellow, "– "
		detail := check.Why
		switch {
		case idle:
			name, outcome = p.Dim, p.Dim
		case check.Outcome == engine.Holds:
			outcome, mark = p.Green.Bolder(), "✓ "
			detail = fmt.Sprintf("%.4g ≤ %.4g", check.Left, check.Right)
		case check.Outcome == engine.Fails:
			outcome, mark = p.Red.Bolder().Reversed(), "✗ "
			detail = fmt.Sprintf("%.6g > %.6g", check.Left, check.Right)
		}
		c.Text(0, y, lemma.String(), name)
		end := c.Text(nameWidth, y, mark+check.Outcome.String(), outcome)
		switch {
		case !roomy:
			c.Line(end, y, ": "+detail, name)
		case check.Outcome == engine.DoesNotApply:
			y++
			c.Line(2, y, detail, outcome)
		default:
			c.Line(end+2, y, detail, name)
			y++
			c.Line(2, y, statements[lemma].claim, canvas.Style{})
		}
		y++
	}
}
