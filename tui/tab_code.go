package tui

import "github.com/matscale/matscale/views"

func codeTab() tab {
	return tab{
		panes:     fixed(views.Code, views.Variables, views.Guarantees),
		arrange:   arrangeCode,
		minHeight: 16,
	}
}

func arrangeCode(r room) []placed {
	if r.W >= 110 && r.H >= 28 {
		code, right := splitAcross(r.Rect, max(52, r.W*2/5))
		variables, guarantees := splitDown(right, max(right.H-23, min(right.H-20, 12)))
		return []placed{{views.Code, code}, {views.Variables, variables}, {views.Guarantees, guarantees}}
	}
	top, guarantees := splitDown(r.Rect, r.H-min(r.H*2/5, 11))
	code, variables := splitAcross(top, max(50, r.W*2/5))
	return []placed{{views.Code, code}, {views.Variables, variables}, {views.Guarantees, guarantees}}
}
