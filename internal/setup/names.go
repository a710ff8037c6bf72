package setup

import (
	"fmt"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/words"
)

// Base is the number of the first row and column: 1, unless the file counted from 0.
func (s *Setup) Base() int { return s.Table.Base() }

// Labels returns one side's raw labels, or nil.
func (s *Setup) Labels(side Side) []string {
	if side == Rows {
		return s.Table.RowLabels
	}
	return s.Table.ColLabels
}

// Label returns a line's printable label, or else its number.
func (s *Setup) Label(side Side, k int) string {
	if labels := s.Labels(side); labels != nil && labels[k] != "" {
		return ansi.Truncate(words.Printable(labels[k]), 40, "…")
	}
	return strconv.Itoa(k + s.Base())
}

// Cell names a cell, as in "entry (North, Rail)".
func (s *Setup) Cell(i, j int) string {
	return fmt.Sprintf("entry (%s, %s)", s.Label(Rows, i), s.Label(Cols, j))
}

// Lines names ascending rows or columns of Problem, as in "rows 1–16, 20 and 31".
func (s *Setup) Lines(side Side, lines []int) string {
	const most = 5
	lines = s.Behind(side, lines)
	var items []string
	k := 0
	for k < len(lines) && (len(items) < most || k == len(lines)-1) {
		end := k
		for s.Labels(side) == nil && end+1 < len(lines) && lines[end+1] == lines[end]+1 {
			end++
		}
		if end < k+2 {
			items = append(items, s.Label(side, lines[k]))
			k++
		} else {
			items = append(items, s.Label(side, lines[k])+"–"+s.Label(side, lines[end]))
			k = end + 1
		}
	}
	if k < len(lines) {
		items = append(items, words.Count(len(lines)-k)+" more")
	}
	return side.Noun() + words.Plural(len(lines), " ", "s ") + words.List(items)
}

// Members turns some lines of Problem into a flag for each of the user's lines on that side.
func (s *Setup) Members(side Side, lines []int) []bool {
	return members(s.Behind(side, lines), ofSide(side, s.Table.Rows, s.Table.Cols))
}

func members(lines []int, n int) []bool {
	in := make([]bool, n)
	for _, k := range lines {
		in[k] = true
	}
	return in
}
