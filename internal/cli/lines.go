package cli

import "github.com/matscale/matscale/internal/setup"

// namedLine is a row or a column, as the JSON gives it.
type namedLine struct {
	Side  string `json:"side"`
	Index int    `json:"index"`
	Label string `json:"label,omitempty"`
}

func nameLine(s *setup.Setup, side setup.Side, k int) namedLine {
	line := namedLine{Side: "row", Index: k + s.Base()}
	if side == setup.Cols {
		line.Side = "col"
	}
	if labels := s.Labels(side); labels != nil {
		line.Label = labels[k]
	}
	return line
}

// maskedLine is one that a filter left out.
type maskedLine struct {
	namedLine
	Reason string   `json:"reason"`
	Value  *float64 `json:"value,omitempty"`
	Least  *float64 `json:"least,omitempty"`
}

func maskedLines(s *setup.Setup) (lines []maskedLine) {
	for _, side := range []setup.Side{setup.Rows, setup.Cols} {
		for _, m := range s.Masks(side) {
			line := maskedLine{namedLine: nameLine(s, side, m.Line), Reason: string(m.Reason)}
			if m.Least > 0 {
				line.Value = finite(m.Value)
				line.Least = finite(m.Least)
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// changedTarget is one that --nearest moved.
type changedTarget struct {
	namedLine
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

func changedTargets(s *setup.Setup) (all []changedTarget) {
	for _, c := range s.Changes {
		all = append(all, changedTarget{nameLine(s, s.Spec.Nearest, c.Line), c.From, c.To})
	}
	return all
}
