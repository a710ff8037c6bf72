package panes

import (
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/explain"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

type field struct{ name, value string }

// Inspector gives the numbers of the cell under the cursor.
var Inspector = scene.NewPane("inspector", drawInspector)

func drawInspector(p *scene.Frame) {
	s, c := p.Scene, p.Open("Cell").Padded()
	i, j, f := s.Viewport.Row, s.Viewport.Col, s.Factors()
	line := func(side setup.Side, k int, log float64) []field {
		name := field{side.Noun(), s.Setup.Label(side, k)}
		target, size := s.Setup.Target(side, k), s.Setup.Size(s.Scaled, side, k)
		sum := setup.Cancelled(s.Setup.Sum(s.Scaled, side, k), target, size)
		if why := whyOff(s.Setup, side, k); target == 0 && why != nil {
			return append([]field{name}, why...)
		}
		if target == 0 && math.IsInf(log, 0) {
			return []field{name, {"target", "0, switched off"}}
		}
		fields := []field{
			name,
			{"factor " + map[setup.Side]string{setup.Rows: "X", setup.Cols: "Y"}[side], words.Factor(log)},
			{"sum", words.Number(sum, 6)},
		}
		if s.Setup.Unknown(side, k) {
			return append(fields, field{"target", "free"})
		}
		off := miss(sum, target)
		if s.Setup.Problem.Signed() { // a share of the target would mean little
			off = signedMiss(sum-target, size)
		}
		return append(fields, field{"target", words.Number(target, 6)}, field{"off by", off})
	}
	column := line(setup.Cols, j, f.Cols[j])

	var groups [][]field
	if s.Viewport.Layer == scene.HessianLayer {
		groups = [][]field{
			{{"∇²f", words.Number(hessianAt(s, i, j), 5)}},
			line(setup.Cols, i, f.Cols[i]), column,
		}
	} else {
		entry := []field{
			{"original", words.Value(s.Setup.At(i, j))},
			{"scaled", words.Value(s.Setup.ScaledAt(f, i, j))},
		}
		between := s.Diagnosis.Verdict == engine.Limit && explain.Vanishes(s.Setup, s.Diagnosis, i, j)
		if _, isHeld := s.Setup.Held(i, j); isHeld {
			entry = append(entry, field{"fate", "held"})
		} else if s.Setup.Ignores(i, j) {
			entry = append(entry, field{"fate", "in no sum"})
		} else if between && s.Setup.At(i, j) != 0 {
			entry = append(entry, field{"fate", "must vanish"})
		}
		groups = [][]field{entry, line(setup.Rows, i, f.Rows[i]), column}
	}
	drawGroups(c, groups)
	p.Note(explain.Word(s.Diagnosis.Verdict))
	if edits := len(s.Setup.Spec.Edits); edits > 0 {
		p.Footnote(words.Counted(edits, "edit", "edits") + words.Keyed(" · `u` undoes"))
	}
}

// whyOff says which filter took a line out of the problem, with its figures.
func whyOff(s *setup.Setup, side setup.Side, k int) []field {
	m, masked := s.MaskOf(side, k)
	value, least := explain.MaskFigure(m, m.Value), explain.MaskFigure(m, m.Least)
	switch {
	case slices.Contains(s.Idle(), k):
		return []field{{"unmasked", "but empty"}}
	case !masked:
		return nil
	case m.Reason == setup.FewNonzeros:
		return []field{{"masked", "too thin"}, {"entries", value}, {"needs", least}}
	case m.Reason == setup.LowSum:
		return []field{{"masked", "low sum"}, {"÷ median", value}, {"needs", least}}
	case m.Reason == setup.LeftEmpty:
		return []field{{"masked", "left empty"}}
	}
	return []field{{"masked", "empty"}}
}

func miss(sum, target float64) string {
	if relative := sum/target - 1; math.Abs(relative) >= 1e-4 {
		return fmt.Sprintf("%+.3g%%", 100*relative)
	} else if math.Abs(relative) > 1e-14 {
		return fmt.Sprintf("%+.0e", relative)
	}
	return "0"
}

func signedMiss(miss, size float64) string {
	if math.Abs(miss) > 1e-14*size {
		return fmt.Sprintf("%+.3g", miss)
	}
	return "0"
}

// drawGroups gives each field a row in a tall pane, and each group a row in a flat one.
func drawGroups(c canvas.Canvas, groups [][]field) {
	y := 0
	spare := c.H + 1 - len(groups) - len(slices.Concat(groups...))
	for _, group := range groups {
		x := 0
		for _, f := range group {
			if c.H >= 15 {
				c.Text(0, y, f.name, c.Dim)
				indent := 9
				if spare > 0 && c.Fit(f.value, c.W-indent) != f.value { // a long label gets a row of its own
					indent = 0
					spare--
					y++
				}
				c.Line(indent, y, f.value, canvas.Style{Bold: true})
				y++
			} else {
				x = c.Text(x, y, f.name+" ", c.Dim)
				x = c.Text(x, y, c.Fit(f.value, 16), canvas.Style{Bold: true}) + 2
			}
		}
		y++
	}
}
