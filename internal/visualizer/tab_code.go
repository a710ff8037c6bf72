package visualizer

import "github.com/matscale/matscale/internal/panes"

func codeTab() tab {
	return tab{
		panes:     fixed(panes.Code, panes.Variables, panes.Guarantees),
		arrange:   arrangeCode,
		minHeight: 16,
	}
}

func arrangeCode(r room) []placed {
	if r.W >= 110 && r.H >= 28 {
		code, right := splitAcross(r.Rect, max(52, r.W*2/5))
		variables, guarantees := splitDown(right, max(right.H-23, min(right.H-20, 12)))
		return []placed{{panes.Code, code}, {panes.Variables, variables}, {panes.Guarantees, guarantees}}
	}
	top, guarantees := splitDown(r.Rect, r.H-min(r.H*2/5, 11))
	code, variables := splitAcross(top, max(50, r.W*2/5))
	return []placed{{panes.Code, code}, {panes.Variables, variables}, {panes.Guarantees, guarantees}}
}
