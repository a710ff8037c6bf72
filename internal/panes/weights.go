package panes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/chart"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Weights shows the rounds of the present MWU call: the weights after each, and their average step nearing the box.
var Weights = scene.NewPane("weights", needsRounds("MWU weights", drawWeights))

func drawWeights(p *scene.Frame) {
	c, call := p.Open("MWU weights"), p.Scene.Call
	noteRound(p, call)
	rows := max(c.H-2, 1)
	if c.H >= 12 {
		rows = c.H / 2
		drawApproach(c.Below(rows), p.Scene)
	} else {
		drawApproachLine(c.Below(rows), p.Scene)
	}
	h := newWeightHistory(c.Sub(0, 0, c.W, rows), p.Scene)
	if h.headed {
		h.headGroup(c)
	}
	h.draw()
	h.drawKey(p.Sub(1, p.H-1, p.W-2, 1))
}

// weightHistory has a band for each round, from the top down, over the heatmap's columns, or a recursion's own.
type weightHistory struct {
	chart.Columns
	s      *scene.Scene
	rounds []scene.Round
	group  []int // a recursion's columns, in order; otherwise nil
	headed bool  // the row above the area names them
	named  bool  // there is a row to name the heaviest column in

	perCell, pixels int     // pixels down, in a cell and in all
	top             float64 // the weight with the strongest colour
}

func newWeightHistory(c canvas.Canvas, s *scene.Scene) weightHistory {
	h := weightHistory{Columns: chart.NewColumns(c, s.Setup.Table.Cols), s: s, rounds: s.Call.Rounds(), perCell: 2}
	if s.Call.Outer != nil {
		h.group = slices.Sorted(slices.Values(s.Call.Solved.Columns))
		h.Columns = chart.NewColumns(c, len(h.group))
		if c.H >= 5 && h.Axis.Pixels >= 2*len(h.group) {
			h.headed = true
			c = c.Below(1)
			h.Area = c
		}
	}
	if c.Shaded() {
		h.perCell = 1
	}
	rows := c.H
	if c.H >= 4 || len(h.rounds) < c.H {
		h.named = true
		rows--
	}
	h.pixels = rows * h.perCell
	if len(h.rounds) <= rows { // whole rows, of one height until the room runs out
		h.pixels = len(h.rounds) * h.perCell * chart.Clamp(rows/max(len(h.rounds), 4), 1, 2)
	}
	h.top = 2
	for _, r := range h.rounds {
		h.top = max(h.top, heaviest(r).Value)
	}
	return h
}

// place returns a column's position along the axis.
func (h weightHistory) place(column int) int {
	if h.group == nil {
		return column
	}
	k, _ := slices.BinarySearch(h.group, column)
	return k
}

// headGroup names a recursion's columns above their bands.
func (h weightHistory) headGroup(c canvas.Canvas) {
	for k, j := range h.group {
		from, to := h.Axis.Span(k)
		label := c.Fit(h.s.Setup.Label(setup.Cols, j), to-from-1)
		c.Text(h.Left+h.Axis.Middle(k)-(c.Width(label)-1)/2, 0, label, c.Dim)
	}
	c.Line(h.Left+h.Axis.Pixels+1, 0, "column", c.Dim)
}

func heaviest(r scene.Round) scene.Weight {
	return slices.MaxFunc(r.Weights, func(a, b scene.Weight) int { return cmp.Compare(a.Value, b.Value) })
}

// roundAt returns the index of the round in a row of pixels: the last, if several share it.
func (h weightHistory) roundAt(pixel int) int { return ((pixel+1)*len(h.rounds) - 1) / h.pixels }

// tilt puts the floor of ½ at -1, a weight of 1 at 0, and the top at 1. The root brings out small changes.
func (h weightHistory) tilt(w float64) float64 {
	if w < 1 {
		return -math.Pow(-math.Log2(w), 0.75)
	}
	return math.Pow(math.Log(w)/math.Log(h.top), 0.75)
}

func (h weightHistory) pooled(pixel int) []float64 {
	w := h.rounds[h.roundAt(pixel)].Weights
	return h.Pool(len(w), func(k int) int { return h.place(w[k].Column) }, func(k int) float64 { return w[k].Value })
}

// swatch returns the cell that shows one weight above another.
func (h weightHistory) swatch(upper, lower float64) (string, canvas.Style) {
	t, tilt := h.Area.Theme, h.tilt(lower)
	switch {
	case !t.Shaded():
		return "▀", canvas.Style{Fg: t.Tilt(h.tilt(upper)), Bg: t.Tilt(tilt)}
	case tilt < -0.6:
		return "_", t.Blue
	case tilt < -0.15:
		return "-", t.Blue
	case tilt < 0.15:
		return "·", t.Dim
	}
	return t.Shade(0.2 + 0.8*tilt), t.Orange
}

func (h weightHistory) draw() {
	c, rows := h.Area, h.pixels/h.perCell
	shown, from := -1, 1 // the index of the last round that has its label, and the next number
	for y := range rows {
		last := (y+1)*h.perCell - 1
		upper, lower := h.pooled(y*h.perCell), h.pooled(last)
		for x := range h.Axis.Pixels {
			if bin := h.Axis.BinAt(x); !math.IsNaN(lower[bin]) {
				glyph, style := h.swatch(upper[bin], lower[bin])
				c.Set(h.Left+x, y, glyph, style)
			}
		}
		if k := h.roundAt(last); k > shown {
			h.label(c.Sub(h.Left+h.Axis.Pixels+1, y, c.W, 1), from, h.rounds[shown+1:k+1])
			shown = k
			from = h.rounds[k].Number + 1
		}
	}
	if h.named {
		h.nameHeaviest(c.Sub(0, rows, c.W, 1))
	}
}

// label numbers a row by its rounds, and marks it with what befell any of them.
func (h weightHistory) label(c canvas.Canvas, from int, rounds []scene.Round) {
	var marks scene.Marks
	for _, r := range rounds {
		marks |= r.Marks | r.Skipped
	}
	number := rounds[len(rounds)-1].Number
	style := c.Dim
	if number == h.s.Call.Round.Number {
		style = canvas.Style{Bold: true}
	}
	x := 0
	for _, m := range roundMarks {
		if marks.Has(m.mark) {
			c.Set(x, 0, m.glyph, c.Tint(m.hue).Bolder())
			x++
		}
	}
	if h.s.Call.Marks() != 0 {
		x = max(x, 2)
	}
	text := words.Count(number)
	several := text
	if from < number {
		several = words.Count(from) + "–" + text
	}
	if from == 1 {
		several = c.First(c.W-x, "round "+several, several)
	}
	c.Line(x, 0, cmp.Or(c.First(c.W-x, several), text), style)
}

func (h weightHistory) nameHeaviest(c canvas.Canvas) {
	w := heaviest(h.s.Call.Round)
	if words.Brief(w.Value) == "1" { // the weights average 1, so none stands out
		c.Line(1, 0, c.First(c.W-1, "every column has weight 1", "every weight is 1"), c.Dim)
		return
	}
	x, name, value := h.Left+h.Axis.Middle(h.place(w.Column)), columnName(h.s, w.Column), words.Brief(w.Value)
	room := max(x-1, c.W-x-2)
	label := c.Fit(h.s.Setup.Label(setup.Cols, w.Column), room-len(value)-2)
	text := c.First(room, name+" is heaviest: weight "+value, name+" weighs "+value, name+": "+value, label+": "+value)
	c.Set(x, 0, "↑", c.Orange.Bolder())
	if x+2+c.Width(text) <= c.W {
		c.Text(x+2, 0, text, c.Orange)
	} else {
		c.Right(x-1, 0, text, c.Orange)
	}
}

// drawKey writes the scale into the border, and then as much else as fits.
func (h weightHistory) drawKey(c canvas.Canvas) {
	x := 0
	add := func(text string, style canvas.Style) {
		if x+c.Width(text)+1 <= c.W {
			x = c.Text(x, 0, text+" ", style)
		}
	}
	call := h.s.Call
	if !h.named {
		w := heaviest(call.Round)
		add(" "+c.Fit("column "+h.s.Setup.Label(setup.Cols, w.Column), 14)+": "+words.Number(w.Value, 2), c.Orange)
	}
	if c.W >= 60 {
		add(" weight", c.Dim)
	} else {
		add("", c.Dim)
	}
	for _, w := range []float64{0.5, 1, h.top} {
		if glyph, style := h.swatch(w, w); x+6 <= c.W {
			c.Set(x, 0, glyph, style)
			x++
			add(" "+words.Number(w, 2), c.Dim)
		}
	}
	if len(h.rounds) < call.Round.Number || len(h.rounds) > h.pixels {
		shown := min(len(h.rounds), h.pixels)
		add(c.First(c.W-x-1,
			fmt.Sprintf("· %d of %s rounds shown", shown, words.Count(call.Round.Number)), "· thinned"), c.Dim)
	}
	for _, m := range roundMarks {
		if call.Marks().Has(m.mark) {
			add(m.glyph+" "+m.name, c.Tint(m.hue))
		}
	}
	if h.Axis.Count > h.Axis.Pixels {
		add(c.First(c.W-x-1, "· a cell shows the heaviest of its columns", "· pooled"), c.Dim)
	}
}

// canTruncate reports whether the ball reaches the cap, given in units of R.
// With w ≥ ½ it keeps every |δ−α| within √(2n)·R.
func canTruncate(n int, limit float64) bool { return math.Sqrt(2*float64(n)) > limit }

func explainPaperProfile(p *scene.Frame) {
	n, v := p.Scene.Setup.Table.Cols, p.Scene.Event.Vars
	ball, limit := math.Sqrt(2*float64(n))*v.Radius, v.Rho+1
	if p.Scene.Options.Profile != engine.Paper || v.Rho == 0 || canTruncate(n, limit/v.Radius) {
		return
	}
	p.Sub(1, p.H-1, p.W-2, 1).Fill("─", p.Border)
	canvas.Footnote(p.Canvas, p.Yellow,
		fmt.Sprintf("no truncation: the ball keeps |δ−α| ≤ %.2g, far below the cap ρ+1 = %.3g", ball, limit),
		fmt.Sprintf("no truncation: ball ≤ %.2g < cap %.3g", ball, limit),
		"the ball is inside the cap")
}
