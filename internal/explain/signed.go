package explain

import (
	"fmt"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

// tightSigned is tightBlock: it says why some lines leave no room for a cell.
func tightSigned(s *setup.Setup, d engine.Diagnosis, row, col int) string {
	from := max(d.RowBlock[row], d.ColBlock[col])
	later := func(blocks []int32) (lines []int) {
		for k, b := range blocks {
			if b >= from {
				lines = append(lines, k)
			}
		}
		return lines
	}
	rows, cols := later(d.RowBlock), later(d.ColBlock)
	r, _ := s.Problem.Targets()
	total := 0.0
	for _, i := range rows {
		total += r[i]
	}
	return fmt.Sprintf("%s %s, and both sides total %s. That leaves no room for any other entry in these lines.",
		words.Capital(s.Lines(setup.Rows, rows)), confined(s, setup.Rows, rows, cols), words.Number(total, 6))
}

// confined says that some lines can get no more than the crossing lines have.
func confined(s *setup.Setup, side setup.Side, lines, crossing []int) string {
	return fmt.Sprintf("%s positive entries only in %s, which %s no negative entry in any other %s",
		words.Plural(len(lines), "has", "have"), s.Lines(side.Other(), crossing),
		words.Plural(len(crossing), "has", "have"), side.Noun())
}

// shortageSigned is shortage.
func shortageSigned(s *setup.Setup, d engine.Diagnosis) (reasons []string, advice string) {
	c, side := Shortest(d)
	needy, others, need, have := c.Rows, c.Cols, c.RowTotal, c.ColTotal
	if side == setup.Cols {
		needy, others, need, have = c.Cols, c.Rows, c.ColTotal, c.RowTotal
	}
	needs, has := words.Distinct(need, have)
	those := func(side setup.Side, lines []int) string {
		return words.Plural(len(lines), "that "+side.Noun(), "those "+side.Noun()+"s")
	}
	reasons = []string{
		fmt.Sprintf("%s %s %s but can add up to no more than %s.", words.Capital(s.Lines(side, needy)),
			words.Plural(len(needy), "needs", "need"), needs, has),
		fmt.Sprintf("%s %s and must total %s.",
			words.Plural(len(needy), "It", "They"), confined(s, side, needy, others), has),
	}
	return reasons, fmt.Sprintf("Move %s of target away from %s, or towards %s, or add entries that lead elsewhere.",
		words.Number(need-have, 6), those(side, needy), those(side.Other(), others))
}

// wrongSigns takes the lines that have entries, though none of their target's sign, out of those that d calls
// empty, and explains them.
func wrongSigns(s *setup.Setup, d *engine.Diagnosis) (reasons []string) {
	if !s.Problem.Signed() || d.EmptyRows == nil && d.EmptyCols == nil {
		return nil
	}
	start, err := s.Problem.Scale(nil)
	if err != nil {
		return nil
	}
	filledRows, filledCols := make([]bool, s.Table.Rows), make([]bool, s.Table.Cols)
	for i := range filledRows {
		for j := range start.Row(i) {
			filledRows[i] = true
			filledCols[j] = true
		}
	}
	sift := func(side setup.Side, lines []int, filled []bool, targets []float64) (empty []int) {
		for _, sign := range []string{"positive", "negative"} {
			wrong := slices.DeleteFunc(slices.Clone(lines), func(k int) bool {
				return !filled[k] || targets[k] < 0 != (sign == "negative")
			})
			if len(wrong) == 0 {
				continue
			}
			need := words.Plural(len(wrong), "needs "+words.Number(targets[wrong[0]], 6)+" but has",
				"need "+sign+" sums but have")
			reasons = append(reasons, fmt.Sprintf("%s %s no %s entry to add up to that.",
				words.Capital(s.Lines(side, wrong)), need, sign))
		}
		return slices.DeleteFunc(slices.Clone(lines), func(k int) bool { return filled[k] })
	}
	rows, cols := s.Problem.Targets()
	d.EmptyRows = sift(setup.Rows, d.EmptyRows, filledRows, rows)
	d.EmptyCols = sift(setup.Cols, d.EmptyCols, filledCols, cols)
	return reasons
}
