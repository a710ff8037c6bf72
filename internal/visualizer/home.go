package visualizer

import (
	"slices"

	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
)

// homeOf returns the tab whose keys and analyses serve a pane.
func (m *model) homeOf(pane scene.Pane) scene.Tab {
	if pane == panes.Direction || pane == panes.Shares { // which only a lesson or a picture shows
		return scene.WeightsTab
	}
	for id := range scene.Tabs {
		if slices.Contains(m.tabs[id].panes(m.scene), pane) {
			return id
		}
	}
	return scene.Dashboard
}
