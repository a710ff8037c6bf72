package visualizer

import (
	"fmt"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
)

const lookingTime = 4 * time.Second // at a lesson's panes, on top of reading its text

// shootLesson takes every page that enter leads to.
func (s *studio) shootLesson() error {
	m := s.m
	number := m.lesson.shown.number
	s.film.Lettered = true
	s.film.Title = "The tour"
	for m.lesson != nil && (m.lesson.shown.number == number || s.shot.Take == scene.WholeTour) {
		if len(s.film.Frames) == maxFrames {
			s.note(fmt.Sprintf("Only the first %d pages are here.", maxFrames))
			break
		}
		if err := s.capture(); err != nil {
			return err
		}
		title, text := s.readLesson()
		if s.shot.Take == scene.OneLesson {
			s.film.Title = title
		} else {
			text = title + "\n" + text
		}
		s.lastFrame().Text = text
		s.lastFrame().Hold = readingTime(text) + lookingTime
		if err := s.run(m.update(tea.KeyPressMsg{Code: tea.KeyEnter})); err != nil {
			return err
		}
	}
	for k := range s.film.Frames {
		s.film.Frames[k].Place = fmt.Sprintf("page %d of %d", k+1, len(s.film.Frames))
	}
	return nil
}

// readLesson gives the heading and each paragraph a line.
func (s *studio) readLesson() (title, text string) {
	shown := s.m.lessonText()
	lines := []string{plain(shown.heading)}
	for _, p := range s.m.lessonParagraphs() {
		line := ""
		for _, run := range p.words {
			line += run.Text
		}
		if !p.isRow {
			line = strings.Join(strings.Fields(line), " ")
		}
		if line != "" {
			lines = append(lines, plain(p.lead.Text+line))
		}
	}
	return plain(shown.title), strings.TrimSpace(strings.Join(lines, "\n"))
}
