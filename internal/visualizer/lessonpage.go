package visualizer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
)

// A lesson shows its title, the panes that it talks about, and its words, and nothing else.

const lessonWidth = 100 // longer lines are hard to read

// lessonText is a stop's words, ready to draw.
type lessonText struct {
	staged                   bool
	title, heading, progress string
	lines                    []canvas.Phrase
}

func (m *model) lessonText() *lessonText {
	l := m.lesson
	if l == nil {
		return nil
	}
	now := l.course[l.shown.number]
	t := &lessonText{
		staged:   m.staged(),
		title:    now.Title,
		heading:  l.stop().Heading,
		progress: fmt.Sprintf("%d/%d", l.shown.stop+1, len(now.Stops)),
		lines:    m.lessonLines(),
	}
	if len(l.course) > 1 {
		t.title = fmt.Sprintf("Lesson %d of %d · %s", l.shown.number+1, len(l.course), now.Title)
	}
	return t
}

// paragraph is some of a stop's words, before they are wrapped.
type paragraph struct {
	lead  canvas.Run
	words canvas.Phrase
	isRow bool // it fits on one line, and keeps its spacing
}

func (m *model) lessonColumns() int { return min(m.width-2, lessonWidth) }

func (m *model) lessonLines() (lines []canvas.Phrase) {
	for _, p := range m.lessonParagraphs() {
		if p.isRow {
			lines = append(lines, p.words)
		} else {
			lines = append(lines, m.theme.Flow(p.lead, p.words, m.lessonColumns())...)
		}
	}
	return lines
}

func (m *model) lessonParagraphs() (paragraphs []paragraph) {
	l, stop, theme := m.lesson, m.lesson.stop(), m.theme
	s := *l.scene
	s.Moment = l.moment
	if stop.Experiment != nil && m.scene.Setup == s.Setup { // the numbers follow the reader
		s = *m.scene
	}
	phrase := func(text tour.Text, style canvas.Style) (p canvas.Phrase) {
		for _, span := range text.Say(&s) {
			style.Bold = span.Bold
			p = append(p, canvas.Run{Text: span.Text, Style: style})
		}
		return p
	}
	add := func(lead canvas.Run, p canvas.Phrase) {
		paragraphs = append(paragraphs, paragraph{lead: lead, words: p})
	}

	verdict := l.verdict(theme, phrase)
	for _, text := range stop.Paragraphs {
		p, lead := phrase(text, canvas.Style{}), canvas.Run{}
		if text[0].Lead {
			lead, p = p[0], p[1:]
		}
		add(lead, slices.Concat(verdict, p))
		verdict = nil
	}
	add(canvas.Run{}, verdict)
	add(canvas.Run{Text: "Try: ", Style: theme.Yellow.Bolder()}, phrase(stop.Experiment, theme.Yellow))
	var choices []canvas.Phrase
	for k, choice := range stop.Choices {
		choices = append(choices, slices.Insert(phrase(choice.Text, theme.Yellow), 0, keyRun(k+1)))
	}
	if row := joinPhrases(choices); row != nil && theme.PhraseWidth(row) <= m.lessonColumns() {
		paragraphs = append(paragraphs, paragraph{words: row, isRow: true})
		choices = nil
	}
	for _, choice := range choices {
		add(choice[0], choice[1:])
	}
	if l.hand != nil {
		add(canvas.Run{}, l.hand.status(m.scene, theme))
	}
	return paragraphs
}

// verdict opens the answer to a question.
func (l *lesson) verdict(theme *canvas.Theme, phrase func(tour.Text, canvas.Style) canvas.Phrase) canvas.Phrase {
	choices := l.question()
	if choices == nil {
		return nil
	}
	opening, style := "The answer: ", theme.Accent
	right := slices.IndexFunc(choices, func(c tour.Choice) bool { return c.Right })
	switch {
	case l.chosen == 0:
	case choices[l.chosen-1].Right:
		opening, style, right = "✓ Right: ", theme.Green, l.chosen-1
	default:
		opening, style = "Not so. The answer: ", theme.Orange
	}
	p := slices.Insert(phrase(choices[right].Text, style), 0, canvas.Run{Text: opening, Style: style.Bolder()})
	last := &p[len(p)-1]
	last.Text = strings.TrimSuffix(last.Text, ".") + ". "
	return p
}

// lessonRows has room for a usual stop, which keeps the panes still from one to the next.
func (m *model) lessonRows() int {
	if m.lesson == nil {
		return 0
	}
	rows := max(len(m.lessonLines()), min(1+320/max(m.lessonColumns(), 1), 5))
	if m.height >= 32 {
		rows += 2
	}
	return rows
}

// lessonChrome narrates only once the reader has wandered from the stop, and not in an experiment, where the
// pane should keep its size.
func (m *model) lessonChrome() chrome {
	wandered := !m.atStop() && m.lesson.stop().Experiment == nil
	return layChrome(m.width, m.height, &tab{apart: true, still: !wandered}, true, m.lessonRows())
}

func (m *model) lessonPanes() []placed {
	shown, body := m.lesson.stop().Panes, m.chrome().body
	switch {
	case m.zoomed && slices.Contains(shown, m.focus):
		return []placed{{m.focus, body}}
	case len(shown) == 1:
		return []placed{{shown[0], body}}
	}
	first, second := splitAcross(body, body.W/2)
	if rows := m.tableRows(); rows > 0 {
		first, second = splitDown(body, max(body.H-rows, body.H/3))
	}
	return []placed{{shown[0], first}, {shown[1], second}}
}

// tableRows is the height of a stop's second pane if that is a table, which needs the whole width, and otherwise 0.
func (m *model) tableRows() int {
	switch m.lesson.stop().Panes[1] {
	case panes.Standings:
		return 3 + len(m.scene.Race.Racers)
	case panes.Laws:
		return 3 + max(len(m.scene.Lab.Findings.Series), 2)
	}
	return 0
}

func (t *lessonText) drawHeader(c canvas.Canvas) {
	end := c.Right(c.W-1, 0, t.progress, c.Dim)
	c = c.Sub(1, 0, end-3, 1)
	if t.heading == "" {
		c.Line(0, 0, t.title, c.Accent.Bolder())
		return
	}
	title := c.Fit(t.title, max(c.W-c.Width(t.heading)-3, c.W/3))
	x := c.Text(0, 0, title+" › ", c.Accent)
	c.Line(x, 0, t.heading, canvas.Style{Bold: true})
}

func (t *lessonText) draw(c canvas.Canvas) {
	c = c.Sub(max((c.W-lessonWidth)/2, 1), min((c.H-len(t.lines))/2, 1), c.W, c.H)
	for y, line := range t.lines {
		if y == c.H-1 && len(t.lines) > c.H {
			c.Line(0, y, "… enlarge the window to read on", c.Dim)
			return
		}
		c.Phrase(0, y, line)
	}
}

func keyRun(digit int) canvas.Run { return canvas.Run{Text: words.Key(fmt.Sprint(digit)) + " "} }

func joinPhrases(phrases []canvas.Phrase) (row canvas.Phrase) {
	for k, p := range phrases {
		if k > 0 {
			row = append(row, canvas.Run{Text: "   "})
		}
		row = append(row, p...)
	}
	return row
}
