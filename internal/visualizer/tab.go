package visualizer

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
)

// newTabs is the table of tabs. Each has a file, which owns its keys, layout and hints.
func newTabs() [scene.Tabs]tab {
	return [...]tab{
		scene.Dashboard:    dashboardTab(),
		scene.CodeTab:      codeTab(),
		scene.MatrixTab:    matrixTab(),
		scene.RaceTab:      raceTab(),
		scene.DiagnosisTab: diagnosisTab(),
		scene.LandscapeTab: landscapeTab(),
		scene.WeightsTab:   weightsTab(),
		scene.LabTab:       labTab(),
	}
}

// tab is a page of the visualizer. Only panes and arrange must be set.
type tab struct {
	// panes lists the tab's panes in the order of focus.
	panes func(*scene.Scene) []scene.Pane

	// arrange tiles a body of at least minHeight rows. A smaller one shows one pane.
	arrange   func(room) []placed
	minHeight int

	// still says that the panes do not follow the cursor, so no timeline or narration is drawn.
	still bool
	// apart says that the tab is not about the run: it has no phase bar, and playback waits.
	apart bool
	// narrateFrom is the least height of screen that has room for the narration.
	narrateFrom int
	// withoutRun says that the tab is of use when no solver can start.
	withoutRun bool

	keys     []binding   // they win over the keys of every tab
	hints    []string    // the keys worth a place on the last row, most useful first
	analyses []*analysis // started when the tab is shown

	// mouse reports whether it has used an event over one of the tab's panes.
	mouse func(*model, placed, pointer) bool
	// args returns the flags that reopen the tab's own state.
	args func(*scene.Scene) []string
}

// room is what a tab's layout may depend on.
type room struct {
	canvas.Rect
	scene *scene.Scene
	focus scene.Pane
}

func fixed(panes ...scene.Pane) func(*scene.Scene) []scene.Pane {
	return func(*scene.Scene) []scene.Pane { return panes }
}

func (m *model) page() *tab { return &m.tabs[m.tab] }

func (m *model) showTab(tab scene.Tab) {
	m.tab = tab
	m.focus = nil
	m.zoomed = false
	if m.lesson != nil {
		m.lesson.away = true
		m.scene.Lab.Bare = false
	}
}

// pointer is a mouse event.
type pointer struct {
	tea.Mouse
	wheel       int  // -1 for up, 1 for down
	held, click bool // the left button is down; it has just gone down
}
