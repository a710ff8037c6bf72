package tui

import (
	"slices"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/views"
)

// homeOf returns the tab whose keys and analyses serve a pane.
func (m *model) homeOf(pane scene.Pane) scene.Tab {
	if pane == views.Direction || pane == views.Shares { // which only a lesson or a picture shows
		return scene.WeightsTab
	}
	for id := range scene.Tabs {
		if slices.Contains(m.tabs[id].panes(m.scene), pane) {
			return id
		}
	}
	return scene.Dashboard
}
