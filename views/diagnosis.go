package views

import (
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/words"
)

// markFindings points at whatever is most in the way: the lines that prove
// infeasibility, else the entries that must vanish, else the bottleneck.
func (f *figure) markFindings() {
	s := f.s
	var rows, cols []int
	switch d := s.Diagnosis; {
	case d.EmptyRows != nil || d.EmptyCols != nil:
		rows, cols = d.EmptyRows, d.EmptyCols
	case d.ShortRows != nil:
		c, _ := explain.Shortest(d)
		rows, cols = c.Rows, c.Cols
	case d.Verdict == engine.Limit:
		f.flagged = explain.Vanishing(s.Setup)
		return
	case s.Convergence != nil && explain.Bottlenecked(*s.Convergence):
		rows, cols = s.Convergence.Cut.Rows, s.Convergence.Cut.Cols
	default:
		return
	}
	f.rowMarks, f.colMarks = explain.Members(rows, s.Setup.Table.Rows), explain.Members(cols, s.Setup.Table.Cols)
}

func (f *figure) legend() string {
	switch {
	case f.flagged != nil:
		return "× must vanish"
	case f.rowMarks != nil && f.s.Diagnosis.Verdict == engine.Infeasible:
		return "marked: the lines at fault"
	case f.rowMarks != nil:
		return "marked: one side of the cut"
	}
	return ""
}

// blockOrder places lines by their block, with the marked ones together. A
// counting sort keeps that quick enough to do for every frame.
func blockOrder(n, blocks int, block []int32, marks []bool, markedFirst bool) []int {
	key := func(k int) (key int) {
		if block != nil {
			key = 2 * int(block[k]+1)
		}
		if marks != nil && marks[k] != markedFirst {
			key++
		}
		return key
	}
	next, place := make([]int, 2*blocks+3), make([]int, n)
	for k := range n {
		next[key(k)+1]++
	}
	for k := 1; k < len(next); k++ {
		next[k] += next[k-1]
	}
	for k := range n {
		place[k] = next[key(k)]
		next[key(k)]++
	}
	return place
}

func (p *pane) blocks() {
	f, d := wholeFigure(p.s), p.s.Diagnosis
	if f.markFindings(); d.Verdict != engine.Exact {
		f.layer = scene.OriginalLayer
	}
	markedFirst := f.rowMarks != nil && f.rowMarks[0] // which moves the fewest lines
	f.rowPlace = blockOrder(f.window.Rows, d.Blocks, d.RowBlock, f.rowMarks, markedFirst)
	f.colPlace = blockOrder(f.window.Cols, d.Blocks, d.ColBlock, f.colMarks, markedFirst)
	f.draw(p.open("Block form"))
	if d.Blocks > 0 {
		p.note(words.Counted(d.Blocks, "block", "blocks"))
	}
	switch legend := f.legend(); {
	case slices.IsSorted(f.rowPlace) && slices.IsSorted(f.colPlace):
		p.footnote(legend)
	case legend == "":
		p.footnote("lines reordered")
	default:
		p.footnote(legend+" · lines reordered", legend)
	}
}

func verdictStyle(t *canvas.Theme, v engine.Verdict) canvas.Style {
	return [...]canvas.Style{t.Green, t.Yellow, t.Red}[v]
}

func verdictPage(c canvas.Canvas, s *scene.Scene) (page canvas.Page) {
	say := func(text string, style canvas.Style) { page.Add(c, canvas.Row{Text: text, Style: style}) }
	list := func(texts []string) {
		for _, text := range texts {
			page.Add(c, canvas.Row{Indent: 2, Lead: "•", LeadStyle: c.Dim, Text: text})
		}
	}
	say(s.Report.Headline, verdictStyle(c.Theme, s.Diagnosis.Verdict).Bolder())
	if remedy := s.Report.Remedy; remedy != nil {
		say("Press f to "+remedy.Does+".", c.Accent.Bolder())
	}
	list(s.Report.Reasons)
	if s.Report.Advice != "" {
		list([]string{s.Report.Advice})
	}

	say("", canvas.Style{})
	say("Why is it slow?", canvas.Style{Bold: true})
	switch {
	case s.Diagnosis.Verdict == engine.Infeasible:
		list([]string{"f has no minimum. The error settles above 0 while the factors travel for ever: this plateau will not end."})
	case s.Convergence != nil:
		list(explain.Speed(s.Setup, *s.Convergence, s.Epsilon()))
	case s.Unexplained != "":
		say(words.Capital(s.Unexplained)+".", c.Dim)
	default:
		say("Solving, then measuring the spectrum…", c.Dim)
	}
	if len(s.Setup.Notes) > 0 {
		say("", canvas.Style{})
		say("How the input was read", canvas.Style{Bold: true})
		list(s.Setup.Notes)
	}
	return page
}

func (p *pane) verdict() {
	c := p.open("Verdict").Padded()
	if limit := verdictPage(c, p.s).Draw(c, p.s.Scroll); p.s.Scroll < limit {
		canvas.Footnote(p.Canvas, p.Accent, "↓ more")
	}
}

// VerdictScroll returns how far the Verdict pane can scroll on its canvas.
func VerdictScroll(c canvas.Canvas, s *scene.Scene) int {
	inner := c.Sub(1, 1, c.W-2, c.H-2).Padded()
	return max(len(verdictPage(inner, s))-inner.H, 0)
}
