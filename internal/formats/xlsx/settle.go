package xlsx

import (
	"slices"
	"strconv"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/xlsx/formula"
)

// wanted is where the numbers may lie.
func (b *book) wanted() reading.Area {
	if b.job.Area != nil {
		return *b.job.Area
	}
	return everywhere
}

// first counts things of one kind, and keeps the name of the first.
type first struct {
	count int
	name  string
}

func (f *first) add(name string) {
	if f.count == 0 {
		f.name = name
	}
	f.count++
}

// settleFormulas computes the sheet's pending formulas. One that fails is an
// error, unless it lies outside the range, where its text stands in for it.
func (b *book) settleFormulas(s *sheet) error {
	k := &calculator{book: b}
	var computed, lost first
	for i, c := range s.cellsIn(everywhere) {
		if c.pending == nil {
			continue
		}
		j := int(c.col)
		err := k.compute(s, c)
		switch {
		case err == nil:
			computed.add(cellName(i, j))
		case overlap(b.wanted(), oneCell(i, j)):
			return errUnsaved(i, j, c.pending, err)
		default:
			c.kind = formula.Text
			c.text = "=" + c.pending.Text
			lost.add(cellName(i, j))
		}
	}
	for _, block := range s.arrays {
		if overlap(b.wanted(), block) {
			return message.Errorf("%v: %w; %s", place(block.Top, block.Left), errArray(block), saveAgain)
		}
	}
	if computed.count > 0 {
		b.job.Notef("computed %s that the workbook has no saved result for, starting at cell %s",
			message.Count(computed.count, "formula", "formulas"), computed.name)
	}
	if lost.count > 0 {
		b.job.Notef("could not compute %s outside %v, starting at cell %s; a label there is lost, and shows "+
			"its formula",
			message.Count(lost.count, "formula", "formulas"), message.Range, lost.name)
	}
	return nil
}

const saveAgain = "open the workbook in a spreadsheet program, recalculate it and save it"

func errUnsaved(i, j int, p *pending, why error) error {
	return message.Errorf("%v: the formula %s has no saved result, and was not computed because %w; %s",
		place(i, j), message.Quote("="+p.Text), why, saveAgain)
}

// checkErrorValues keeps a line of errors such as #DIV/0! from passing for labels or a footnote. One that is
// alone in its row, or that the options may leave out, gets a note, and is refused later if it is among the numbers.
func (b *book) checkErrorValues(s *sheet) error {
	var found first
	for _, r := range s.rows {
		for _, c := range r.cells {
			if c.kind != formula.Error {
				continue
			}
			j := int(c.col)
			if len(r.cells) > 1 && b.job.Columns == "" && overlap(b.wanted(), oneCell(r.index, j)) {
				return message.Errorf("%v: its formula gives the error %s; correct it, or leave it out with %v",
					place(r.index, j), message.Quote(c.text), message.Range)
			}
			found.add(cellName(r.index, j))
		}
	}
	if found.count > 0 {
		b.job.Notef("the sheet has %s, starting at cell %s; a label there is lost",
			message.Count(found.count, "error value", "error values"), found.name)
	}
	return nil
}

// noteHidden tells of the hidden lines that hold something.
func (b *book) noteHidden(s *sheet) {
	var rows, cols first
	used := make([]bool, formula.MaxColumns)
	for _, r := range s.rowsIn(b.wanted()) {
		cells := r.cellsIn(b.wanted())
		if r.hidden && len(cells) > 0 {
			rows.add(strconv.Itoa(r.index + 1))
		}
		for _, c := range cells {
			used[c.col] = true
		}
	}
	for j, isUsed := range used {
		if isUsed && slices.ContainsFunc(s.hiddenCols, func(a reading.Area) bool { return overlap(a, oneCell(0, j)) }) {
			cols.add(reading.ColumnName(j))
		}
	}
	const note = "read %s like any other, starting at %s %s; delete what does not belong"
	if rows.count > 0 {
		b.job.Notef(note, message.Count(rows.count, "hidden row", "hidden rows"), "row", rows.name)
	}
	if cols.count > 0 {
		b.job.Notef(note, message.Count(cols.count, "hidden column", "hidden columns"), "column", cols.name)
	}
}
