package canvas

import (
	"slices"
	"strings"
)

// Run is some text in one style.
type Run struct {
	Text  string
	Style Style
}

// Phrase is text in several styles.
type Phrase []Run

// PhraseWidth returns the cells that p takes.
func (t *Theme) PhraseWidth(p Phrase) (total int) {
	for _, r := range p {
		total += t.Width(r.Text)
	}
	return total
}

// Flow is Wrap for a phrase. The lead opens its first line, and indents the others.
func (t *Theme) Flow(lead Run, p Phrase, width int) (lines []Phrase) {
	indent := t.Width(lead.Text)
	used := width
	for _, word := range t.wordsOf(p, width-indent) {
		cells := t.PhraseWidth(word)
		if used+1+cells <= width {
			last := &lines[len(lines)-1]
			*last = slices.Concat(*last, Phrase{{Text: " "}}, word)
			used += 1 + cells
			continue
		}
		lines = append(lines, slices.Concat(Phrase{lead}, word))
		used = indent + cells
		lead = Run{Text: strings.Repeat(" ", indent)}
	}
	return lines
}

// wordsOf splits a phrase at its spaces, and a word that is too long wherever it must.
func (t *Theme) wordsOf(p Phrase, width int) []Phrase {
	all := []Phrase{nil}
	for _, r := range p {
		for k, word := range strings.Split(r.Text, " ") {
			if k > 0 {
				all = append(all, nil)
			}
			for j, part := range t.Wrap(word, width) {
				if j > 0 || t.PhraseWidth(all[len(all)-1])+t.Width(part) > width {
					all = append(all, nil)
				}
				all[len(all)-1] = append(all[len(all)-1], Run{part, r.Style})
			}
		}
	}
	return slices.DeleteFunc(all, func(word Phrase) bool { return word == nil })
}

// Phrase draws p from (x, y).
func (c Canvas) Phrase(x, y int, p Phrase) {
	for _, r := range p {
		x = c.Text(x, y, r.Text, r.Style)
	}
}
