package panes

import (
	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// VerdictStyle is a verdict's colour.
func VerdictStyle(t *canvas.Theme, v engine.Verdict) canvas.Style {
	return [...]canvas.Style{t.Green, t.Yellow, t.Red}[v]
}

func verdictPage(c canvas.Canvas, s *scene.Scene) (page canvas.Page) {
	say := func(text string, style canvas.Style) { page.Add(c, canvas.Row{Text: text, Style: style}) }
	list := func(texts []string) {
		for _, text := range texts {
			page.Add(c, canvas.Row{Indent: 2, Lead: "•", LeadStyle: c.Dim, Text: text})
		}
	}
	if s.Following() {
		say("Your run", canvas.Style{Bold: true})
		page = append(page, findingsPage(c, s)...)
		say("", canvas.Style{})
		say("The problem", canvas.Style{Bold: true})
	}
	if s.Setup.Changes != nil {
		say(s.Setup.TellChanges(), canvas.Style{})
	}
	say(s.Report.Headline, VerdictStyle(c.Theme, s.Diagnosis.Verdict).Bolder())
	if remedy := s.Report.Remedy; remedy != nil {
		say(words.Keyed("Press `f` to ")+remedy.Does+".", c.Accent.Bolder())
	}
	list(s.Report.Reasons)
	if s.Report.Advice != "" {
		list([]string{s.Report.Advice})
	}

	say("", canvas.Style{})
	say("How fast does it converge?", canvas.Style{Bold: true})
	switch {
	case s.Diagnosis.Verdict == engine.Infeasible:
		list([]string{"f has no minimum. The error settles above 0 while the factors travel for ever: " +
			"this plateau will not end."})
	case s.Convergence != nil:
		list(explain.Speed(s.Setup, *s.Convergence, s.Epsilon()))
	case s.Unexplained != "":
		say(words.Capital(s.Unexplained)+".", c.Dim)
	default:
		say("Solving, then measuring the spectrum…", c.Dim)
	}
	if masks := explain.Masks(s.Setup); masks != nil {
		say("", canvas.Style{})
		say("What is masked, and why", canvas.Style{Bold: true})
		list(masks)
		say(words.Keyed("Press `3` and move the cursor to look up any of them."), c.Dim)
	}
	notes := s.Setup.Notes
	if s.Setup.Reading.Summary != "" {
		notes = append([]string{s.Setup.ReadAs()}, notes...)
	}
	if len(notes) > 0 {
		say("", canvas.Style{})
		say("How the input was read", canvas.Style{Bold: true})
		list(notes)
	}
	return page
}

// Verdict says whether the matrix can be scaled, and why that is slow.
var Verdict = scene.NewPane("verdict", drawVerdict)

func drawVerdict(p *scene.Frame) {
	c := p.Open("Verdict").Padded()
	limit := verdictPage(c, p.Scene).Draw(c, p.Scene.Scroll)
	if p.Scene.Scroll < limit {
		canvas.Footnote(p.Canvas, p.Accent, "↓ more")
	}
}

// VerdictScroll returns how far the Verdict pane can scroll on its canvas.
func VerdictScroll(c canvas.Canvas, s *scene.Scene) int {
	inner := c.Sub(1, 1, c.W-2, c.H-2).Padded()
	return max(len(verdictPage(inner, s))-inner.H, 0)
}
