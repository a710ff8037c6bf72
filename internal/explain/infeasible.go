package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

func infeasible(s *setup.Setup, d engine.Diagnosis) Report {
	wrong := wrongSigns(s, &d)
	r := obstacle(s, d, wrong != nil)
	r.Headline = "Not scalable: no factors can meet the targets."
	if s.Holds() {
		r.Reasons = append(r.Reasons, "These amounts and entries are what is left once the held cells are taken out.")
	}
	if wrong != nil {
		r.Reasons = append(r.Reasons, wrong...)
		r.Advice = strings.TrimSpace(r.Advice + " No factor changes a sign, so correct such a target or an entry.")
	}
	if s.Power() != 1 {
		r.Reasons = append(r.Reasons, fmt.Sprintf("These amounts are sums of the targets to the power %g.", s.Power()))
	}
	return r
}

// obstacle tells what to mend first. A shortage is told only when there is no plainer fault.
func obstacle(s *setup.Setup, d engine.Diagnosis, hasWrongSigns bool) (r Report) {
	switch {
	case len(d.EmptyRows)+len(d.EmptyCols) > 0:
		r = emptiness(s, d)
		if d.UnequalTotals {
			r.Reasons = append(unequalTotals(s, d).Reasons, r.Reasons...)
		}
	case d.UnequalTotals:
		r = unequalTotals(s, d)
	case hasWrongSigns:
	case s.Spec.Signed:
		r.Reasons, r.Advice = shortageSigned(s, d)
	case s.Spec.HiC: // its targets are not the user's to change
		r.Reasons, _ = shortage(s, d)
		r.Advice = "These bins meet too few others. Mask them with a higher --min-nonzeros, or use wider bins."
	default:
		r = shortageWithRemedy(s, d)
	}
	return r
}

func unequalTotals(s *setup.Setup, d engine.Diagnosis) Report {
	rows, cols := words.Distinct(d.RowTotal, d.ColTotal)
	side := sideToChange(s, setup.Rows)
	return Report{
		Reasons: []string{fmt.Sprintf("The rows total %s but the columns total %s.", rows, cols)},
		Advice:  "Correct a target, or bring one side to the other's total with --rescale rows or --rescale cols.",
		Remedy: &Remedy{
			fmt.Sprintf("rescale the %s targets", side.Noun()),
			func(spec *setup.Spec) { spec.Rescale = side },
		},
	}
}

func emptiness(s *setup.Setup, d engine.Diagnosis) Report {
	rowTargets, colTargets := s.Problem.Targets()
	r := Report{
		Reasons: slices.Concat(
			emptyLines(s, setup.Rows, d.EmptyRows, rowTargets),
			emptyLines(s, setup.Cols, d.EmptyCols, colTargets)),
		Advice: "Leave the empty lines out with --drop-empty; the others keep their numbers.",
	}
	if s.Holds() {
		r.Advice += " A line whose cells are all held must meet its target with those."
	}
	if !s.Spec.DropEmpty {
		r.Remedy = &Remedy{"drop the empty lines", func(spec *setup.Spec) { spec.DropEmpty = true }}
	}
	return r
}

func emptyLines(s *setup.Setup, side setup.Side, lines []int, targets []float64) []string {
	if len(lines) == 0 {
		return nil
	}
	need := 0.0
	for _, k := range lines {
		need += targets[k]
	}
	lines = s.Behind(side, lines)
	return []string{fmt.Sprintf("%s %s %s and %s no entries.", words.Capital(s.Lines(side, lines)),
		words.Plural(len(lines), "needs", "need"), words.Number(need, 6), words.Plural(len(lines), "has", "have"))}
}

func shortageWithRemedy(s *setup.Setup, d engine.Diagnosis) Report {
	reasons, advice := shortage(s, d)
	side := sideToChange(s, setup.Cols)
	return Report{
		Reasons: reasons,
		Advice:  advice + fmt.Sprintf(" Or let --nearest %v find the least change that works.", side),
		Remedy: &Remedy{
			fmt.Sprintf("take the nearest %s targets that can be met", side.Noun()),
			func(spec *setup.Spec) { spec.Nearest = side },
		},
	}
}

// sideToChange spares the target that was just typed.
func sideToChange(s *setup.Setup, usual setup.Side) setup.Side {
	if edits := s.Spec.Edits; len(edits) > 0 && edits[len(edits)-1].Target == usual {
		return usual.Other()
	}
	return usual
}

// Shortest returns the certificate with fewer lines, and the side that is short in it.
func Shortest(d engine.Diagnosis) (*engine.Certificate, setup.Side) {
	if d.ShortRows == nil {
		return nil, setup.Neither
	}
	rows, cols := d.ShortRows, d.ShortCols
	if 2*(len(cols.Rows)+len(cols.Cols)) < len(rows.Rows)+len(rows.Cols) || rows.RowTotal <= rows.ColTotal {
		return cols, setup.Cols
	}
	return d.ShortRows, setup.Rows
}

func shortage(s *setup.Setup, d engine.Diagnosis) (reasons []string, advice string) {
	c, side := Shortest(d)
	needy, others, need, have, verb := c.Rows, c.Cols, c.RowTotal, c.ColTotal, "take"
	if side == setup.Cols {
		needy, others, need, have, verb = c.Cols, c.Rows, c.ColTotal, c.RowTotal, "give"
	}
	needy, others = s.Behind(side, needy), s.Behind(side.Other(), others)
	needs, has := words.Distinct(need, have)
	reasons = []string{fmt.Sprintf("%s %s %s but %s only %s, which %s %s.",
		words.Capital(s.Lines(side, needy)), words.Plural(len(needy), "needs", "need"), needs,
		words.Plural(len(needy), "reaches", "reach"), s.Lines(side.Other(), others),
		verb+words.Plural(len(others), "s", ""), has)}
	if isolated(s, c) {
		reasons = append(reasons, "They form a block that shares no entry with the rest, so its own totals must agree.")
	}
	return reasons, fmt.Sprintf("Move %s of target away from %s, or towards %s, or add entries that lead elsewhere.",
		words.Number(need-have, 6), words.Plural(len(needy), "that "+side.Noun(), "those "+side.Noun()+"s"),
		words.Plural(len(others), "that "+side.Other().Noun(), "those "+side.Other().Noun()+"s"))
}

func isolated(s *setup.Setup, c *engine.Certificate) bool {
	rowIn, colIn := s.Members(setup.Rows, c.Rows), s.Members(setup.Cols, c.Cols)
	for i, inside := range rowIn {
		for j := range s.Row(i) {
			if colIn[j] != inside {
				return false
			}
		}
	}
	return true
}
