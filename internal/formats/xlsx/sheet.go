package xlsx

import (
	"fmt"
	"iter"
	"sort"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/xlsx/formula"
)

// sheet is a worksheet. Its rows and columns count from 0.
type sheet struct {
	name, part string
	hidden     bool
	loaded     bool

	rows       []row // in order
	merged     []reading.Area
	hiddenCols []reading.Area
	arrays     []reading.Area // blocks that one unsaved formula fills
}

type row struct {
	index  int
	hidden bool
	cells  []cell // in order, without the empty ones
}

type cell struct {
	text    string   // as stored, so a date is its serial number
	pending *pending // nil unless it is a formula that was saved without its result
	col     int32
	kind    formula.Kind
}

func (c *cell) isEmpty() bool { return c.text == "" && c.pending == nil }

// isNumber holds for a number stored as text too.
func (c *cell) isNumber() bool {
	return c.kind == formula.Number || c.kind == formula.Boolean ||
		c.kind == formula.Text && numeral.ReadBothWays(c.text).IsNumber()
}

// rowsIn returns the stored rows that cross an area.
func (s *sheet) rowsIn(a reading.Area) []row {
	from := func(i int) int { return sort.Search(len(s.rows), func(k int) bool { return s.rows[k].index >= i }) }
	return s.rows[from(a.Top):from(a.Bottom)]
}

func (r row) cellsIn(a reading.Area) []cell {
	from := func(j int) int {
		return sort.Search(len(r.cells), func(k int) bool { return int(r.cells[k].col) >= j })
	}
	return r.cells[from(a.Left):from(a.Right)]
}

var everywhere = reading.Area{Bottom: formula.MaxRows, Right: formula.MaxColumns}

// cellsIn yields the stored cells of an area, each with its row.
func (s *sheet) cellsIn(a reading.Area) iter.Seq2[int, *cell] {
	return func(yield func(int, *cell) bool) {
		for _, r := range s.rowsIn(a) {
			cells := r.cellsIn(a)
			for k := range cells {
				if !yield(r.index, &cells[k]) {
					return
				}
			}
		}
	}
}

func oneCell(i, j int) reading.Area {
	return reading.Area{Top: i, Bottom: i + 1, Left: j, Right: j + 1}
}

func overlap(a, b reading.Area) bool {
	return a.Top < b.Bottom && b.Top < a.Bottom && a.Left < b.Right && b.Left < a.Right
}

func cellName(i, j int) string { return fmt.Sprint(reading.ColumnName(j), i+1) }

func areaName(a reading.Area) string {
	return cellName(a.Top, a.Left) + ":" + cellName(a.Bottom-1, a.Right-1)
}

func place(i, j int) message.Place {
	return message.Place{Line: i + 1, Column: j + 1, Name: "cell " + cellName(i, j)}
}
