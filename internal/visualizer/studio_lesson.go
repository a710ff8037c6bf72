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

// readLesson undoes the wrapping: a line goes on from the one above if its first word could not have fitted there.
func (s *studio) readLesson() (title, text string) {
	theme, shown := s.m.theme, s.m.lessonText()
	above := ""
	for _, phrase := range shown.lines {
		line := ""
		for _, run := range phrase {
			line += run.Text
		}
		line = plain(line)
		word, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		joint := "\n"
		if theme.Width(above+" "+word) > min(s.m.width-2, lessonWidth) {
			joint = " "
		}
		text += joint + strings.TrimSpace(line)
		above = line
	}
	return plain(shown.title), strings.TrimSpace(plain(shown.heading) + "\n" + strings.TrimSpace(text))
}
