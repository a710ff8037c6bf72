package visualizer

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/glossary"
	"github.com/matscale/matscale/internal/words"
)

// reference is a page of headings, with entries under them.
type reference struct {
	canvas.Canvas
	page canvas.Page
}

func (r *reference) heading(text string) {
	if len(r.page) > 0 {
		r.page.Add(r.Canvas, canvas.Row{})
	}
	r.page.Add(r.Canvas, canvas.Row{Text: text, Style: canvas.Style{Bold: true}})
}

func (r *reference) entry(name, meaning string, indent int) {
	if r.W < 2*indent || r.Width(name)+2 > indent {
		r.page.Add(r.Canvas, canvas.Row{Indent: 1, Text: name + " " + meaning})
		return
	}
	r.page.Add(r.Canvas, canvas.Row{Lead: " " + name, LeadStyle: r.Accent, Indent: indent, Text: meaning})
}

func (r *reference) terms(heading string, terms []glossary.Term) {
	if len(terms) > 0 {
		r.heading(heading)
	}
	for _, t := range terms {
		r.entry(t.Name, t.Meaning, 18)
	}
}

func newHelp(m *model) dialog {
	return &reading{title: "Help", page: func(c canvas.Canvas) canvas.Page {
		r := reference{Canvas: c}
		for _, g := range m.keys {
			r.heading(g.title)
			for _, b := range g.bindings {
				var keys []string
				for name := range strings.FieldsSeq(b.Help().Key) {
					keys = append(keys, words.Key(name))
				}
				r.entry(strings.Join(keys, " "), b.Help().Desc, 22)
			}
		}
		return r.page
	}}
}

// newGlossary puts first the terms of the sentence, and then those elsewhere on the screen.
func newGlossary(m *model) dialog {
	var said []glossary.Term
	if m.scene.Running() && m.chrome().narration.H > 0 {
		said = glossary.In(m.sentence(m.scene, m.scene.Sentence), func(s string) string { return s })
	}
	shown := glossary.In(ansi.Strip(m.painter.latest.String()), m.theme.Spell)
	others := without(without(glossary.Terms(), shown), said)
	shown = without(shown, said)
	return &reading{title: "Glossary", page: func(c canvas.Canvas) canvas.Page {
		r := reference{Canvas: c}
		r.terms("In the sentence", said)
		r.terms("On the screen", shown)
		r.terms("Elsewhere", others)
		return r.page
	}}
}

func without(terms, these []glossary.Term) []glossary.Term {
	return slices.DeleteFunc(terms, func(t glossary.Term) bool {
		return slices.ContainsFunc(these, func(u glossary.Term) bool { return u.Name == t.Name })
	})
}
