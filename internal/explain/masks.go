package explain

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// Masks says which lines are masked and why, in a sentence or two for each reason.
func Masks(s *setup.Setup) (sentences []string) {
	sides := []setup.Side{setup.Rows, setup.Cols}
	if s.Spec.HiC {
		sides = sides[:1] // a bin is a row and a column
	}
	for _, side := range sides {
		for _, reason := range setup.Reasons() {
			masks := slices.DeleteFunc(slices.Clone(s.Masks(side)), func(m setup.Mask) bool {
				return m.Reason != reason
			})
			if len(masks) > 0 {
				sentences = append(sentences, maskedFor(s, side, masks))
			}
		}
	}
	return sentences
}

func maskedFor(s *setup.Setup, side setup.Side, masks []setup.Mask) string {
	const mostNamed = 4
	noun := side.Noun()
	if s.Spec.HiC {
		noun = "bin"
	}
	var names []string
	for _, m := range masks[:min(len(masks), mostNamed)] {
		name := s.Label(side, m.Line)
		if figure := MaskFigure(m, m.Value); figure != "" {
			name += " (" + figure + ")"
		}
		names = append(names, name)
	}
	if len(masks) > mostNamed {
		names = append(names, words.Count(len(masks)-mostNamed)+" more")
	}
	m := masks[0]
	lead := words.Counted(len(masks), noun+" has", noun+"s have")
	switch m.Reason {
	case setup.Empty:
		return fmt.Sprintf("%s no entries that count: %s.", lead, words.List(names))
	case setup.FewNonzeros:
		return fmt.Sprintf("%s fewer than %s entries that count (--min-nonzeros): %s.",
			lead, MaskFigure(m, m.Least), words.List(names))
	case setup.LowSum:
		peers := "the median"
		if s.Spec.Bins != "" {
			peers = words.Plural(len(masks), "its", "their") + " chromosome's median"
		}
		return fmt.Sprintf("%s a sum under %s of %s, which is %g median deviations down on a log scale "+
			"(--mad-max): %s.",
			lead, MaskFigure(m, m.Least), peers, s.Spec.Filters().MadMax, words.List(names))
	default:
		return fmt.Sprintf("%s entries only where others are masked: %s.", lead, words.List(names))
	}
}

// MaskFigure writes the value or the limit of a mask, if its reason has any.
func MaskFigure(m setup.Mask, v float64) string {
	switch m.Reason {
	case setup.FewNonzeros:
		return words.Count(int(v))
	case setup.LowSum:
		return words.Number(100*v, 3) + "%"
	default:
		return ""
	}
}
