package visualizer

import (
	"cmp"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/stepper"
)

func weightsTab() tab {
	isRound := func(h stepper.History, step int) bool { return h.Mark(step).Kind == engine.KindRound }
	return tab{
		panes:     fixed(panes.Ball, panes.Weights, panes.Steps),
		arrange:   arrangeWeights,
		minHeight: 12,
		keys: []binding{
			bind("enter backspace", "to the next round, or the previous",
				both(isRound, "No round lies ahead.", "No round lies behind."), "enter", "backspace"),
			bind("↑ ↓", "what if the ball's across column weighed more, or less", eitherWay(tryWeight), "up", "down"),
		},
		hints: []string{
			playHint, "enter round", "↑↓ what if", "tab pane", "→ step", "e event", "z zoom", "a solver",
		},
	}
}

func arrangeWeights(r room) []placed {
	if r.scene.Call == nil {
		return []placed{{panes.Weights, r.Rect}}
	}
	if r.W >= 100 && r.H >= 28 {
		ball, below := splitDown(r.Rect, r.H-max(r.H*3/7, 14))
		weights, steps := splitAcross(below, r.W*3/7)
		return []placed{{panes.Ball, ball}, {panes.Weights, weights}, {panes.Steps, steps}}
	}
	main := panes.Ball
	if r.focus == panes.Steps || r.focus != panes.Ball && r.scene.WhatIf == 0 && standsOut(r.scene.Call.Root()) {
		main = panes.Steps
	}
	left, right := splitAcross(r.Rect, r.W*3/5-1)
	return []placed{{main, left}, {panes.Weights, right}}
}

// standsOut reports whether MWUfull has outliers to deal with. It looks at the
// first step too, so that the panes do not swap an event later.
func standsOut(call *scene.Call) bool {
	v := call.Solved.Vars
	return call.Marks() != 0 || v.Cap > 0 && call.First.Reach > v.Rho
}

// tryWeight changes the what-if by a notch. The notches count from the run's own weight, where it ends.
func tryWeight(m *model, by int) {
	const notch = 1.25
	call := m.scene.Pictured()
	if call == nil {
		return
	}
	m.playing = false
	if m.focus != nil {
		m.focus = panes.Ball
	}
	ball := call.Ball()
	notches := math.Log(cmp.Or(m.scene.WhatIf, ball.Weight)/ball.Weight) / math.Log(notch)
	notches = math.Round(notches + 0.51*float64(by))
	m.scene.WhatIf = 0
	if notches != 0 {
		m.scene.WhatIf = ball.Reweighted(ball.Weight * math.Pow(notch, notches)).Weight
	}
}
