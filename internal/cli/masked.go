package cli

import "github.com/matscale/matscale/internal/setup"

// maskedLine is a row or a column that a filter left out.
type maskedLine struct {
	Side   string   `json:"side"`
	Index  int      `json:"index"`
	Label  string   `json:"label,omitempty"`
	Reason string   `json:"reason"`
	Value  *float64 `json:"value,omitempty"`
	Least  *float64 `json:"least,omitempty"`
}

func maskedLines(s *setup.Setup) (lines []maskedLine) {
	for k, side := range []setup.Side{setup.Rows, setup.Cols} {
		for _, m := range s.Masks(side) {
			line := maskedLine{Side: []string{"row", "col"}[k], Index: m.Line + s.Base(), Reason: string(m.Reason)}
			if labels := s.Labels(side); labels != nil {
				line.Label = labels[m.Line]
			}
			if m.Least > 0 {
				line.Value = finite(m.Value)
				line.Least = finite(m.Least)
			}
			lines = append(lines, line)
		}
	}
	return lines
}
