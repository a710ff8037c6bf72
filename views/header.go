package views

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
)

// subjectWidth is the room that the problem and the solver keep before every tab is named.
const subjectWidth = 50

// tabLabels names every tab if there is room, and otherwise only the open one.
func tabLabels(width int, open scene.Tab) (labels []string, total int) {
	names := make([]string, scene.Tabs)
	for tab := range scene.Tabs {
		names[tab] = tab.String()
	}
	labels = fitTabs(names, width, int(open))
	return labels, len(strings.Join(labels, ""))
}

func fitTabs(names []string, width, open int) (labels []string) {
	roomy := len(strings.Join(names, ""))+len(" 1  ")*len(names)+subjectWidth <= width
	for tab, name := range names {
		label := fmt.Sprintf(" %d", tab+1)
		switch {
		case roomy || tab == open && width >= 76:
			label += " " + name + " "
		case width < 60 && tab != open:
			label = ""
		case tab == open || tab+1 == open || tab == len(names)-1:
			label += " "
		}
		labels = append(labels, label)
	}
	return labels
}

// TabAt returns the tab whose name Header draws at x.
func TabAt(width int, open scene.Tab, x int) (scene.Tab, bool) {
	labels, total := tabLabels(width, open)
	x -= width - total
	for tab, label := range labels {
		if x >= 0 && x < len(label) {
			return scene.Tab(tab), true
		}
		x -= len(label)
	}
	return 0, false
}

// Header names the problem, the solver and its profile, and lists the tabs.
func Header(c canvas.Canvas, s *scene.Scene, open scene.Tab) {
	labels, total := tabLabels(c.W, open)
	x := c.W - total
	for tab, label := range labels {
		style := c.Dim
		switch {
		case scene.Tab(tab) == open:
			style = c.Accent.Bolder().Reversed()
		case scene.Tab(tab) != scene.DiagnosisTab:
		case len(s.Own.Findings()) > 0:
			style = c.Red.Bolder()
		case s.Diagnosis.Verdict != engine.Exact:
			style = panes.VerdictStyle(c.Theme, s.Diagnosis.Verdict).Bolder()
		}
		x = c.Text(x, 0, label, style)
	}

	drawSubject(c.Sub(0, 0, c.W-total-1, 1), s)
}

func drawSubject(c canvas.Canvas, s *scene.Scene) {
	x := 1
	solver := " · " + s.Solver.Title
	if s.Solver.FromPaper {
		solver += " · " + s.Options.Profile.String()
	}
	size := fmt.Sprintf(" %d×%d", s.Setup.Table.Rows, s.Setup.Table.Cols)
	if s.Setup.Problem.Signed() {
		size += " signed"
	}
	if len(s.Setup.Spec.Edits) > 0 {
		size += " edited"
	}
	if c.Width(s.Setup.Name+size+solver)+11 <= c.W {
		x = c.Text(x, 0, "matscale", c.Accent.Bolder()) + 2
	}
	x = c.Text(x, 0, c.Fit(s.Setup.Name, max(c.W-x-c.Width(size+solver), 8)), canvas.Style{Bold: true})
	c.Line(c.Text(x, 0, c.First(c.W-x-c.Width(solver), size), c.Dim), 0, solver, canvas.Style{})
}
