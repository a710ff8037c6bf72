package panes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Steps shows a round's steps from the largest down, and what MWUfull does with those that stand out.
var Steps = scene.NewPane("steps", needsRounds("Steps by size", drawSteps))

func drawSteps(p *scene.Frame) {
	c, call := p.Open("Steps by size").Padded(), p.Scene.Call.Root()
	noteRound(p, call)
	story := stepStory(c, p.Scene, false)
	if len(story) > c.H/3 {
		story = stepStory(c, p.Scene, true)
	}
	story = story[:min(len(story), max(c.H-5, 0))]
	story.Draw(c.Below(c.H-len(story)), 0)
	newStepChart(c.Sub(0, 0, c.W, c.H-len(story)), p.Scene).draw()
	if call.Solved.Center != nil && call.Outliers != nil {
		p.Footnote("bars are |δ|, as the gap is; the box and the cap count from α", "bars are |δ|, not |δ−α|")
	} else {
		p.Footnote("each column's step, in half-widths R of the box", "R: the box's half-width")
	}
}

// stepBar is a column's step, in units of R.
type stepBar struct {
	column int
	size   float64 // as the ball gave it
	now    float64 // with a recursion's answer in its place
	counts float64 // what truncation leaves of that
}

// largestSteps returns the bars of the round's largest steps, in order.
func largestSteps(s *scene.Scene, count int) (bars []stepBar) {
	call := s.Call.Root()
	e := call.Solved
	size := func(j int, delta float64) float64 {
		if e.Center != nil && call.Outliers == nil { // line 5 ranks |δ| itself
			delta -= e.Center[j]
		}
		return math.Abs(delta) / e.Vars.Radius
	}
	for j, delta := range e.Delta {
		bar := stepBar{column: j, size: size(j, delta)}
		if e.Weights[j] == 0 || len(bars) == count && bar.size <= bars[count-1].size {
			continue
		}
		k, _ := slices.BinarySearchFunc(bars, bar, func(a, b stepBar) int {
			return cmp.Or(cmp.Compare(b.size, a.size), a.column-b.column)
		})
		bars = slices.Insert(bars, k, bar)
		bars = bars[:min(len(bars), count)]
	}
	for k := range bars {
		bar := &bars[k]
		delta := call.Step[bar.column]
		if at := slices.Index(s.Call.Latest.Columns, bar.column); at >= 0 && s.Call.Outer != nil {
			delta = s.Call.Latest.Delta[at]
		}
		bar.now = size(bar.column, delta)
		bar.counts = bar.now
		if call.Round.Marks.Has(scene.Truncated) {
			if e.Center != nil {
				delta -= e.Center[bar.column]
			}
			bar.counts -= max(math.Abs(delta)-e.Vars.Cap, 0) / e.Vars.Radius
		}
	}
	return bars
}

// stepChart has a row of headings, and then a bar in each row.
type stepChart struct {
	c    canvas.Canvas
	s    *scene.Scene
	call *scene.Call
	bars []stepBar

	left   int     // where the bars start
	perBox float64 // cells for each R
	cap    float64 // in units of R; 0 if there is none, or the ball cannot reach it
}

func newStepChart(c canvas.Canvas, s *scene.Scene) stepChart {
	call := s.Call.Root()
	ch := stepChart{c: c, s: s, call: call, bars: largestSteps(s, len(call.Outliers)+max(c.H, 1))}
	if v := call.Solved.Vars; canTruncate(call.Size, v.Cap/v.Radius) {
		ch.cap = v.Cap / v.Radius
	}
	ch.left = len("col")
	if c.W >= 50 {
		ch.left = len("column")
	}
	top := max(approachTop(call.Rounds()), 1.1*ch.cap, call.First.Reach)
	for _, bar := range ch.bars {
		ch.left = max(ch.left, min(c.Width(s.Setup.Label(setup.Cols, bar.column)), c.W/4))
		top = max(top, bar.size, bar.now)
	}
	ch.left++
	remarks := 7
	if ch.cap > 0 && c.W >= 70 {
		remarks = 24
	}
	ch.perBox = float64(max(c.W-ch.left-remarks, 1)) / top
	return ch
}

// x returns the first cell beyond a length.
func (ch stepChart) x(length float64) int { return ch.left + int(math.Round(length*ch.perBox)) }

func (ch stepChart) draw() {
	c, outliers := ch.c, len(ch.call.Outliers)
	c.Right(ch.left-1, 0, c.First(ch.left-1, "column", "col"), c.Dim)
	end := ch.guide(1, "box 1R", ch.left, c.Green)
	if ch.cap > 0 {
		ch.guide(ch.cap, "cap "+inBoxes(ch.cap), end+1, c.Red)
	}

	y := 1
	if outliers > 0 {
		// The smallest outlier and the largest of the rest always show: the gap lies between them.
		room := max(c.H-5, 1)
		for k, bar := range ch.bars[:outliers] {
			switch {
			case outliers <= room || k < room-2 || k == outliers-1:
				y = ch.drawBar(y, bar, true)
			case k == room-2:
				y = ch.drawRemark(y, fmt.Sprintf("… %d more outliers", outliers-room+1))
			}
		}
		y = ch.drawGap(y, ch.bars[outliers].size, ch.bars[outliers-1].size)
	}
	for k := outliers; k < len(ch.bars) && y < c.H; k++ {
		if rest := ch.call.Size - k; y == c.H-1 && rest > 1 && k > outliers {
			ch.drawRemark(y, fmt.Sprintf("… %s more, up to %s", words.Count(rest), inBoxes(ch.bars[k].size)))
			break
		}
		y = ch.drawBar(y, ch.bars[k], false)
	}
}

// guide draws a line down the chart, and returns where its heading ends.
func (ch stepChart) guide(length float64, heading string, from int, style canvas.Style) int {
	c, x := ch.c, ch.x(length)
	rows := min(ch.call.Size+min(len(ch.call.Outliers), 1), c.H-1)
	c.Sub(x, 1, 1, rows).Fill("▏", style)
	return c.Text(max(min(x-3, c.W-c.Width(heading)), from), 0, heading, style)
}

func (ch stepChart) drawRemark(y int, text string) (next int) {
	ch.c.Line(ch.left, y, text, ch.c.Dim)
	return y + 1
}

func (ch stepChart) drawGap(y int, from, to float64) (next int) {
	c := ch.c
	left, right := ch.x(from), max(ch.x(to)-1, ch.x(from)+1)
	style := canvas.Style{Bold: true}
	c.Sub(left, y, right-left, 1).Fill("─", style)
	c.Set(left, y, "◀", style)
	c.Set(right, y, "▶", style)
	text := " gap " + inBoxes(to-from) + " "
	if w := c.Width(text); w+2 <= right-left {
		c.Text((left+right+1-w)/2, y, text, style)
	} else {
		c.Line(right+1, y, text, style)
	}
	return y + 1
}

func (ch stepChart) drawBar(y int, bar stepBar, outlier bool) (next int) {
	c := ch.c
	style, name, remark := c.Pink, c.Dim, c.Dim
	if outlier {
		_, style = stepMark(c.Theme, ch.call.Round)
		name, remark = style.Bolder(), style
	}
	c.Right(ch.left-1, y, c.Fit(ch.s.Setup.Label(setup.Cols, bar.column), ch.left-1), name)
	span := func(from, to float64, glyph string, style canvas.Style) {
		c.Sub(ch.x(from), y, ch.x(to)-ch.x(from), 1).Fill(glyph, style)
	}
	c.Set(ch.left, y, "▏", style)
	span(0, bar.counts, "▇", style)
	span(bar.now, bar.size, "·", style)
	if box := ch.x(1); box >= ch.x(bar.now) { // the dots must not hide whether the answer fits the box
		c.Set(box, y, "▏", c.Green)
	}

	size, now := inBoxes(bar.size), inBoxes(bar.now)
	texts, inset := []string{size}, ""
	switch {
	case bar.counts < bar.now:
		span(bar.counts, bar.now, "▒", c.Red)
		c.Set(min(ch.x(bar.counts), ch.x(bar.now)-1), y, "▒", c.Red) // however little is clipped
		inset = "counts as " + inBoxes(ch.cap)
		texts, remark = []string{now + " " + inset, now}, c.Red.Bolder()
	case bar.now != bar.size:
		inset = "→ " + now + " alone"
		texts = []string{size + " " + inset, size}
	}
	x := ch.x(max(bar.size, bar.now)) + 1
	if box := ch.x(1); x <= box && x+c.Width(size) > box { // keep the box's line whole
		x = box + 1
	}
	text := c.First(c.W-x, texts...)
	c.Text(x, y, text, remark)
	switch {
	case inset == "" || strings.HasSuffix(text, inset):
	case bar.counts < bar.now:
		c.Text(max(ch.x(bar.counts)-c.Width(inset)-1, ch.left), y, inset, style.Reversed())
	default:
		c.Text(ch.x(bar.now), y, " "+now+" alone ", style.Bolder())
	}
	return y + 1
}

// stepStory says what has been done to the round so far, at length or briefly.
func stepStory(c canvas.Canvas, s *scene.Scene, briefly bool) (page canvas.Page) {
	call := s.Call.Root()
	add := func(m roundMark, long, short string) {
		if briefly {
			long = short
		}
		style := c.Tint(m.hue)
		page.Add(c, canvas.Row{Lead: m.glyph, LeadStyle: style.Bolder(), Indent: 2, Text: long, Style: style})
	}
	cut, recursed, truncated := roundMarks[0], roundMarks[1], roundMarks[2]
	group := s.Setup.Lines(setup.Cols, slices.Sorted(slices.Values(call.Outliers)))
	them := words.Plural(len(call.Outliers), "it", "them")
	marks := call.Round.Marks
	switch {
	case marks.Has(scene.Cut):
		add(cut, fmt.Sprintf("Cut: a gap sets %s apart, but f is not flat that way. The round stays out of the "+
			"average, and the direction is noted.", group), "Cut: the round stays out of the average.")
	case marks.Has(scene.Recursed) && !call.Spliced:
		add(recursed, fmt.Sprintf("Recursion: a gap sets %s apart, and f is nearly flat that way. So MWUbasic "+
			"solves %s alone.", group, them), "Recursion: MWUbasic solves "+group+" alone.")
	case marks.Has(scene.Recursed):
		add(recursed, fmt.Sprintf("Recursion: MWUbasic solved %s alone. Its answer replaces the dotted step.", group),
			"Recursion: its answer replaces the dotted step.")
	}
	v := call.Solved.Vars
	if marks.Has(scene.Truncated) {
		add(truncated, fmt.Sprintf("Truncation: the weights count no step as more than the cap, %s.",
			explain.Boxes(v.Cap, v)), "Truncation: weights ignore ▒, past the cap.")
	}
	if call.Latest.Kind == engine.KindExitCut {
		add(cut, fmt.Sprintf("%d of %d rounds were cut: too many to average. The step is their noted directions.",
			call.Latest.Vars.Cuts, call.Round.Number), "Too many cuts: their directions are the step.")
	}
	if len(page) > 0 {
		return page
	}
	text := "Every step fits the box."
	if call.Round.Step.Reach > 1 {
		text = "The longer a column's step, the more weight it gains."
	}
	page.Add(c, canvas.Row{Text: text, Style: c.Dim})
	return page
}
