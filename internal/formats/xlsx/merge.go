package xlsx

import (
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/xlsx/formula"
)

// maxMerged is stated in docs/input.md.
const maxMerged = 1 << 22

// merger copies each merged block's value to the lines of the table that the
// block crosses. A line with nothing of its own was merged for looks, and stays empty.
type merger struct {
	*book
	sheet     *sheet
	inColumn  []int // how many cells each column has, less titles and footnotes, which are alone in their rows
	top, left int   // the first row and the first column with a number
	copies    map[int][]cell
	steps     int

	numbers []reading.Area
	covered first
}

func (b *book) fillMerged(s *sheet) error {
	if len(s.merged) == 0 {
		return nil
	}
	m := &merger{book: b, sheet: s, copies: map[int][]cell{}}
	m.survey()
	for _, block := range s.merged {
		m.fill(block)
		if m.steps > maxMerged {
			return message.Errorf("the merged cells cover more than the limit of %d cells; unmerge them", maxMerged)
		}
	}
	for k, r := range s.rows {
		cells := slices.Concat(r.cells, m.copies[r.index])
		slices.SortStableFunc(cells, byColumn)
		s.rows[k].cells = slices.CompactFunc(cells, func(a, b cell) bool { return a.col == b.col })
	}
	b.job.Repeated = m.numbers
	if m.covered.count > 0 {
		b.job.Notef("read %s hidden under merged cells, starting at cell %s",
			message.Count(m.covered.count, "value", "values"), m.covered.name)
	}
	return nil
}

func (m *merger) survey() {
	m.inColumn = make([]int, formula.MaxColumns)
	m.top = formula.MaxRows
	m.left = formula.MaxColumns
	for _, r := range m.sheet.rows {
		if len(r.cells) < 2 {
			continue
		}
		for _, c := range r.cells {
			m.inColumn[c.col]++
			if int(c.col) < m.left && c.isNumber() {
				m.top = min(m.top, r.index)
				m.left = int(c.col)
			}
		}
	}
}

func (m *merger) fill(block reading.Area) {
	var value *cell
	for i, c := range m.sheet.cellsIn(block) {
		m.steps++
		if i == block.Top && int(c.col) == block.Left {
			value = c
		} else if value == nil || c.text != value.text {
			m.covered.add(cellName(i, int(c.col)))
		}
	}
	rows := m.sheet.rowsIn(block)
	m.steps += len(rows)
	if value == nil || m.isTitle(block, rows) {
		return
	}
	if m.isSideTitle(block, value, rows[0]) {
		m.job.Notef("skipped the title %s in the merged cells %s", message.Quote(value.text), areaName(block))
		value.text = ""
		return
	}
	if block.Left < m.left { // a row's label needs no copies beside it
		block.Right = block.Left + 1
	}
	if m.spread(*value, block, rows) > 1 && value.isNumber() && overlap(m.wanted(), block) {
		m.numbers = append(m.numbers, block)
	}
}

// spread returns how many cells have the value afterwards.
func (m *merger) spread(value cell, block reading.Area, rows []row) (filled int) {
	for _, r := range rows {
		// A heading needs no copies below it.
		if len(r.cells) == 0 || r.index > block.Top && r.index < m.top || m.steps > maxMerged {
			continue
		}
		m.steps += block.Right - block.Left
		for j := block.Left; j < block.Right; j++ {
			if m.inColumn[j] > 0 {
				value.col = int32(j)
				m.copies[r.index] = append(m.copies[r.index], value)
				filled++
			}
		}
	}
	return filled
}

// isTitle holds for a block that has its rows to itself, as a title or a footnote has.
func (m *merger) isTitle(block reading.Area, rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.cellsIn(block)) < len(r.cells) })
}

// isSideTitle holds for a word such as "Origin" that has the first column to itself, beside the rows' labels.
func (m *merger) isSideTitle(block reading.Area, value *cell, r row) bool {
	alone := m.inColumn[block.Left] == 1 && block.Bottom-block.Top > 1
	return alone && !value.isNumber() && value == &r.cells[0] && len(r.cells) > 1 && !r.cells[1].isNumber()
}
