package tour

import (
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// section is a stop as it is written, or what stands under the title.
type section struct {
	Stop
	settings     []setting
	table, steps *block

	tableIsLate bool // it follows some words
}

func (s *section) hasWords() bool { return s.Paragraphs != nil || s.asks() }
func (s *section) asks() bool     { return s.Experiment != nil || s.Choices != nil }

// Parse reads a lesson. The path names it in errors, and the paths in it start from its folder.
func Parse(path, source string) (*Lesson, error) {
	blocks, err := splitBlocks(path, source)
	if err == nil {
		err = checkOpening(path, blocks)
	}
	if err != nil {
		return nil, err
	}
	sections, err := splitSections(blocks)
	if err != nil {
		return nil, err
	}

	l := &Lesson{Name: path, Title: words.Printable(blocks[0].text()), Source: source}
	stage := Stage{Options: engine.Options{Algorithm: engine.RAS}, Panes: []scene.Pane{panes.Heatmap}}
	for k, s := range sections {
		s.Stage = stage
		if err := s.apply(); err != nil {
			return nil, err
		}
		stage = s.Stage
		if k == 0 && !s.hasWords() {
			continue
		}
		if err := s.validate(); err != nil {
			return nil, err
		}
		l.Stops = append(l.Stops, s.Stop)
	}
	switch {
	case l.Stops == nil:
		return nil, blocks[len(blocks)-1].errorf("the lesson has no stops; begin each with a heading, as in " +
			"## The start")
	case len(l.Stops) > mostStops:
		return nil, l.Stops[mostStops].at.errorf("a lesson has at most %d stops", mostStops)
	}
	return l, nil
}

// checkOpening looks at the version before all else, as a later format may differ in any way.
func checkOpening(path string, blocks []block) error {
	if len(blocks) == 0 {
		return place{path, 1}.errorf("the file is empty; to see a lesson, run: matscale tour 1 --source")
	}
	if blocks[0].kind != title {
		return blocks[0].errorf("a lesson begins with its title, as in # My lesson")
	}
	for _, b := range blocks[1:] {
		if b.kind != item {
			break
		}
		s, _ := parseSetting(b)
		if s.name != "format" {
			continue
		}
		switch version, err := strconv.Atoi(s.value); {
		case err != nil || version < 1:
			return b.errorf("the format is a whole number, such as %d", Version)
		case version > Version:
			return b.errorf("this lesson is in format %d, and this matscale reads up to %d; get a newer one",
				version, Version)
		}
		return nil
	}
	return blocks[0].errorf("the format's version is missing; under the title, write - format: %d", Version)
}

func splitSections(blocks []block) (sections []*section, err error) {
	now := &section{Stop: Stop{at: blocks[0].place}}
	begin := func(heading string, at place) {
		sections = append(sections, now)
		now = &section{Stop: Stop{Heading: heading, at: at}}
	}
	// An answer is a page of its own, even if nothing is written for it.
	finish := func() {
		if now.Choices != nil {
			begin(now.Heading, now.at)
		}
	}
	for _, b := range blocks[1:] {
		isChoice := b.kind == wrongChoice || b.kind == rightChoice
		switch {
		case b.kind == title:
			return nil, b.errorf("a lesson has one title; begin a stop with ##")
		case b.kind == heading:
			finish()
			begin(words.Printable(unescape(b.text())), b.place)
			continue
		case now.Experiment != nil, now.Choices != nil && !isChoice:
			begin(now.Heading, b.place)
		}
		if err := now.add(b); err != nil {
			return nil, err
		}
	}
	finish()
	return append(sections, now), nil
}

func (s *section) add(b block) error {
	switch {
	case (b.kind == pipeTable || b.kind == fenced) && s.table != nil:
		return b.errorf("a stop has one table, which is its matrix")
	case b.kind == pipeTable || b.kind == fenced:
		s.table = &b
		s.tableIsLate = s.hasWords()
		return nil
	case b.kind == steps:
		s.steps = &b
		return nil
	case b.kind == code:
		for _, line := range b.lines {
			line = words.Printable(strings.ReplaceAll(line, "\t", " "))
			s.Paragraphs = append(s.Paragraphs, Text{{Span: Span{Text: line, Bold: true}}})
		}
		return nil
	case b.kind == item && !s.hasWords():
		given, err := parseSetting(b)
		s.settings = append(s.settings, given)
		return err
	}
	for k, line := range b.lines {
		one := block{place: place{b.file, b.line + k}, lines: []string{line}}
		if given, err := parseSetting(one); err == nil && given.isMisplaced() {
			return one.errorf("%s is a setting, so it needs a dash, and must come before the stop's words", given.name)
		}
	}
	text, err := parseText(b)
	switch b.kind {
	case quote:
		s.Experiment = text
	case wrongChoice, rightChoice:
		s.Choices = append(s.Choices, Choice{text, b.kind == rightChoice})
	case item, numbered:
		lead := Span{Text: "• ", Lead: true}
		if b.kind == numbered {
			lead.Text = strings.TrimSpace(b.mark) + " "
		}
		s.Paragraphs = append(s.Paragraphs, slices.Insert(text, 0, piece{Span: lead}))
	default:
		s.Paragraphs = append(s.Paragraphs, text)
	}
	if err == nil && strings.TrimSpace(b.text()) == "" {
		return b.errorf("the words are missing")
	}
	return err
}

func (s *section) validate() error {
	const mostChoices = 9 // a digit picks one
	switch right := slices.ContainsFunc(s.Choices, func(c Choice) bool { return c.Right }); {
	case s.Matrix == nil:
		return s.at.errorf("there is no matrix yet; write - matrix: sample:table, or a path, or add a table")
	case s.Choices == nil:
	case len(s.Choices) < 2 || len(s.Choices) > mostChoices:
		return s.at.errorf("this stop's question needs from 2 to %d choices", mostChoices)
	case !right:
		return s.at.errorf("this stop's question has no right answer; mark it with - [x]")
	case s.ByHand:
		return s.at.errorf("the digits cannot both type factors and answer a question")
	}
	return nil
}
