package visualizer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
)

// offerRecord adds the moment on screen to a lesson's file.
func (m *model) offerRecord() {
	if tour.CanName(m.scene.Setup.Spec) {
		m.dialog = recordForm(m)
	} else {
		m.say("A lesson names its matrix by a file. Save this one as a file, and open that.")
	}
}

func recordForm(m *model) dialog {
	m.pause()
	s := *m.scene
	sentence := textField("sentence", "", "", "What to say here. {error} or {iteration} quotes the run.")
	heading := textField("heading", "Step "+words.Count(s.Event.Step), "", "The stop's name.")
	pane := choiceField("pane", m.paneChoices(), 0, "What the stop shows.")
	file := textField("file", cmp.Or(m.lessonFile, m.opening.LessonFile, "lesson.md"), "",
		"The stop goes at its end. Play it with: matscale tour FILE")
	f := &form{title: "Add this moment to a lesson", fields: []*field{sentence, heading, pane, file}}
	f.submit = func(m *model) (tea.Cmd, error) {
		if sentence.text() == "" || file.text() == "" || file.text() == "-" {
			return nil, errors.New("give a sentence, and a file's name")
		}
		moment := tour.Moment{Scene: &s, RunPath: m.runPath(), Heading: heading.text(), Sentence: sentence.text()}
		for name := range strings.SplitSeq(pane.text(), ", ") {
			p, err := panes.Named(name)
			if err != nil {
				return nil, err
			}
			moment.Panes = append(moment.Panes, p)
		}
		return m.record(f, file.text(), moment), nil
	}
	return f
}

func (m *model) record(f *form, path string, moment tour.Moment) tea.Cmd {
	ctx := context.WithoutCancel(m.ctx)
	return m.startWrite(func() outcome {
		stops, err := tour.Append(ctx, path, moment)
		m.writes.record(err)
		return func(m *model) tea.Cmd {
			if err != nil { // back to the form, which reports it
				m.writes.record(nil)
				m.writes.quitting = false
				f.problem = "Nothing was written: " + err.Error()
				m.dialog = f
				return nil
			}
			m.lessonFile = path
			m.say(fmt.Sprintf("Added stop %d to %s.", stops, words.Printable(path)))
			return nil
		}
	})
}

// paneChoices lists the panes on screen, with the one in focus first, and then the first two together.
func (m *model) paneChoices() (names []string) {
	shown := []scene.Pane{m.focus}
	for _, p := range m.panes() {
		shown = append(shown, p.pane)
	}
	for _, p := range append(shown, panes.Inside) { // which stands for any solver's own
		if p != nil && slices.Contains(panes.Names(), p.Name()) && !slices.Contains(names, p.Name()) {
			names = append(names, p.Name())
		}
	}
	if len(names) > tour.MostPanes {
		names = append(names, strings.Join(names[:tour.MostPanes], ", "))
	}
	return names
}
