package visualizer

import (
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/views"
)

func diagnosisTab() tab {
	return tab{
		panes: fixed(panes.Verdict, panes.Blocks),
		arrange: func(r room) []placed {
			blocks, verdict := splitAcross(r.Rect, max(min(r.W-44, r.W*11/20), r.W-100))
			return []placed{{panes.Blocks, blocks}, {panes.Verdict, verdict}}
		},
		minHeight:  6,
		still:      true,
		withoutRun: true,
		keys:       []binding{bind("↓ ↑", "scroll the verdict", eitherWay(scrollVerdict), "down", "up", "j", "k")},
		hints:      []string{"↑↓ scroll", "f remedy", "u undo", "a solver", "m matrix", "3 inspect", "1 dashboard"},
		analyses:   []*analysis{spectrum},
		mouse: func(m *model, p placed, at pointer) bool {
			if p.pane != panes.Verdict || at.wheel == 0 {
				return false
			}
			scrollVerdict(m, at.wheel)
			return true
		},
	}
}

func scrollVerdict(m *model, by int) {
	for _, p := range m.panes() {
		if p.pane == panes.Verdict {
			limit := views.VerdictScroll(canvas.New(p.W, p.H, m.theme), m.scene)
			m.scene.Scroll = max(min(m.scene.Scroll+by, limit), 0)
		}
	}
}
