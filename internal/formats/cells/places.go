package cells

import (
	"fmt"
	"sort"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

func (g *Grid) number(i int) int { return int(g.rows.at(i).number) }

// rowFrom returns the first row whose number is at least number.
func (g *Grid) rowFrom(number int) int {
	return sort.Search(g.rows.n, func(i int) bool { return g.number(i) >= number })
}

// gapAbove reports whether blank rows come between rows i-1 and i.
func (g *Grid) gapAbove(i int) bool { return i > 0 && g.number(i) > g.number(i-1)+1 }

// LineOf returns the line of the file on which the row with this number starts.
func (g *Grid) LineOf(number int) int { return number + sort.SearchInts(g.extraLines, number) }

func (g *Grid) rowName(i int) message.Place {
	if g.separator == 0 {
		return message.Place{Line: g.number(i), Name: fmt.Sprintf("row %d", g.number(i))}
	}
	return message.Line(g.LineOf(g.number(i)))
}

func (g *Grid) cellName(i, j int) message.Place {
	row := g.rowName(i)
	name := fmt.Sprintf("cell %s%d", reading.ColumnName(j), g.number(i))
	if g.separator != 0 {
		name = row.Name + ", " + name
	}
	return message.Place{Line: row.Line, Column: j + 1, Name: name}
}
