package cells

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/numeral"
)

// settlePercentages decides whether texts such as 20% are values or labels. They are values if one lies where no
// label does, or if the grid has no other numbers.
func (g *Grid) settlePercentages() {
	isPercent := func(t text) bool {
		number, found := numeral.CutPercent(t.s)
		return found && t.kind == kindWord && numeral.ReadBothWays(number).IsNumber()
	}
	if !slices.ContainsFunc(g.texts, isPercent) {
		return
	}
	inside := g.tally(area{0, g.rows.n, 0, sampleRows})[kindNumber] == 0
	for i := 1; i < min(g.rows.n, sampleRows) && !inside; i++ {
		_, right := g.extent(i)
		for j := 1; j < right && !inside; j++ {
			isKey := j == 1 && right == 3 && g.kind(i, 2) == kindNumber
			inside = !isKey && g.kind(i, j) == kindWord && isPercent(g.texts[g.at(i, j)-firstText])
		}
	}
	for k, t := range g.texts {
		if inside && isPercent(t) {
			g.texts[k].kind = kindNumber
		}
	}
}
