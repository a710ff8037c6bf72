package tui

import (
	"github.com/matscale/matscale/internal/canvas"
)

// glossary explains every symbol on screen.
var glossary = [][2]string{
	{"r, c", "the targets for the row sums and the column sums"},
	{"n, m, h", "columns; nonzeros; the targets' total over the smallest"},
	{"x", "the column factors' logarithms; the rows then follow"},
	{"f, f*", "the convex function that every solver lowers; its least value"},
	{"∇f, ∇", "its gradient: each column's sum less its target"},
	{"∇ˢ, ∇ˡ", "the gradient's part up to c, and the rest"},
	{"error, ε", "the gradient's norm, weighted by 1/c; where to stop"},
	{"∇²f, H", "the Hessian; the Hessian or a sparse stand-in"},
	{"κ", "the stand-in's quality: H ⪯ ∇²f ⪯ κH"},
	{"pass", "one product with the matrix: the unit of work"},
	{"y, z, τ", "linear coupling's careful and bold points; z's share in x"},
	{"δ, Δf", "a step in x; the change it makes to f"},
	{"model", "the quadratic that stands in for f near x"},
	{"box, R", "the steps that the model is trusted for: |δ−α| ≤ R"},
	{"α", "the box's centre; in linear coupling, the mirror step's rate"},
	{"N, ‖x‖∞", "a bound on x, which box^N respects; x's largest entry"},
	{"ball, σ", "Σ w(δ−α)² ≤ nR², around the box; its multiplier"},
	{"MWU, w", "multiplicative weight updates; a weight for each column"},
	{"Δ", "the weights allowed: each at least ½, with sum n"},
	{"ℓ, η", "a round's loss, −|δ−α|; how fast weights respond to it"},
	{"K, T", "how closely MWU fits the box; its most rounds"},
	{"ρ, cap", "MWUfull counts no step beyond the cap: ρ+1, times R if practical"},
	{"outliers", "the few columns whose steps a gap sets far apart from the rest"},
	{"▒, ···", "in a step's bar: the part past the cap; the step that a recursion replaced"},
	{"● • ✚ ○", "by the ball: this round's δ; an earlier one; their average; the best step of a what-if"},
	{"S, v", "the rounds that were cut; the direction that they add up to"},
	{"s, CG", "Newton's damping; conjugate gradients, its linear solver"},
	{"gap", "the share of the error that one RAS iteration removes"},
	{"Õ, k", "cost up to logarithms; the iteration, in a fitted rate"},
	{"▲ ◆ ×", "on the timeline and by a round: truncation, recursion, a cut round"},
	{"○ ■ ◇ ●", "exit by average, exit by cuts, another notable event, the cursor"},
	{"─ ━ ═", "warm start, the main phase, MWUbasic"},
	{"strips", "by the heatmap: each sum over its target (up, +) or under it (down, −)"},
}

func newHelp(m *model) dialog {
	return &reading{title: "Help", page: func(c canvas.Canvas) (page canvas.Page) {
		heading := func(text string) {
			if len(page) > 0 {
				page.Add(c, canvas.Row{})
			}
			page.Add(c, canvas.Row{Text: text, Style: canvas.Style{Bold: true}})
		}
		entry := func(term, meaning string) {
			if indent := 17; c.W >= 2*indent {
				page.Add(c, canvas.Row{Lead: " " + term, LeadStyle: c.Accent, Indent: indent, Text: meaning})
			} else {
				page.Add(c, canvas.Row{Text: term + ": " + meaning})
			}
		}
		for _, g := range m.keys {
			heading(g.title)
			for _, b := range g.bindings {
				entry(b.Help().Key, b.Help().Desc)
			}
		}
		heading("Glossary")
		for _, term := range glossary {
			entry(term[0], term[1])
		}
		return page
	}}
}
