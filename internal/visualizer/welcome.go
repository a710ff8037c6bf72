package visualizer

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
)

// welcomeSentences is how long the last row offers the tour, unless a key is pressed.
const welcomeSentences = 3

// welcoming is false in the Matrix tab, where the tour's key edits a target.
func (m *model) welcoming() bool {
	return m.welcome > 0 && m.playing && !m.presenting && m.tab != scene.MatrixTab
}

// offerTour starts the tour at once from a sample, but asks before it takes the place of the user's own problem.
func (m *model) offerTour() tea.Cmd {
	m.presenting = false
	if strings.HasPrefix(m.scene.Setup.Spec.Input, setup.SamplePrefix) && len(m.undo) == 0 && m.lesson == nil {
		return m.goToStop(tour.Lessons(), place{}, 0)
	}
	var titles []string
	for k, l := range tour.Lessons() {
		titles = append(titles, fmt.Sprintf("%d %s", k+1, l.Title))
	}
	now := 0
	if m.lesson != nil {
		now = m.lesson.shown.number
	}
	choice := choiceField("lesson", titles, now, "The lesson's matrix takes the place of the one on screen.")
	m.dialog = &form{
		title:  "Take the tour",
		fields: []*field{choice},
		submit: func(m *model) (tea.Cmd, error) {
			return m.goToStop(tour.Lessons(), place{number: choice.choice}, 0), nil
		},
	}
	return nil
}
